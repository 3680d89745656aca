package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.agent.radio.Radio;
import evenpass.common.message.GrantMessage;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The path that {@code evenpass controller} takes, on a simulated clock. */
@Isolated("it reads the log")
@Tag("slow")
class FlightTest {
  private static final String QUICK = "slot_ms: 1000\nsteps: 20000\n";
  private static final Instant START = Missions.START;

  @RegisterExtension private final CapturedLog log = new CapturedLog();
  private final VirtualFlight flight = new VirtualFlight(START);

  @TempDir Path folder;

  @Test
  void aFlightWithNoEndGrantsWhatWasPlannedForThoseHours() throws IOException {
    Path file =
        Missions.write(
            folder, Missions.europe(12, ""), Missions.exampleOrbit(START) + ", hours: 19", QUICK);
    Scenario scenario = ScenarioFile.read(file);
    Timeline timeline = scenario.timeline();
    // The planner looks 12 hours ahead, so only the first hours of a plan don't know of its end.
    long lastPassSlot =
        timeline.contacts().stream()
            .mapToLong(Contacts.Segment::firstSlot)
            .filter(slot -> slot < 6 * 3600)
            .max()
            .orElseThrow();
    Result planned = TestRuns.plan(scenario, timeline);
    flight.start(file, 0, null);
    flight.startAgents(scenario);
    flight.runUntil(START.plusSeconds(lastPassSlot - 10));
    assertThat(timeline.contacts()).hasSizeGreaterThan(2);
    assertThat(Missions.grants(flight.plans))
        .hasSize(
            (int) planned.bursts().stream().filter(burst -> burst.slot() < lastPassSlot).count())
        .isEqualTo(
            Missions.grants(planned, START.getEpochSecond())
                .subList(0, Missions.grants(flight.plans).size()));
    assertThat(flight.figure("fallback_slots") + flight.figure("skipped_frames")).isZero();
  }

  @Test
  void aFlightOfOnePassEndsAfterTheStatedDuration() throws IOException {
    Path file =
        Missions.write(
            folder,
            Missions.europe(4, ""),
            Missions.exampleOrbit(START.minusSeconds(86_400)) + ", duration_s: 60",
            QUICK);
    Scenario scenario = ScenarioFile.read(file);
    Instant rise = ((OrbitForecast) scenario.forecast()).coming(START, 1).get(0).start();
    flight.start(file, 1, null);
    flight.startAgents(scenario);
    flight.runUntil(rise.plusSeconds(59));
    assertThat(flight.hasEnded()).isFalse();
    flight.runUntil(rise.plusSeconds(61));
    assertThat(flight.hasEnded()).isTrue();
    assertThat(flight.plans).hasSize(60);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1970-01-01T00:00:10Z", "2000-01-01T00:00:00Z"})
  void aControllerThatBootsBeforeItsClockIsSetWaitsForIt(Instant boot) throws IOException {
    // With no start, the shell's elements depend on the clock too.
    Path file =
        Missions.write(folder, Missions.europe(4, ""), "shell: starlink-4, satellite: 1", QUICK);
    flight.clockErrorMs = Duration.between(START, boot).toMillis();
    flight.start(file, 1, folder.resolve("state"));
    flight.startAgents(ScenarioFile.read(file));
    flight.time.advance(600_500);
    assertThat(flight.figure("waiting_for_clock")).isEqualTo(1);
    assertThat(flight.figure("frames")).isZero();

    flight.clockErrorMs = 0;
    Overpass next = ScenarioFile.read(file, START.plusSeconds(601)).timeline().overpasses().get(0);
    flight.runUntil(next.end().plusSeconds(1));
    assertThat(flight.figure("waiting_for_clock")).isZero();
    assertThat(flight.hasEnded()).isTrue();
    assertThat(flight.plans).hasSize((int) next.duration().toSeconds());
    assertThat(log.text()).contains("waiting for the clock to be set").doesNotContain("stepped");
    flight.stop();
  }

  @Test
  void elementsWithDragDontLookDecayedIn1970() throws IOException {
    String orbit =
        "file: '"
            + Tools.shared("data/starlink-60.tle")
            + "', satellite: "
            + Files.readAllLines(Tools.shared("data/starlink-60.tle")).get(0).strip();
    flight.clockErrorMs = -START.toEpochMilli();
    flight.start(Missions.write(folder, Missions.europe(4, ""), orbit, QUICK), 0, null);
    flight.time.advance(5000);
    assertThat(flight.figure("waiting_for_clock")).isEqualTo(1);
  }

  @Test
  void theHoldOffCountsFromWhenEverythingIsOpen() throws IOException {
    Path file = strip();
    flight.whileOpening = () -> flight.time.jump(10_000);
    flight.start(file, 0, null);
    flight.startAgents(ScenarioFile.read(file));
    flight.time.advance(4000);
    assertThat(flight.plans.get(0).start())
        .isAfter(START.plusMillis(10_000 + GrantMessage.HORIZON_MS));
    assertThat(flight.figure("skipped_frames")).isZero();
  }

  @Test
  void theRecentFiguresAllowForDemandsAndHoldBetweenPassesAndAcrossARestart() throws IOException {
    Path file =
        Missions.write(
            folder, Missions.europe(8, "10"), Missions.exampleOrbit(START) + ", hours: 6", QUICK);
    Scenario scenario = ScenarioFile.read(file);
    flight.decodeEachBurst();
    flight.start(file, 0, folder.resolve("state"));
    flight.startAgents(scenario);
    flight.runUntil(scenario.timeline().overpasses().get(2).end().plusSeconds(1800));
    double leastBps = flight.figure("recent_min_rate_bps");
    assertThat(flight.figure("min_rate_bps")).isZero();
    assertThat(leastBps).isGreaterThan(1000);
    assertThat(flight.figure("recent_jain_index")).isGreaterThan(0.95);
    assertThat(flight.figure("terminals_wanting")).isEqualTo(4);

    flight.stop();
    VirtualFlight restarted = new VirtualFlight(Instant.ofEpochMilli(flight.time.wallMs()));
    restarted.start(file, 0, folder.resolve("state"));
    assertThat(restarted.figure("recent_min_rate_bps")).isCloseTo(leastBps, withinPercentage(1));
    restarted.stop();
  }

  @Test
  void theLongestWaitShowsATerminalWhoseBurstsAllFail() throws IOException {
    startWithFailingBursts("t004", burst -> OptionalDouble.of(burst.snrDb()));
    flight.time.advance(63_000);
    assertThat(flight.figure("longest_wait_s")).isCloseTo(60, within(1.0));
    assertThat(flight.figure("recent_min_rate_bps")).isZero();
  }

  @Test
  void aSuspendedTerminalIsNamedAndIsNotCountedOnceItsAgentHasGone() throws IOException {
    startWithFailingBursts("t004", burst -> OptionalDouble.empty());
    flight.time.advance(20_000);
    assertThat(flight.figure("terminals_suspended")).isEqualTo(1);
    assertThat(log.text()).contains("only probed for now: 't004': nothing was heard");
    flight.stopAgent("t004");
    flight.time.advance(2000);
    assertThat(flight.figure("terminals_suspended")).isZero();
  }

  @Test
  void theLogNamesEveryFailedRadioAndAgainAfterAQuietTime() throws IOException {
    Path file = strip();
    Radio broken =
        new QuietRadio() {
          @Override
          public void open() throws IOException {
            throw new IOException("unplugged");
          }
        };
    flight.start(file, 0, null);
    for (int round = 1; round <= 2; round++) {
      for (int t = 0; t < 9; t++) {
        flight.startAgent("t00" + t, broken, 3000);
      }
      flight.time.advance(5000);
      for (int t = 0; t < 9; t++) {
        String named = "because its radio failed: 't00" + t + "'";
        assertThat(log.text().lines().filter(line -> line.contains(named))).hasSize(round);
        flight.stopAgent("t00" + t);
      }
      flight.time.advance(600_000);
    }
  }

  private void startWithFailingBursts(String id, Function<SlotPlan.Entry, OptionalDouble> heardDb)
      throws IOException {
    flight.modem =
        (plan, report) ->
            plan.bursts()
                .forEach(
                    burst ->
                        report.accept(
                            new Outcome(
                                plan.slot(),
                                burst.terminal(),
                                !burst.terminal().equals(id),
                                heardDb.apply(burst))));
    Path file = strip();
    flight.start(file, 0, null);
    flight.startAgents(ScenarioFile.read(file));
  }

  private Path strip() throws IOException {
    return Files.writeString(
        folder.resolve("strip.yaml"), "terminals: {grid: 3}\nscheduler: paper\n");
  }
}
