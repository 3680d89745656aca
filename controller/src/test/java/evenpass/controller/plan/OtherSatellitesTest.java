package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.Fixtures;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.VisibilitySample;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * One controller of a constellation in a flight with no end. The other satellites never grant
 * anything.
 */
@Tag("slow")
class OtherSatellitesTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int HOUR_SLOTS = 720;
  private static final int SLOT_MS = 5000;

  @TempDir Path folder;

  private Scenario scenario;
  private Contacts contacts;
  private SchedulingContext setting;
  private Fleet fleet;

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
    setting =
        new SchedulingContext(
            scenario, contacts, DispatchPolicy.GATHERING, () -> START.toEpochMilli() / SLOT_MS);
    fleet = new Fleet(scenario);
  }

  @Test
  void countsOnAnotherSatelliteOnlyWhileItsMergesArrive() {
    long slot = 3 * HOUR_SLOTS;
    double alone = expectedBits(slot);

    mergeAll(slot - 3 * HOUR_SLOTS);
    assertThat(expectedBits(slot)).as("after three hours of silence").isEqualTo(alone);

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
  void expectsNothingThatIsInTheLedgerWhileItsSlotsCatchUpWithTheClock() {
    mergeAll(HOUR_SLOTS);
    assertThat(new Peers(fleet.ledger(), setting).live(0).values())
        .containsOnly((long) HOUR_SLOTS * SLOT_MS);
  }

  @Test
  void leavesALagToLaterChancesButNeverCountsOnLessThanItHas() {
    Expectations expected =
        new Expectations(new double[] {400, 400}, new double[] {1000, 1000}, new double[] {0, 9});
    assertThat(expected.finalBits(0, 600)).as("on plan").isEqualTo(1000);
    assertThat(expected.finalBits(0, 400)).as("behind, on its last chance").isEqualTo(900);
    assertThat(expected.finalBits(1, 400)).as("behind, with better chances to come").isEqualTo(990);
    assertThat(expected.finalBits(1, 1500)).as("beyond the whole plan").isEqualTo(1500);
  }

  @Test
  void plansAgainWhenASatelliteIsFirstHeardAndThenFromTimeToTime() {
    Peers peers = new Peers(fleet.ledger(), setting);
    peers.planned(0);
    assertThat(peers.needReplan(HOUR_SLOTS)).as("alone").isFalse();
    mergeAll(0);
    assertThat(peers.needReplan(1)).isTrue();
    peers.planned(1);
    mergeAll(2);
    assertThat(peers.needReplan(2)).isFalse();
    assertThat(peers.needReplan(HOUR_SLOTS)).isTrue();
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
        .forEach(other -> fleet.ledger().noteMerged(other.number(), setting.startMs(slot)));
  }

  /** Returns what the whole fleet expects from beyond a short window. */
  private double expectedBits(long slot) {
    ForecastOutlook window =
        new ForecastOutlook(
            setting,
            fleet.terminals(),
            new FleetOutlook.Extent(slot, slot + 10, 10, false),
            List.of(),
            OptionalLong.empty());
    ForecastOutlook outlook =
        new Prospects(scenario, setting)
            .addTo(window, new Peers(fleet.ledger(), setting).live(slot));
    return IntStream.range(0, outlook.terminals()).mapToDouble(outlook::expectedBits).sum();
  }
}
