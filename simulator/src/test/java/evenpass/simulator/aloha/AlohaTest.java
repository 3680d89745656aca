package evenpass.simulator.aloha;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.Span;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.AlohaVariant;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class AlohaTest {
  private static final double FULL_POWER = Double.POSITIVE_INFINITY;
  private static final double ANY_TIME = Double.NEGATIVE_INFINITY;

  private static final String NARROW_CHANNEL =
      "terminals: {grid: 5}\nlink: {bandwidth_hz: 20e3}\nbeam: {gain_dbi: 12}\n";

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
    AlohaRun.Flown flown = run.fly(aloha(1, 100, 1, 60_012, FULL_POWER, ANY_TIME));
    assertThat((double) run.count(flown).delivered() / (double) LongStream.of(flown.bursts()).sum())
        .isCloseTo(Math.exp(-burstsPerSlot), within(0.03));
  }

  @Test
  void aReceiverThatCancelsMoreBurstsDeliversMore() throws IOException {
    String yaml = "\npasses: 20\nfield: {messages: {bytes: 100, every_s: 6.4}}";
    AlohaSettings once = aloha(1, 64, 1, 112, FULL_POWER, ANY_TIME);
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
    AlohaRun.Flown once = run.fly(aloha(1, 64, 1, 112, 1, ANY_TIME));
    AlohaRun.Flown thrice = run.fly(aloha(3, 64, 1, 112, 1, ANY_TIME));
    double lost = 1 - run.count(once).deliveredShare();
    assertThat(lost).isBetween(0.3, 0.5);
    assertThat(1 - run.count(thrice).deliveredShare()).isCloseTo(lost * lost * lost, within(0.04));
    assertThat(run.burstsJ(thrice)).isCloseTo(3 * run.burstsJ(once), withinPercentage(10));
  }

  @Test
  void withNoCodeALongMessageNeedsEveryPartAndAnExpiredOneIsNotSent() throws IOException {
    String yaml = "terminals: {grid: 1}\npasses: 10\nfield: {messages: {bytes: 1000, every_s: 5";
    AlohaSettings inTenParts = aloha(1, 16, 1, 112, FULL_POWER, ANY_TIME);
    load(yaml + "}}");
    AlohaRun.Flown flown = run().fly(inTenParts);
    assertThat(flown.bursts()[0]).isBetween(90L, 100L);
    assertThat(flown.arrivals().deliveredMs(0, 0) - schedule.createdMs(0, 0)).isBetween(500L, 850L);
    load(yaml + ", expire_s: 0.3}}");
    assertThat(run().count(run().fly(inTenParts)).delivered()).isZero();
  }

  @Test
  void anErasureCodeCarriesALongMessageAsOftenAsTheoryGives() throws IOException {
    load(
"""
terminals: {grid: 8}
n_sic: 64
passes: 200
field: {fading_db: 4, messages: {bytes: 100, every_s: 20}}
""");
    double p = deliveredShare(aloha(1, 16, 1, 112, 1, ANY_TIME));
    assertThat(p).isBetween(0.5, 0.7);
    // A message has two parts. With no code both must arrive, and with it any two of four.
    assertThat(deliveredShare(aloha(1, 16, 1, 62, 1, ANY_TIME))).isCloseTo(p * p, within(0.03));
    assertThat(deliveredShare(new AlohaSettings(1, 16, 1, 62, 1, ANY_TIME, 1, false)))
        .isCloseTo(1 - Math.pow(1 - p, 4) - 4 * p * Math.pow(1 - p, 3), within(0.03));
  }

  @Test
  void theSearchCodesLongMessagesWhereBurstsAreLost() throws IOException {
    load(
        NARROW_CHANNEL
            + "field: {fading_db: 3, messages: {bytes: 5000, every_s: 250}}\npasses: 200");
    for (AlohaResult best : AlohaSearch.best(TestRuns.setup(scenario, timeline))) {
      assertThat(best.settings().redundancy()).isPositive();
      assertThat(best.figures().counts().deliveredShare()).isGreaterThan(0.9);
    }
  }

  @Test
  void cancellingCopiesSavesWhatCollisionsWouldDestroy() throws IOException {
    // The load is 0.5, and no two bursts of this rate survive each other.
    load(
"""
n_sic: 1
passes: 100
field: {messages: {bytes: 60000, every_s: 25.6}}
link: {bandwidth_hz: 2e6}
beam: {beamwidth_deg: 60, gain_dbi: 36}
""");
    assertThat(deliveredShare(aloha(3, 200, 1, 60_012, FULL_POWER, ANY_TIME)))
        .isCloseTo(1 - Math.pow(1 - Math.exp(-1.5), 3), within(0.03));
    assertThat(deliveredShare(new AlohaSettings(3, 200, 1, 60_016, FULL_POWER, ANY_TIME, 0, true)))
        .isGreaterThan(0.98);
  }

  @Test
  void thePointersToOtherCopiesTakeRoomFromTheMessage() throws IOException {
    load("terminals: {grid: 1}\npasses: 10\nfield: {messages: {bytes: 100, every_s: 5}}");
    long plain = run().fly(aloha(3, 16, 1, 115, FULL_POWER, ANY_TIME)).bursts()[0];
    AlohaSettings tooSmall = new AlohaSettings(3, 16, 1, 115, FULL_POWER, ANY_TIME, 0, true);
    AlohaSettings enough = new AlohaSettings(3, 16, 1, 116, FULL_POWER, ANY_TIME, 0, true);
    assertThat(run().fly(enough).bursts()[0]).isEqualTo(plain).isEqualTo(30);
    assertThat(run().fly(tooSmall).bursts()[0]).isBetween(57L, 60L);
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 4096, 65_536})
  void aTerminalUsesItsDutyCycleAndNoMoreInAnyHour(int window) throws IOException {
    load(
"""
slot_ms: 1000
terminals: {grid: 1, duty_cycle: 0.01}
passes: 2000
field: {messages: {bytes: 100, every_s: 5}}
""");
    AlohaSender sender =
        new AlohaSender(scenario, schedule, aloha(2, window, 1, 112, 1, ANY_TIME), 0);
    sender.sendIn(new Span(0, 60_000));
    sender.sendIn(new Span(60_100, timeline.slots()));
    long[] slots = sender.copies().stream().mapToLong(AlohaSender.PacketCopy::slot).toArray();
    assertThat(slots)
        .isSorted()
        .doesNotHaveDuplicates()
        .hasSizeGreaterThan(window == 4 ? 55 * 36 : 36);
    for (int i = 36; i < slots.length; i++) {
      assertThat(slots[i] - slots[i - 36]).isGreaterThanOrEqualTo(3600);
    }
  }

  @Test
  void fullPowerIsWithinTheEirpLimit() throws IOException {
    load(
"""
terminals: {grid: 1, gain_dbi: 3, max_eirp_dbm: 33}
field: {messages: {bytes: 100, every_s: 1}}
""");
    AlohaRun.Flown flown = run().fly(aloha(1, 4, 1, 112, FULL_POWER, ANY_TIME));
    assertThat(flown.totalRadiatedJ() / (double) flown.bursts()[0]).isCloseTo(0.05, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"40, 20", "40, 0.5", "2000, 40"})
  void theSearchIsNotBeatenByAnyOfManyOtherSettings(int bytes, double everyS) throws IOException {
    load(
        NARROW_CHANNEL
            + "passes: %s\nfield: {gain_error_db: 2, fading_db: 1, messages: {bytes: %s, every_s: %s}}"
                .formatted(bytes > 40 ? 60 : 8, bytes, everyS));
    AlohaSearch search =
        new AlohaSearch(TestRuns.setup(scenario, timeline), OptionalDouble.empty());
    SplittableRandom random = new SplittableRandom(1);
    for (AlohaVariant variant : AlohaVariant.values()) {
      double found = search.score(variant, search.search(variant));
      for (int i = 0; i < 500; i++) {
        List<Integer> other = IntStream.of(search.grid.sizes).mapToObj(random::nextInt).toList();
        assertThat(search.score(variant, other))
            .as("%s %s", variant, other)
            .isLessThan(found + 0.01);
      }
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
    AlohaRun.Flown anyTime = run.fly(aloha(1, 16, 1, 60_012, FULL_POWER, ANY_TIME));
    AlohaRun.Flown waiting = run.fly(aloha(1, 16, 1, 60_012, FULL_POWER, 0));
    assertThat(run.count(anyTime).deliveredShare()).isLessThan(0.8);
    assertThat(run.count(waiting).deliveredShare()).isGreaterThan(0.9);
  }

  /** Returns settings with no erasure code and no cancellation between slots. */
  private static AlohaSettings aloha(
      int repeats, int window, int spacing, int packetBytes, double marginDb, double spareDb) {
    return new AlohaSettings(repeats, window, spacing, packetBytes, marginDb, spareDb, 0, false);
  }

  private double deliveredShare(AlohaSettings settings) {
    return run().count(run().fly(settings)).deliveredShare();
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
