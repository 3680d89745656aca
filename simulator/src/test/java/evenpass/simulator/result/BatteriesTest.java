package evenpass.simulator.result;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class BatteriesTest {
  private static final String HARDWARE =
      "battery_j: 8640, draw: {sleep_w: 0.001, listen_w: 0.1, send_w: 20.1}";

  @TempDir Path folder;

  @Test
  void eachSecondIsChargedOnceAndABurstByThePowerThatItRadiates() throws IOException {
    Scenario scenario =
        Tools.scenario(folder, "control: {rate_bps: 800}\nterminals: {" + HARDWARE + "}");
    // 20 bursts of 50 ms at a quarter of 10 W, and 2 s of control messages, in 10 s awake.
    DrawnEnergy drawn =
        DrawnEnergy.of(scenario, new TerminalActivity(0, 1010, 10, 200, 9999), 20, 2.5);

    assertThat(
            new double[] {drawn.sleepingJ(), drawn.listeningJ(), drawn.burstsJ(), drawn.controlJ()})
        .containsExactly(new double[] {1, 0.7, 5.1, 40.2}, within(1e-9));
    assertThat(drawn.batteryDays(scenario.consumption(), 1010)).isCloseTo(101 / 47.0, within(1e-9));
  }

  /**
   * A strip has no gaps to jump over. Its agents poll all the time, and have nothing else to do.
   */
  @ParameterizedTest
  @ValueSource(strings = {"message_loss: 0", "message_loss: 0.3"})
  void theGapsThatTimeJumpsOverCostWhatPollingThroughThemDoes(String loss) throws Exception {
    String common = "slot_ms: 1000\nscheduler: paper\nfield: {traffic: {bps: 0}, " + loss + "}\n";
    Result jumped =
        simulate(
            ScenarioFile.read(
                Missions.write(
                    folder,
                    Missions.europe(4, ""),
                    Missions.exampleOrbit(Missions.START) + ", hours: 6",
                    common)));
    Files.writeString(folder.resolve("strip.csv"), "id,lat,lon\nt0,0,0\nt1,0,0\nt2,0,0\nt3,0,0\n");
    Result polled =
        simulate(Tools.scenario(folder, common + "passes: 20\nterminals: {file: strip.csv}"));
    assertThat(jumped.timeline().contactSlots()).isLessThan(jumped.timeline().slots() / 5);
    assertThat(jumped.simulation().activities()).allMatch(own -> own.awakeS() == 6 * 3600);
    assertThat((double) jumped.simulation().controlBytes() / jumped.durationS())
        .isCloseTo(
            (double) polled.simulation().controlBytes() / polled.durationS(), withinPercentage(3));
  }

  @Test
  void aStatusCostsTheSameWhetherOrNotItArrives() throws Exception {
    String yaml =
        """
        scheduler: paper
        passes: 40
        terminals: {grid: 2}
        field: {traffic: {bps: 0}, message_loss: LOSS}
        """;
    TerminalActivity heard =
        simulate(Tools.scenario(folder, yaml.replace("LOSS", "0")))
            .simulation()
            .activities()
            .get(0);
    TerminalActivity unheard =
        simulate(Tools.scenario(folder, yaml.replace("LOSS", "1")))
            .simulation()
            .activities()
            .get(0);
    assertThat(unheard.sentBytes()).isCloseTo(heard.sentBytes(), withinPercentage(8));
    assertThat(unheard.receivedBytes()).isZero();
    assertThat(heard.receivedBytes()).isGreaterThan(heard.sentBytes() / 2);
  }

  @Test
  void sleepersAreAwakeForSecondsAndSpendNothingOnTheLinkBetweenPasses() throws Exception {
    Path file =
        Missions.write(
            folder,
            Missions.europe(4, ""),
            Missions.exampleOrbit(Missions.START) + ", hours: 6",
            "slot_ms: 1000\nfield: {messages: {bytes: 50, every_s: 3600}}");
    Files.writeString(
        file,
        Files.readString(file)
            .replace("max_power_dbm: 30", "max_power_dbm: 30, sleep: true, " + HARDWARE));
    Result result = simulate(ScenarioFile.read(file));
    assertThat(requireNonNull(result.messages()).counts().onTimeShare()).isEqualTo(1);
    assertThat(result.simulation().activities())
        .allMatch(own -> own.awakeS() > 1 && own.awakeS() < 60 && own.controlBytes() < 10_000);
    assertThat(result.batteries().orElseThrow().drawn().sleepingJ())
        .isCloseTo(4 * 21.6, withinPercentage(0.3));
  }

  private static Result simulate(Scenario scenario) throws IOException, InterruptedException {
    return TestRuns.simulate(scenario);
  }
}
