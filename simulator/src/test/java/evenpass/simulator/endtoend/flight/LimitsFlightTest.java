package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.Decibels;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits on waiting and energy in the path that {@code evenpass controller} takes. */
@Isolated("it reads the log")
class LimitsFlightTest {
  private static final Instant START = Missions.START;
  private static final long DAY_S = 86_400;

  @RegisterExtension private final CapturedLog log = new CapturedLog();
  private final List<SlotPlan> plans = new ArrayList<>();
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"lookahead", "paper"})
  @Tag("slow")
  void daysOfFlightWithKillsKeepBothLimitsAndUseTheEnergy(String scheduler) throws IOException {
    String roster =
        "id,lat,lon,energy_j_per_day\n"
            + IntStream.range(0, 8)
                .mapToObj(t -> "t" + t + "," + (44 + t) + "," + 2 * t + ",20\n")
                .collect(Collectors.joining());
    Path file =
        Missions.write(
            folder,
            roster,
            Missions.exampleOrbit(START) + ", hours: 72",
            "slot_ms: 1000\nsteps: 5000\nmax_wait_s: 60\nscheduler: " + scheduler);
    Scenario scenario = ScenarioFile.read(file);
    Timeline timeline = scenario.timeline();
    // Each controller is killed in the middle of a pass, and the next is there 2 s later.
    Instant from = START;
    for (int pass = 2; pass < timeline.overpasses().size(); pass += 5) {
      Instant kill =
          timeline
              .overpasses()
              .get(pass)
              .start()
              .plus(timeline.overpasses().get(pass).duration().dividedBy(2));
      flyUntilKilled(file, from, kill);
      from = kill.plusSeconds(2);
    }

    for (Terminal terminal : scenario.terminals()) {
      NavigableMap<Long, Double> joules = joulesBySlot(terminal.id(), 1);
      // A restart begins the count of a wait anew, so a wait across one may be twice the limit.
      assertThat(longestWaitS(timeline, scenario.indices().get(terminal.id()), joules.keySet()))
          .isLessThanOrEqualTo(126);
      for (long slot : joules.keySet()) {
        assertThat(sum(joules.subMap(slot, slot + DAY_S))).isLessThanOrEqualTo(20);
      }
      // The limit binds in the 24 hours with the most passes, so a usual day takes less.
      assertThat(
              sum(
                  joules.subMap(
                      START.getEpochSecond() + DAY_S, START.getEpochSecond() + 2 * DAY_S)))
          .isGreaterThan(10);
    }
    assertThat(log.text()).doesNotContain("waited longer");
  }

  @Test
  void aControllerThatIsKilledAtAnyMomentLeavesNoGrantUncounted() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"),
            "scheduler: paper\nterminals: {grid: 2, energy_j_per_day: 20}");
    for (int kill = 0; kill < 8; kill++) {
      flyUntilKilled(
          file,
          START.plusSeconds(10L * kill),
          START.plusSeconds(10L * kill).plusMillis(3000 + 70L * kill));
    }
    assertThat(sum(joulesBySlot("t000", 0.05))).isBetween(19.8, 20.0);

    plans.clear();
    flyUntilKilled(file, START.plusSeconds(DAY_S - 60), START.plusSeconds(DAY_S - 50));
    assertThat(plans).isEmpty();
    flyUntilKilled(file, START.plusSeconds(DAY_S + 100), START.plusSeconds(DAY_S + 110));
    assertThat(sum(joulesBySlot("t000", 0.05))).isBetween(19.8, 20.0);
  }

  @Test
  void theLogSaysWhichLimitCanBeMet() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"), "scheduler: paper\nmax_wait_s: 0.2\nterminals: {grid: 6}");
    flyUntilKilled(file, START, START.plusSeconds(30));
    assertThat(log.text())
        .containsOnlyOnce("waited longer than max_wait_s")
        .contains("With max_wait_s: 0.57");
  }

  /**
   * Leaves the next controller the files as they are at the end, with nothing that stopping would
   * write.
   */
  private void flyUntilKilled(Path file, Instant from, Instant until) throws IOException {
    Path left = Files.createDirectories(folder.resolve("left"));
    Path state = Files.createTempDirectory(folder, "state");
    copyEnergy(left, state);
    VirtualFlight flight = new VirtualFlight(from);
    flight.start(file, 0, state);
    flight.startAgents(ScenarioFile.read(file));
    flight.runUntil(until);
    plans.addAll(flight.plans);
    copyEnergy(state, left);
    flight.stop();
  }

  private static void copyEnergy(Path from, Path to) throws IOException {
    if (Files.exists(from.resolve("energy.jsonl"))) {
      Files.copy(
          from.resolve("energy.jsonl"),
          to.resolve("energy.jsonl"),
          StandardCopyOption.REPLACE_EXISTING);
    }
  }

  private NavigableMap<Long, Double> joulesBySlot(String terminal, double burstS) {
    NavigableMap<Long, Double> joules = new TreeMap<>();
    plans.forEach(
        plan ->
            plan.bursts().stream()
                .filter(burst -> burst.terminal().equals(terminal))
                .forEach(
                    burst -> joules.put(plan.slot(), burstS * Decibels.toWatts(burst.capDbm()))));
    return joules;
  }

  private static long longestWaitS(Timeline timeline, int terminal, Set<Long> wireSlots) {
    long longest = 0;
    long wait = 0;
    long lastSlot = Collections.max(wireSlots) - START.getEpochSecond();
    for (long slot = 0; slot < lastSlot; slot++) {
      wait =
          wireSlots.contains(START.getEpochSecond() + slot)
              ? 0
              : wait + (timeline.snr(slot, terminal) > 0 ? 1 : 0);
      longest = Math.max(longest, wait);
    }
    return longest;
  }

  private static double sum(Map<Long, Double> joules) {
    return joules.values().stream().mapToDouble(Double::doubleValue).sum();
  }
}
