package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs by the hour, with the gaps between their passes. */
@Tag("slow")
class HoursTest {
  private static final String ORBIT = Missions.exampleOrbit(Missions.START);
  private static final String QUICK = "slot_ms: 1000\nsteps: 20000\n";

  @TempDir Path folder;

  @Test
  void aDayWithNoFaultsDeliversThePlanAndMeetsTheDemands() throws Exception {
    Scenario scenario = read(Missions.europe(12, "50"), ORBIT + ", hours: 24", QUICK);
    Timeline timeline = scenario.timeline();
    Result simulated = TestRuns.simulate(scenario, timeline);
    assertThat(simulated.terminals()).isEqualTo(TestRuns.plan(scenario, timeline).terminals());
    assertThat(
            simulated.simulation().violations()
                + simulated.simulation().skippedFrames()
                + simulated.simulation().fallbackSlots())
        .isZero();
    assertThat(simulated.durationS()).isEqualTo(86_400);
    assertThat(simulated.satisfied()).isEqualTo(6);
    // The demand accrues in the gaps too, until the end of the terminal's last pass.
    long lastSlot =
        simulated.bursts().stream()
            .filter(b -> b.terminal() == 0)
            .mapToLong(BurstRecord::slot)
            .max()
            .orElseThrow();
    assertThat(simulated.terminals().get(0).rateBps() * 86_400)
        .isCloseTo(50.0 * (double) lastSlot, withinPercentage(2));
  }

  @Test
  void theContactsAreThePassesAndTheFirstIsPlannedAsOnItsOwn() throws Exception {
    Scenario onePass = read(Missions.europe(12, ""), ORBIT, QUICK);
    Scenario hour = onePass.with(onePass.run().withHours(1));
    assertThat(onePass.with(onePass.run().withHours(24)).timeline().overpasses().subList(0, 5))
        .isEqualTo(onePass.forecast().passes(5).overpasses());
    assertThat(TestRuns.plan(hour).bursts())
        .extracting(BurstRecord::payloadBits)
        .isEqualTo(TestRuns.plan(onePass).bursts().stream().map(BurstRecord::payloadBits).toList());
  }

  @Test
  void aPassThatIsLongerThanTheStatedDurationIsFlownInParts() throws Exception {
    Timeline whole = read(Missions.europe(4, ""), ORBIT + ", hours: 4", QUICK).timeline();
    Timeline parts =
        read(Missions.europe(4, ""), ORBIT + ", hours: 4, duration_s: 100", QUICK).timeline();
    assertThat(parts.contactSlots()).isEqualTo(whole.contactSlots()).isGreaterThan(500);
    assertThat(parts.passes()).allMatch(pass -> pass.slots() <= 100);
  }

  @ParameterizedTest
  @ValueSource(ints = {70, 333, 45_000})
  void slotsThatDontDivideASecondLoseNoPassAndGrantNothingOutOfView(int slotMs) throws Exception {
    Scenario scenario =
        read(Missions.europe(2, ""), ORBIT + ", hours: 3", "scheduler: paper\nslot_ms: " + slotMs);
    Result result = TestRuns.simulate(scenario);
    assertThat(result.timeline().slots()).isEqualTo(3 * 3_600_000 / slotMs);
    assertThat(result.terminals())
        .allMatch(own -> own.decoded() == own.slotsInView() && own.wasInView());
    assertThat(result.simulation().violations() + result.simulation().skippedFrames()).isZero();
  }

  @Test
  void aStripRepeatsItsPassUntilTheTimeIsOver() {
    Scenario paper = ScenarioFile.paper();
    assertThat(paper.with(paper.run().withHours(12 / 3600.0)).timeline().passes())
        .extracting(Pass::slots)
        .containsExactly(100, 100, 40);
  }

  @Test
  void overFourDaysEverySensorIsServedAndATerminalThatWasOffGetsWhatItsTwinGets() throws Exception {
    // Terminals 0 to 23 are off for half a day, 24 to 47 are sensors, and the last 24 are twins.
    SplittableRandom random = new SplittableRandom(1);
    List<String> places =
        IntStream.range(0, 126)
            .mapToObj(
                t ->
                    t % 8 == 0
                        ? random.nextDouble(-40, 45) + "," + random.nextDouble(-170, -130)
                        : random.nextDouble(25, 48) + "," + random.nextDouble(-124, -70))
            .toList();
    String roster =
        IntStream.range(0, 150)
            .mapToObj(t -> t + "," + places.get(t % 126))
            .collect(Collectors.joining("\n", "id,lat,lon\n", "\n"));
    Scenario scenario =
        read(
            roster,
            ORBIT + ", hours: 96",
            "slot_ms: 1000\nsteps: 200000\nfield: {leave: {at_s: 86400, until_s: 129600, terminals: %s}, traffic: {bps: 0.278, terminals: %s}}"
                .formatted(
                    IntStream.range(0, 24).boxed().toList(),
                    IntStream.range(24, 48).boxed().toList()));
    Result result = TestRuns.simulate(scenario);
    for (int t = 0; t < 24; t++) {
      assertThat(bits(result, t, 129_600, 345_600) / bits(result, t + 126, 129_600, 345_600))
          .as("terminal %d over its twin", t)
          .isBetween(0.8, 1.3);
    }
    for (int t = 24; t < 48; t++) {
      int sensor = t;
      List<Contacts.Segment> seen =
          result.timeline().contacts().stream()
              .filter(
                  pass ->
                      result.visibility().slotsInView(sensor, pass.endSlot())
                          > result.visibility().slotsInView(sensor, pass.firstSlot()))
              .toList();
      assertThat(
              seen.stream()
                  .filter(pass -> bits(result, sensor, pass.firstSlot(), pass.endSlot()) == 0))
          .as("passes that sensor %d missed", t)
          .hasSizeLessThanOrEqualTo(1);
    }
  }

  private static double bits(Result result, int terminal, long firstSlot, long endSlot) {
    return result.bursts().stream()
        .filter(
            b ->
                b.terminal() == terminal
                    && b.decoded()
                    && b.slot() >= firstSlot
                    && b.slot() < endSlot)
        .mapToDouble(b -> (double) b.payloadBits())
        .sum();
  }

  private Scenario read(String roster, String orbit, String more) throws IOException {
    return ScenarioFile.read(Missions.write(folder, roster, orbit, more));
  }
}
