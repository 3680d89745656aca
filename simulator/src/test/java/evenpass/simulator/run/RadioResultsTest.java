package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.radiolink.StatusBurst;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Cause;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a result says of a run in which a burst need not have a grant. */
@Tag("slow")
class RadioResultsTest {
  private static final String LINK =
      """
      scheduler: paper
      slot_ms: 250
      control: {link: radio, downlink_bps: 9600}
      """;

  /** The run is long enough for each of them to wake. */
  private static final String SENSORS = LINK + "passes: 30\nterminals: {grid: 2, sleep: true}\n";

  @TempDir private Path folder;

  @Test
  void aDeadRadioIsNotTakenForSleep() throws IOException {
    Result result = simulate(SENSORS + "field: {messages: {bytes: 20, every_s: 20}, dead: [t001]}");

    assertThat(result.shortfalls())
        .filteredOn(shortfall -> shortfall.effect() == Shortfall.Effect.NOTHING)
        .singleElement()
        .satisfies(
            shortfall -> {
              assertThat(shortfall.cause()).isEqualTo(Cause.RADIO);
              assertThat(shortfall.ids(result)).containsExactly("t001");
            });
    assertThat(result.openBursts()).isPositive();
    assertThat(result.terminals()).allMatch(terminal -> terminal.unusedGrants() == 0);
  }

  @Test
  void sleepersThatHearNoBeaconAreAbsent() throws IOException {
    Result result =
        simulate(SENSORS + "field: {messages: {bytes: 20, every_s: 20}, message_loss: 1}");

    assertThat(result.shortfalls()).extracting(Shortfall::cause).containsExactly(Cause.ABSENT);
  }

  @Test
  void openBurstsThatFailDoNotCountAgainstTheTargetOfTheGrants() throws IOException {
    Result result =
        simulate(
            SENSORS
                + "adapt: true\n"
                + "field: {messages: {bytes: 20, every_s: 20}, fade: {depth_db: 100}}");

    assertThat(result.openBursts()).isGreaterThan(10);
    assertThat(result.decoded()).isZero();
    assertThat(result.shortfalls()).extracting(Shortfall::cause).containsExactly(Cause.COLLIDED);
    assertThat(result.missedLimits()).isEmpty();
  }

  @Test
  void aPlanLeavesTheStatusesOutOfItsRates() throws IOException {
    Result plan = TestRuns.plan(read(LINK + "terminals: {grid: 2}"));

    long dataBits =
        plan.bursts().stream()
            .mapToLong(burst -> burst.payloadBits() - Byte.SIZE * StatusBurst.STATUS_BYTES)
            .sum();
    assertThat(plan.bursts()).isNotEmpty().noneMatch(BurstRecord::isOpen);
    assertThat(4 * plan.rates().meanBps() * plan.durationS())
        .isCloseTo((double) dataBits, within(1.0));
  }

  private Result simulate(String yaml) throws IOException {
    return TestRuns.simulate(read(yaml));
  }

  private Scenario read(String yaml) throws IOException {
    return ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), yaml));
  }
}
