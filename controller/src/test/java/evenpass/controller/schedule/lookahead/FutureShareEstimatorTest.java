package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.Fixtures;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.plan.SlotWindow;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.VisibilitySample;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One controller of a constellation in a flight with no end. The other satellites never grant
 * anything.
 */
@Tag("slow")
class FutureShareEstimatorTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int HOUR_SLOTS = 720;
  private static final int SLOT_MS = 5000;

  @TempDir Path folder;

  private Scenario scenario;
  private Contacts contacts;
  private SchedulingContext context;
  private Fleet fleet;
  private final Map<Integer, Long> mergedMs = new HashMap<>();

  @BeforeEach
  void flyTheFirstSatellite() {
    StringBuilder roster = new StringBuilder("id,lat,lon\n");
    for (int t = 0; t < 12; t++) {
      roster.append("t%d,%d,%d\n".formatted(t, 40 + t, 10 + 2 * t));
    }
    Fixtures.write(folder, "terminals.csv", roster.toString());
    scenario =
        Fixtures.scenario(
                folder,
                """
                slot_ms: %d
                link: {carrier_hz: 401e6, bandwidth_hz: 100e3}
                beam: {gain_dbi: 5, beamwidth_deg: 120}
                orbit: {file: '%s', start: %s}
                terminals: {file: terminals.csv, max_power_dbm: 30, gain_dbi: 0}
                """
                    .formatted(
                        SLOT_MS, Path.of("../examples/satellites.tle").toAbsolutePath(), START))
            .eachSatellite()
            .get(0);
    contacts = ((OrbitForecast) scenario.forecast()).live(START, Runnable::run);
    context =
        new SchedulingContext(
            scenario,
            contacts,
            DispatchPolicy.SERVES_SMALL_BACKLOGS,
            () -> START.toEpochMilli() / SLOT_MS);
    fleet = new Fleet(scenario);
  }

  @Test
  void expectsMoreOnceItCountsOnTheOtherSatellites() {
    long slot = 3 * HOUR_SLOTS;
    double alone = expectedBits(slot);

    mergeAll(slot);
    assertThat(expectedBits(slot)).isGreaterThan(1.5 * alone).isPositive();
  }

  @Test
  void expectsWhatTheOthersGrantedSinceTheirLastMerge() {
    int own = scenario.member().orElseThrow().satellite().number();
    long riseMs =
        contacts.views(SLOT_MS).samples(0, 24L * HOUR_SLOTS * SLOT_MS).stream()
            .filter(sample -> sample.satellite() != own)
            .findFirst()
            .orElseThrow()
            .fromMs();
    long slot = riseMs / SLOT_MS + HOUR_SLOTS / 2;
    mergeAll(riseMs / SLOT_MS);
    double withStaleCounts = expectedBits(slot);
    mergeAll(slot);
    assertThat(withStaleCounts).isGreaterThan(1.01 * expectedBits(slot));
  }

  @Test
  void leavesALagToLaterChancesButNeverCountsOnLessThanItHas() {
    FutureShares expected =
        new FutureShares(
            new TestOutlook(1, 2, 1, (slot, terminal) -> 0),
            new double[] {400, 400},
            new double[] {1000, 1000},
            new double[] {2, 20},
            false);
    assertThat(expected.finalLevel(0, 600)).as("on plan").isEqualTo(1000);
    assertThat(expected.finalLevel(0, 400)).as("behind, on its last chance").isEqualTo(900);
    assertThat(expected.finalLevel(1, 400))
        .as("behind, with better chances to come")
        .isEqualTo(990);
    assertThat(expected.finalLevel(1, 1500)).as("beyond the whole plan").isEqualTo(1500);
  }

  @Test
  void theSamplesAgreeWithTheSatellitesOwnPasses() {
    int own = scenario.member().orElseThrow().satellite().number();
    int compared = 0;
    int differing = 0;
    for (VisibilitySample sample : contacts.views(SLOT_MS).samples(0, 24L * HOUR_SLOTS * SLOT_MS)) {
      long slot = (sample.fromMs() + sample.untilMs()) / 2 / SLOT_MS;
      for (int i = 0; sample.satellite() == own && i < sample.size(); i++) {
        Contacts.Segment contact = contacts.at(slot);
        double snr = contact.pass().snr(contact.local(slot), sample.terminal(i));
        compared++;
        differing += Math.abs(snr / sample.snr(i) - 1) > 0.05 ? 1 : 0;
      }
    }
    // They differ where a terminal is being handed over.
    assertThat(compared).isGreaterThan(200);
    assertThat(differing).isLessThan(compared / 20);
  }

  private void mergeAll(long slot) {
    ConstellationMember own = scenario.member().orElseThrow();
    own.constellation().satellites().stream()
        .filter(other -> !other.equals(own.satellite()))
        .forEach(other -> mergedMs.put(other.number(), slot * SLOT_MS));
  }

  /** Returns what the whole fleet expects from beyond a short window. */
  private double expectedBits(long slot) {
    PlanningProblem problem =
        new PlanningProblem(
            context,
            fleet.terminals(),
            SlotWindow.of(contacts, slot, slot + 10, 10, false),
            List.of(),
            OptionalLong.empty(),
            mergedMs);
    FutureShares shares = new FutureShareEstimator(context).sharesOutside(problem);
    return shares == null ? 0 : Arrays.stream(shares.expectedBits()).sum();
  }
}
