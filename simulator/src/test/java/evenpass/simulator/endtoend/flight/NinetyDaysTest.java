package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.simulator.field.TrueChannel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** A flight with Rician fading, in which terminals come and go and the roster keeps changing. */
@Tag("slow")
@Isolated("it weighs the heap")
class NinetyDaysTest {
  private static final int TERMINALS = 8;
  private static final int STATUS_INTERVAL_MS = 30_000;

  /** By then the first ids that left the roster are being dropped. */
  private static final int SETTLED_DAY = 35;

  private final VirtualFlight flight = new VirtualFlight(Missions.START);
  private final SplittableRandom random = new SplittableRandom(1);
  private final Map<String, Long> bitsToday = new HashMap<>();

  private OrbitForecast orbit;
  private Overpass pass;

  @TempDir Path folder;

  @Test
  void nothingGrows() throws IOException {
    Path state = folder.resolve("state");
    orbit = (OrbitForecast) ScenarioFile.read(scenario(0)).forecast();
    pass = orbit.coming(Missions.START, 1).get(0);
    flight.modem = this::decode;
    flight.start(scenario(0), 0, state);
    for (int t = 0; t < TERMINALS; t++) {
      flight.startAgent("t" + t, new QuietRadio(), STATUS_INTERVAL_MS);
    }
    long settledHeapBytes = 0;
    long settledStateBytes = 0;
    for (int day = 1; day <= 90; day++) {
      String resting = "t" + day % TERMINALS;
      flight.stopAgent(resting);
      flyHalfADay();
      flight.startAgent(resting, new QuietRadio(), STATUS_INTERVAL_MS);
      flyHalfADay();
      scenario(day);
      flight.plans.clear();

      assertThat(bitsToday.size())
          .as("served on day %d", day)
          .isGreaterThanOrEqualTo(TERMINALS - 1);
      // Two deep dips in a row move one estimate for a few bursts, so it is the mean that must
      // hold.
      List<Diagnosis> learned = flight.diagnoses().subList(0, TERMINALS);
      assertThat(
              learned.stream()
                  .mapToDouble(own -> Math.abs(own.errorDb().orElse(0)))
                  .average()
                  .orElseThrow())
          .as("day %d", day)
          .isLessThan(2);
      assertThat(learned)
          .as("day %d", day)
          .allMatch(own -> own.uncertaintyDb() < 4 && !own.ignoresCap());
      bitsToday.clear();
      if (day == SETTLED_DAY) {
        settledHeapBytes = heapBytes();
        settledStateBytes = Files.size(state.resolve("state.jsonl"));
      }
    }
    long grownHeapBytes = heapBytes() - settledHeapBytes;
    assertThat(flight.figure("skipped_frames") + flight.figure("failed_frames")).isZero();
    flight.stop();
    JsonNode fleet =
        new ObjectMapper().readTree(Files.readAllLines(state.resolve("state.jsonl")).get(0));
    long stateBytes = Files.size(state.resolve("state.jsonl"));
    System.out.printf(
        "From day %d to 90 the heap grew by %d bytes, and the state from %d to %d bytes; %s%n",
        SETTLED_DAY, grownHeapBytes, settledStateBytes, stateBytes, fleet);
    assertThat(grownHeapBytes).isLessThan(500_000);
    assertThat(stateBytes).isCloseTo(settledStateBytes, withinPercentage(5));
    assertThat(fleet.get("error_db").asDouble()).isCloseTo(0, within(2.0));
  }

  /** It jumps over the middle of each gap, as {@code simulate} does. */
  private void flyHalfADay() {
    Instant end = Instant.ofEpochMilli(flight.time.wallMs()).plus(Duration.ofHours(12));
    for (; pass.start().isBefore(end); pass = orbit.coming(pass.end(), 1).get(0)) {
      jumpTo(pass.start().minusSeconds(400));
      flight.runUntil(pass.end().plusSeconds(10));
    }
    jumpTo(end.minusSeconds(400));
    flight.runUntil(end);
  }

  private void jumpTo(Instant time) {
    flight.time.jump(Math.max(0, time.toEpochMilli() - flight.time.wallMs()));
  }

  /** Each day's roster has one id that no other has. */
  private Path scenario(int day) throws IOException {
    return Missions.write(
        folder,
        Missions.europe(TERMINALS, "50") + "visitor-" + day + ",48,8,\n",
        "shell: starlink-4, satellite: 1, start: " + Missions.START,
        "slot_ms: 2000\nsteps: 2000\nadapt: true\n");
  }

  /** A burst fails if it arrives over 5 dB below what the controller expected. */
  private void decode(SlotPlan plan, Consumer<Outcome> report) {
    Viewpoint satellite = pass.satellite().at(plan.start().plusSeconds(1)).orElseThrow();
    for (SlotPlan.Entry burst : plan.bursts()) {
      double forecast =
          orbit.sites().snr(satellite, Integer.parseInt(burst.terminal().substring(1)));
      double snrDb =
          Decibels.fromRatio(forecast) - burst.backoffDb() + TrueChannel.ricianDb(10, random);
      boolean decoded = snrDb > burst.snrDb() - 5;
      report.accept(new Outcome(plan.slot(), burst.terminal(), decoded, OptionalDouble.of(snrDb)));
      if (decoded) {
        bitsToday.merge(burst.terminal(), burst.payloadBits(), Long::sum);
      }
    }
  }

  private static long heapBytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
