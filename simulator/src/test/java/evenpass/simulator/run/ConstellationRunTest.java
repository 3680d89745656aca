package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.aloha.AlohaSearch;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.output.CsvFiles;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.CoverageGaps;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SatelliteLoad;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs by the hour with every satellite at once. Three of the example's overlap in this half hour.
 */
class ConstellationRunTest {
  private static final String START = "2026-03-01T08:00:00Z";
  private static final String QUICK = "slot_ms: 1000\nsteps: 5000\n";
  private static final String PAPER = "slot_ms: 1000\nscheduler: paper\n";

  @TempDir Path folder;

  @Test
  void aPlanGivesEachTerminalToOneSatelliteAtATimeAndStaysUnderTheBound() throws Exception {
    Result result = plan(read(PAPER));
    RunContacts contacts = RunContacts.of(result.scenario());
    assertThat(result.bursts())
        .isSortedAccordingTo(
            Comparator.comparingLong(BurstRecord::slot)
                .thenComparingInt(BurstRecord::controller)
                .thenComparingInt(BurstRecord::sicPosition))
        .allMatch(b -> contacts.controllerAt(b.slot(), b.terminal()) == b.controller());
    assertThat(
            result.bursts().stream()
                .collect(Collectors.groupingBy(BurstRecord::slot, Collectors.counting()))
                .values())
        .anyMatch(bursts -> bursts > 4);
    assertThat(result.rates().leastBps())
        .isPositive()
        .isLessThan(BaselineRuns.upperBoundBps(result.scenario(), contacts, t -> 1));
    assertThat(SatelliteLoad.of(result).stream().mapToDouble(SatelliteLoad::rateBps).sum())
        .isCloseTo(24 * result.rates().meanBps(), withinPercentage(1e-6));
  }

  @Test
  void aHandoverIsNoGapInCoverage() throws Exception {
    Result result = plan(read(PAPER));
    RunContacts contacts = RunContacts.of(result.scenario());
    for (int t = 0; t < 24; t++) {
      int terminal = t;
      long seen =
          LongStream.range(0, 1800)
              .filter(
                  slot ->
                      contacts.controllers().stream()
                          .map(own -> own.timeline().at(slot))
                          .anyMatch(at -> at.pass().unshared().inView(at.local(slot), terminal)))
              .count();
      CoverageGaps gaps = CoverageGaps.of(result).get(t);
      assertThat(gaps.coveredShare() * 1800).isCloseTo((double) seen, within(4.0));
      assertThat(gaps.count()).isBetween(2, 3);
    }
  }

  @Test
  void theFilesNameTheSatellites() throws Exception {
    Result result = plan(read(PAPER));
    StringWriter bursts = new StringWriter();
    CsvFiles.bursts(result, bursts);
    List<String> names =
        bursts
            .toString()
            .lines()
            .map(line -> line.substring(line.lastIndexOf(',') + 1))
            .distinct()
            .toList();
    assertThat(names).containsExactlyInAnyOrder("satellite", "RELAY 1", "RELAY 2", "RELAY 4");
  }

  @Test
  @Tag("slow")
  void aPlanIsTheSameHoweverItsJobsAreTimed() throws Exception {
    Scenario scenario = read(QUICK);
    List<List<BurstRecord>> runs =
        IntStream.range(0, 3).parallel().mapToObj(i -> plan(scenario).bursts()).toList();
    assertThat(runs.get(0)).isNotEmpty().isEqualTo(runs.get(1)).isEqualTo(runs.get(2));
  }

  @Test
  @Tag("slow")
  void mergingEvensTheRatesOutAndASatelliteThatIsCutOffCatchesUp() throws Exception {
    Result merged = plan(read(PAPER));
    Result never = plan(read(PAPER + "field: {merge_every_s: never}"));
    assertThat(merged.rates().leastBps()).isGreaterThan(1.05 * never.rates().leastBps());
    String cutOff = PAPER + "field: {cut_off: {satellites: [RELAY 1, RELAY 2, 90014]%s}}";
    assertThat(plan(read(cutOff.formatted(""))).bursts()).isEqualTo(never.bursts());
    assertThat(plan(read(cutOff.formatted(", until_s: 800"))).rates().leastBps())
        .isGreaterThan(1.05 * never.rates().leastBps());
  }

  @Test
  @Tag("slow")
  void agentsFollowTheSatellitesAndDeliverNearlyThePlan() throws Exception {
    Scenario scenario = read(QUICK);
    Result result = simulate(scenario);
    assertThat(result.decoded())
        .isEqualTo(result.sent())
        .isGreaterThan(result.bursts().size() * 99L / 100);
    assertThat(result.rates().meanBps())
        .isCloseTo(plan(scenario).rates().meanBps(), withinPercentage(5));
    assertThat(result.simulation().activities()).allMatch(own -> own.awakeS() == 1800);
    assertThat(simulate(scenario).bursts()).isEqualTo(result.bursts());
  }

  @Test
  @Tag("slow")
  void aFailedSatelliteCostsOnlyItsOwnCapacity() throws Exception {
    List<SatelliteLoad> whole = SatelliteLoad.of(simulate(read(QUICK)));
    Result failed = simulate(read(QUICK + "field: {kill: {satellites: RELAY 2, at_s: 1000}}"));
    assertThat(failed.bursts())
        .filteredOn(b -> b.controller() == 1 && b.decoded())
        .isNotEmpty()
        .allMatch(b -> b.slot() < 1000);
    for (int other : new int[] {0, 3}) {
      assertThat((double) SatelliteLoad.of(failed).get(other).decoded())
          .isGreaterThan(0.98 * (double) whole.get(other).decoded());
      assertThat(SatelliteLoad.of(failed).get(other).rateBps())
          .isGreaterThan(0.9 * whole.get(other).rateBps());
    }
    assertThat(failed.rates().leastBps()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Tag("slow")
  void messagesArriveOnceThroughLostReceiptsAndAlohaMeetsTheSamePasses(boolean sleeps)
      throws Exception {
    Path file =
        Missions.write(
            folder,
            Missions.europe(24, ""),
            Missions.exampleConstellation("2026-03-01T07:00:00Z", 3),
            QUICK + "field: {message_loss: 0.2, messages: {bytes: 200, every_s: 300}}");
    Files.writeString(
        file,
        Files.readString(file).replace("max_power_dbm: 30", "max_power_dbm: 30, sleep: " + sleeps));
    Scenario scenario = ScenarioFile.read(file);
    Result result = simulate(scenario);
    MessageDeadlines.Counts counts = requireNonNull(result.messages()).counts();
    assertThat(counts.delivered()).isBetween(counts.reachable() * 95 / 100, counts.reachable());
    assertThat(result.simulation().activities()).allMatch(own -> own.awakeS() < 3600 == sleeps);
    for (AlohaResult rival : AlohaSearch.best(TestRuns.setup(result.scenario()))) {
      assertThat(rival.figures().counts().delivered())
          .isBetween(counts.reachable() * 8 / 10, counts.reachable());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"COAP", "MQTT"})
  @Tag("slow")
  void realSocketsCarryAHandover(Transport transport) throws Exception {
    Scenario scenario =
        ScenarioFile.read(
            Missions.write(
                folder,
                Missions.europe(48, ""),
                Missions.exampleConstellation("2026-03-01T08:17:00Z", 16 / 3600.0),
                "slot_ms: 250\nlead_ms: 500\nscheduler: paper"));
    Result result =
        Simulation.run(TestRuns.setup(scenario), transport, NetworkSettings.PLAIN, slot -> {});
    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(
            result.bursts().stream()
                .filter(BurstRecord::decoded)
                .collect(
                    Collectors.groupingBy(
                        BurstRecord::terminal,
                        Collectors.mapping(BurstRecord::controller, Collectors.toSet())))
                .values())
        .anyMatch(satellites -> satellites.size() > 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          field: {kill: {at_s: 5}}                      | field.kill needs satellites
          field: {cut_off: {satellites: RELAY 7}}       | RELAY 7
          field: {kill: {satellites: RELAY 1, at: 5}}   | unknown key
          field: {merge_every_s: 0}                     | a number from 1
          """)
  void refusesAWrongField(String field, String message) throws Exception {
    Scenario scenario = read(PAPER + field);
    assertThatThrownBy(() -> plan(scenario))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesWhatItCannotFly() throws Exception {
    Scenario killed = read(PAPER + "field: {kill: {satellites: RELAY 1}}");
    assertThatThrownBy(() -> plan(killed.with(killed.run().withPasses(1))))
        .hasMessageContaining("needs a constellation");
    Scenario scenario = read(PAPER);
    assertThatThrownBy(
            () ->
                Simulation.run(
                    TestRuns.setup(scenario),
                    Transport.MQTT,
                    new NetworkSettings(null, false, 2, null),
                    slot -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("--shards needs one satellite");
  }

  private Scenario read(String more) throws IOException {
    return ScenarioFile.read(
        Missions.write(
            folder, Missions.europe(24, ""), Missions.exampleConstellation(START, 0.5), more));
  }

  private static Result plan(Scenario scenario) {
    return TestRuns.plan(scenario);
  }

  private static Result simulate(Scenario scenario) throws Exception {
    Result result = TestRuns.simulate(scenario);
    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(result.simulation().skippedFrames()).isZero();
    return result;
  }
}
