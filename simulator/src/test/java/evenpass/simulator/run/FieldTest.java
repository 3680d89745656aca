package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.budget.Decibels;
import evenpass.common.geometry.Place;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.scenario.RateTable;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Strip;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.TerminalResult;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The controller in a field that goes wrong. Most cases use a small fleet, to be quick. */
@Tag("slow")
class FieldTest {
  private static final String ERRORS =
      """
      passes: 20
      receiver: {residual: 0.01}
      adapt: {target_error_rate: 0.02}
      field: {gain_error_db: 2, fading_db: 0.5, message_loss: 0.05}
      """;
  private static final String SMALL = "terminals: {grid: 4}\nsteps: 3000\n";

  @TempDir Path folder;

  @Test
  void theClosedLoopServesTheWorstWellDespiteModestErrors() throws Exception {
    Result result = simulate(ERRORS);
    assertThat(result.rates().leastBps()).isGreaterThan(150e3);
    assertThat(decodedShare(result)).isBetween(0.97, 0.99);
    assertThat(result.terminalsFound(Diagnosis::ignoresCap)).isEmpty();
    for (int t = 0; t < 256; t++) {
      assertThat(result.simulation().diagnoses().get(t).errorDb().orElseThrow())
          .isCloseTo(result.simulation().gainErrorsDb()[t], within(1.5));
    }
  }

  @Test
  void algorithmOneAsPublishedDecodesAboutOneBurstInTen() throws Exception {
    // The paper knows each outcome before the next slot, so the same few failures hog the slots.
    String asPublished =
        ERRORS.replaceAll("adapt.*", "scheduler: paper\nlead_ms: 1\nframe_slots: 1");
    assertThat(decodedShare(simulate(asPublished))).isBetween(0.08, 0.15);
  }

  @ParameterizedTest
  @CsvSource({"4, 1, 0.02", "2, 0.5, 0.1", "0, 3, 0.005"})
  void holdsTheTargetErrorRateWithNoTuning(double gainDb, double fadingDb, double target)
      throws Exception {
    Result result =
        simulate(
            "scheduler: paper\npasses: 30\nadapt: {target_error_rate: %s}\nfield: {gain_error_db: %s, fading_db: %s}"
                .formatted(target, gainDb, fadingDb));
    assertThat(1 - decodedShare(result)).isCloseTo(target, withinPercentage(35));
  }

  @Test
  void theDeadGetFewGrantsAndTheLivingLoseNothing() throws Exception {
    String base = "passes: 20\nsteps: 50000\n";
    List<String> dead =
        IntStream.range(0, 16).mapToObj(i -> "t%03d".formatted(16 * i + i)).toList();
    Result result = simulate(base + "field: {dead: " + dead + "}");
    Map<Boolean, List<TerminalResult>> terminals =
        result.terminals().stream()
            .collect(Collectors.partitioningBy(s -> dead.contains(s.terminal().id())));
    assertThat(terminals.get(true).stream().mapToLong(TerminalResult::grants).sum())
        .isBetween(64L, result.bursts().size() / 50L);
    assertThat(
            terminals.get(false).stream().mapToDouble(TerminalResult::rateBps).min().orElseThrow())
        .isGreaterThan(simulate(base).rates().leastBps());
    assertThat(result.terminalsFound(Diagnosis::suspended)).isEqualTo(dead);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "field: {join: {at_s: 30, terminals: [t005]}}",
        "field: {leave: {at_s: 5, until_s: 30, terminals: [t005]}}",
        "field: {dead: [t005], dead_until_s: 25}",
        "adapt: true\nfield: {fade: {at_s: 0, until_s: 25, depth_db: 40, terminals: [t005]}}"
      })
  void aTerminalThatComesBackGetsAFairShareAndNoMonopoly(String yaml) throws Exception {
    Result result = simulate(SMALL + "passes: 16\n" + yaml);
    assertThat(bits(result, 5, 16, 20)).isLessThan(bits(result, 6, 16, 20) / 20);
    assertThat(bits(result, 5, 50, 70)).isCloseTo(bits(result, 6, 50, 70), withinPercentage(25));
    assertThat(bits(result, 5, 0, 80)).isLessThan(0.8 * bits(result, 6, 0, 80));
    assertThat(result.terminalsFound(Diagnosis::suspended)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"lookahead", "paper", "paper-moderated", "proportional-fair", "round-robin"})
  void terminalsTooWeakForTheLowestModeHoldNoPlace(String scheduler) throws Exception {
    String yaml = roster("max_power_dbm", t -> t < 8 ? "10" : "").replace("200000", "5000");
    Result result =
        simulate(
            yaml
                + "\nreceiver: {rates: nr-low-se}\nfield: {message_loss: 0.02}\nscheduler: "
                + scheduler);
    assertThat(result.bursts().stream().map(BurstRecord::slot).distinct()).hasSize(200);
    assertThat(Shortfall.explain(result).orElseThrow())
        .contains("8 got nothing: their SNR never carries");
  }

  @Test
  void aDeepFadeOnAStrongLinkSuspendsNobody() throws Exception {
    Result result =
        simulate(
            SMALL
                + "passes: 4\n"
                + "adapt: true\n"
                + "beam: {gain_dbi: 60}\n"
                + "field: {fade: {at_s: 2, depth_db: 20}}");
    assertThat(result.bursts().stream().filter(b -> b.slot() >= 300 && b.decoded()))
        .hasSizeGreaterThan(350);
  }

  @Test
  void anOpenLoopSetsAsideTerminalsThatAreHeardButFarTooWeak() throws Exception {
    Result result =
        simulate(SMALL + "passes: 8\nfield: {fade: {depth_db: 30, terminals: [t001, t002]}}");
    assertThat(result.terminalsFound(Diagnosis::suspended)).containsExactly("t001", "t002");
    assertThat(decodedShare(result)).isGreaterThan(0.93);
  }

  @Test
  void theWholeFleetIsBackSoonAfterAnOutageThatItShared() throws Exception {
    Result result = simulate(SMALL + "passes: 14\nfield: {fade: {depth_db: 100, until_s: 50}}");
    assertThat(IntStream.range(0, 16).mapToDouble(t -> bits(result, t, 50, 58)))
        .allMatch(bits -> bits > 0);
  }

  @Test
  void aNewcomerStartsLevelWithTheBusyAndNotWithTheLightlyLoaded() throws Exception {
    List<String> light = IntStream.range(0, 10).mapToObj(t -> "t00" + t).toList();
    Result result =
        simulate(
            SMALL
                + "passes: 10\nfield: {traffic: {bps: 1000, terminals: "
                + light
                + "}, join: {at_s: 30, terminals: [t015]}}");
    assertThat(bits(result, 15, 31, 45)).isCloseTo(bits(result, 14, 31, 45), withinPercentage(25));
  }

  @Test
  void ricianFadingHasAMeanPowerOfOneAndTheLoopHoldsItsTargetUnderIt() throws Exception {
    Result result =
        simulate(SMALL + "scheduler: paper\npasses: 100\nadapt: true\nfield: {rician_k_db: 10}");
    double[] gains =
        result.bursts().stream()
            .mapToDouble(
                b ->
                    Decibels.toRatio(b.sent().rxSnrDb() + b.backoffDb())
                        / result.timeline().snr(b.slot(), b.terminal()))
            .toArray();
    assertThat(Arrays.stream(gains).average().orElseThrow()).isCloseTo(1, within(0.01));
    // The variance of Rician power is (2K + 1) / (K + 1)^2.
    assertThat(Arrays.stream(gains).map(gain -> (gain - 1) * (gain - 1)).average().orElseThrow())
        .isCloseTo(21.0 / 121, withinPercentage(5));
    assertThat(decodedShare(result)).isBetween(0.97, 0.99);
  }

  @Test
  void aFullyServedSensorIsNotTheWorstServed() throws Exception {
    Result result = simulate(SMALL + "passes: 2\nfield: {traffic: {bps: 1000, terminals: [t005]}}");
    assertThat(result.rates().leastBps()).isLessThanOrEqualTo(1000);
    assertThat(result.satisfied()).isEqualTo(1);
    assertThat(result.wantingRates().leastBps()).isGreaterThan(3e6);
    assertThat(result.wantingRates().jainIndex()).isGreaterThan(0.99);
  }

  @Test
  void followsAFadeThatSetsInDuringTheRun() throws Exception {
    Result result =
        simulate(
            SMALL
                + "passes: 8\n"
                + "adapt: true\n"
                + "field: {fading_db: 0.3, fade: {at_s: 10, ramp_s: 5, depth_db: 6}}");
    assertThat(result.simulation().diagnoses())
        .allMatch(f -> Math.abs(f.errorDb().orElseThrow() + 6) < 0.5);
    List<BurstRecord> after =
        result.bursts().stream().filter(burst -> burst.slot() >= 400).toList();
    assertThat(after.stream().filter(BurstRecord::decoded).count())
        .isGreaterThan(after.size() * 96L / 100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper-moderated", "lookahead"})
  void flagsATerminalThatIgnoresItsCap(String scheduler) throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            SMALL
                + "passes: 4\nadapt: true\nscheduler: "
                + scheduler
                + "\n"
                + "field: {fading_db: 0.3, gain_error_db: 1, ignore_cap: [t005], overdrive_db:"
                + " 6}");
    Result result = TestRuns.simulate(scenario);
    assertThat(result.terminalsFound(Diagnosis::ignoresCap)).containsExactly("t005");
    assertThat(result.simulation().violationExamples())
        .isNotEmpty()
        .allMatch(text -> text.endsWith("t005 sent above its cap"));
  }

  @Test
  void aDriftingClockFallsSilentBeforeItStraysFromItsSlot() throws Exception {
    String drifting =
        SMALL
            + "scheduler: paper\n"
            + "passes: 60\n"
            + "field: {delay_ms: 30, jitter_ms: 10, clock_drift_ppm: 200";
    Result adrift = simulate(drifting + "}");
    assertThat(IntStream.range(0, 16).filter(t -> bits(adrift, t, 280, 300) == 0).count())
        .isBetween(8L, 16L);
    assertThat(simulate(drifting + ", clock_sync_s: 10}").rates().jainIndex()).isGreaterThan(0.99);
  }

  @Test
  void grantsThatAreDelayedBeyondTheLeadAreLateAndNeverSent() throws Exception {
    Result result = simulate(SMALL + "lead_ms: 100\nframe_slots: 1\nfield: {delay_ms: 150}");
    assertThat(result.sent()).isZero();
    assertThat(result.simulation().lateGrants()).isPositive();
  }

  @Test
  void aTerminalGetsWhatItHasToSendAndNothingMore() throws Exception {
    Result idle = simulate(SMALL + "passes: 2\nfield: {traffic: {bps: 0, terminals: [t005]}}");
    assertThat(idle.terminals().get(5).grants()).isZero();
    Result light =
        simulate(SMALL + "passes: 10\nfield: {traffic: {bps: 50000, terminals: [t005]}}");
    assertThat(light.terminals().get(5).rateBps()).isBetween(45e3, 51e3);
  }

  @Test
  void aSmallDemandIsMetAndTheOthersShareTheRest() throws Exception {
    double fairBps = simulate(roster("demand_bps", t -> "")).rates().leastBps();
    List<TerminalResult> terminals =
        simulate(roster("demand_bps", t -> t % 2 == 0 ? "" + fairBps / 10 : "")).terminals();
    for (int t = 0; t < terminals.size(); t += 2) {
      assertThat(terminals.get(t).rateBps()).isCloseTo(fairBps / 10, withinPercentage(1));
      assertThat(terminals.get(t + 1).rateBps()).isGreaterThan(1.75 * fairBps);
    }
  }

  @Test
  void aWeightOfTwoEarnsTwiceTheRate() throws Exception {
    List<TerminalResult> terminals =
        simulate(roster("weight", t -> t % 2 == 0 ? "2" : "1")).terminals();
    for (int t = 0; t < terminals.size(); t += 2) {
      assertThat(terminals.get(t).rateBps() / terminals.get(t + 1).rateBps())
          .isCloseTo(2, withinPercentage(5));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lookahead", "paper-moderated"})
  void everyGrantIsOneThatTheHardwareCanCarryOut(String scheduler) throws Exception {
    Result result =
        simulate(
            "steps: 100000\npasses: 2\nguard_ms: 2\nreceiver: {rates: nr-low-se, residual: 0.01}\n"
                + "terminals: {power_step_db: 1, min_power_dbm: 35}\nscheduler: "
                + scheduler);
    RateTable table = result.scenario().hardware().rates();
    Set<Long> payloads =
        IntStream.rangeClosed(1, 29)
            .mapToObj(mode -> (long) (480_000 * table.rateBpsHz(mode)))
            .collect(Collectors.toSet());
    assertThat(result.bursts())
        .allMatch(burst -> burst.decoded() && payloads.contains(burst.payloadBits()));
    assertThat(result.bursts().stream().map(BurstRecord::capDbm).distinct())
        .hasSizeGreaterThan(2)
        .isSubsetOf(35.0, 36.0, 37.0, 38.0, 39.0, 40.0);
  }

  @Test
  void terminalsThatCanOnlyTalkWhileInViewAreInTouchInTime() throws Exception {
    String orbit =
        Files.readString(Path.of("../examples/orbit.yaml"))
                .replace("file: ", "file: " + Path.of("../examples").toAbsolutePath() + "/")
            + "steps: 200000\n";
    double alwaysBps = simulate(orbit).rates().leastBps();
    assertThat(
            simulate(orbit + "field: {link_in_view_only: true, delay_ms: 10}").rates().leastBps())
        .isGreaterThan(0.95 * alwaysBps);
  }

  @Test
  void theSameSeedGivesTheSameRunAndAnotherSeedAnother() throws Exception {
    String yaml = SMALL + ERRORS.replace("20", "2");
    assertThat(simulate(yaml).bursts())
        .isEqualTo(simulate(yaml).bursts())
        .isNotEqualTo(simulate(yaml + "seed: 2").bursts());
  }

  @ParameterizedTest
  @EnumSource(names = {"COAP", "MQTT"})
  @Execution(ExecutionMode.CONCURRENT)
  void theFieldWorksOverRealSockets(Transport transport) throws Exception {
    Scenario scenario =
        Tools.scenario(
            folder,
            SMALL
                + "strip: {slots: 40}\n"
                + "adapt: true\n"
                + "field: {gain_error_db: 1, message_loss: 0.2, delay_ms: 2, dead: [t001], leave:"
                + " {at_s: 0.1, terminals: [t002]}}");
    Result result =
        Simulation.run(TestRuns.setup(scenario), transport, NetworkSettings.PLAIN, slot -> {});
    assertThat(result.simulation().violations()).isZero();
    assertThat(result.decoded()).isBetween(40L, result.bursts().size() - 10L);
    assertThat(result.terminals().get(1).sent()).isZero();
    assertThat(bits(result, 2, 1, 2)).isZero();
  }

  private String roster(String column, IntFunction<String> cell) throws IOException {
    List<Place> places = Strip.PAPER.grid(8);
    Files.write(
        folder.resolve("t.csv"),
        Stream.concat(
                Stream.of("id,lat,lon," + column),
                IntStream.range(0, 64)
                    .mapToObj(
                        t ->
                            t
                                + ","
                                + places.get(t).latDeg()
                                + ","
                                + places.get(t).lonDeg()
                                + ","
                                + cell.apply(t)))
            .toList());
    return "passes: 2\nsteps: 200000\nterminals: {file: t.csv}";
  }

  private Result simulate(String yaml) throws Exception {
    Scenario scenario = Tools.scenario(folder, yaml);
    Result result = TestRuns.simulate(scenario);
    assertThat(result.simulation().violationExamples()).isEmpty();
    return result;
  }

  private static double decodedShare(Result result) {
    return (double) result.decoded() / (double) result.sent();
  }

  private static double bits(Result result, int terminal, int fromS, int untilS) {
    return result.bursts().stream()
        .filter(
            b ->
                b.decoded()
                    && b.terminal() == terminal
                    && b.slot() >= 20L * fromS
                    && b.slot() < 20L * untilS)
        .mapToDouble(b -> (double) b.payloadBits())
        .sum();
  }
}
