package evenpass.simulator.aloha;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class AlohaTest {
  private static final double FULL_POWER = Double.POSITIVE_INFINITY;
  private static final double ANY_TIME = Double.NEGATIVE_INFINITY;

  @TempDir Path folder;
  private Scenario scenario;
  private Timeline timeline;
  private MessageSchedule schedule;

  /** No two bursts of this rate survive each other, so the textbook's e^-G applies. */
  @ParameterizedTest
  @ValueSource(doubles = {0.25, 1, 2})
  void withNoCaptureABurstArrivesAsOftenAsTheoryGives(double burstsPerSlot) throws IOException {
    load(
        "n_sic: 1\npasses: 100\nfield: {messages: {bytes: 60000, every_s: "
            + 256 * 0.05 / burstsPerSlot
            + "}}\nlink: {bandwidth_hz: 2e6}\nbeam: {beamwidth_deg: 60, gain_dbi: 36}");
    AlohaRun run = run();
    AlohaRun.Flown flown = run.fly(new AlohaSettings(1, 100, 1, 60_012, FULL_POWER, ANY_TIME));
    assertThat((double) run.count(flown).delivered() / (double) LongStream.of(flown.bursts()).sum())
        .isCloseTo(Math.exp(-burstsPerSlot), within(0.03));
  }

  @Test
  void aReceiverThatCancelsMoreBurstsDeliversMore() throws IOException {
    String yaml = "\npasses: 20\nfield: {messages: {bytes: 100, every_s: 6.4}}";
    AlohaSettings once = new AlohaSettings(1, 64, 1, 112, FULL_POWER, ANY_TIME);
    load("n_sic: 1" + yaml);
    long one = run().count(run().fly(once)).delivered();
    load("n_sic: 4" + yaml);
    long four = run().count(run().fly(once)).delivered();
    // Two bursts arrive in the mean slot. Slow ones all decode, up to N_SIC: 1 - e^-2 against 1.92.
    assertThat((double) four / (double) one).isCloseTo(1.92 / 0.865, withinPercentage(5));
  }

  @Test
  void repeatsCostEnergyAndBeatFading() throws IOException {
    load(
"""
terminals: {grid: 4}
passes: 40
field: {fading_db: 4, messages: {bytes: 100, every_s: 10}}
""");
    AlohaRun run = run();
    AlohaRun.Flown once = run.fly(new AlohaSettings(1, 64, 1, 112, 1, ANY_TIME));
    AlohaRun.Flown thrice = run.fly(new AlohaSettings(3, 64, 1, 112, 1, ANY_TIME));
    double lost = 1 - run.count(once).deliveredShare();
    assertThat(lost).isBetween(0.3, 0.5);
    assertThat(1 - run.count(thrice).deliveredShare()).isCloseTo(lost * lost * lost, within(0.04));
    assertThat(run.burstsJ(thrice)).isCloseTo(3 * run.burstsJ(once), withinPercentage(10));
  }

  @Test
  void aLongMessageNeedsEveryPartAndAnExpiredOneIsNotSent() throws IOException {
    String yaml = "terminals: {grid: 1}\npasses: 10\nfield: {messages: {bytes: 1000, every_s: 5";
    AlohaSettings inTenParts = new AlohaSettings(1, 16, 1, 112, FULL_POWER, ANY_TIME);
    load(yaml + "}}");
    AlohaRun.Flown flown = run().fly(inTenParts);
    assertThat(flown.bursts()[0]).isBetween(90L, 100L);
    assertThat(flown.arrivals().deliveredMs(0, 0) - schedule.createdMs(0, 0)).isBetween(500L, 850L);
    load(yaml + ", expire_s: 0.3}}");
    assertThat(run().count(run().fly(inTenParts)).delivered()).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 0.5})
  void theSearchIsNotBeatenByAnyOfManyOtherSettings(double everyS) throws IOException {
    load(
        "terminals: {grid: 5}\n"
            + "passes: 8\n"
            + "link: {bandwidth_hz: 20e3}\n"
            + "beam: {gain_dbi: 12}\n"
            + "field: {gain_error_db: 2, fading_db: 1, messages: {bytes: 40, every_s: "
            + everyS
            + "}}");
    AlohaSearch search = new AlohaSearch(TestRuns.setup(scenario, timeline));
    double found = search.score(search.search());
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 500; i++) {
      List<Integer> other = IntStream.of(search.gridSizes).mapToObj(random::nextInt).toList();
      assertThat(search.score(other)).as("%s", other).isLessThan(found + 0.01);
    }
  }

  @Test
  void aTerminalThatWaitsForAGoodChannelLosesNothingToAWeakOne() throws IOException {
    load(
"""
terminals: {grid: 2}
passes: 100
field: {messages: {bytes: 60000, every_s: 21.3}}
link: {bandwidth_hz: 1.8e6}
""");
    AlohaRun run = run();
    AlohaRun.Flown anyTime = run.fly(new AlohaSettings(1, 16, 1, 60_012, FULL_POWER, ANY_TIME));
    AlohaRun.Flown waiting = run.fly(new AlohaSettings(1, 16, 1, 60_012, FULL_POWER, 0));
    assertThat(run.count(anyTime).deliveredShare()).isLessThan(0.8);
    assertThat(run.count(waiting).deliveredShare()).isGreaterThan(0.9);
  }

  private void load(String yaml) throws IOException {
    scenario = Tools.scenario(folder, yaml);
    timeline = scenario.timeline();
    schedule = requireNonNull(TestRuns.setup(scenario, timeline).messages());
  }

  private AlohaRun run() {
    return new AlohaRun(TestRuns.setup(scenario, timeline));
  }
}
