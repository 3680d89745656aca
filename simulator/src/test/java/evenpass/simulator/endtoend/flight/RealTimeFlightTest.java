package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.atLeastOnce;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import evenpass.agent.Agent;
import evenpass.common.geometry.Place;
import evenpass.controller.Controller;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.mockito.ArgumentCaptor;

/** The exported controller and agents, on the real clock and real sockets. */
@Tag("slow")
class RealTimeFlightTest {
  private static final int SLOT_MS = 100;

  @TempDir Path folder;

  @Test
  @Timeout(60)
  @Execution(ExecutionMode.CONCURRENT)
  void aControllerGrantsWhatWasPlanned() throws Exception {
    String orbit = "shell: starlink-4, satellite: 1, duration_s: 2, start: ";
    Place below = below(orbit + Instant.now());
    Receiver modem = mock(Receiver.class); // The first mock can take seconds to make.
    // The hold-off is over by then.
    Instant start = Instant.now().plusSeconds(7).truncatedTo(ChronoUnit.SECONDS);
    String roster =
        IntStream.range(0, 6)
            .mapToObj(t -> "t" + t + "," + (below.latDeg() + t - 3) + "," + below.lonDeg())
            .collect(Collectors.joining("\n", "id,lat,lon\n", "\n"));
    Path file = Missions.write(folder, roster, orbit + start, "steps: 20000\nslot_ms: " + SLOT_MS);
    List<Agent> agents = new ArrayList<>();
    try (Controller controller =
        Controller.builder()
            .scenario(file)
            .passes(1)
            .listen("coap://127.0.0.1:0")
            .receiver(modem)
            .start()) {
      for (int t = 0; t < 6; t++) {
        agents.add(Agent.builder("t" + t, new QuietRadio()).controller(controller.url()).start());
      }
      controller.awaitEnd();
    } finally {
      agents.forEach(Agent::close);
    }
    ArgumentCaptor<SlotPlan> plans = ArgumentCaptor.captor();
    verify(modem, atLeastOnce()).expect(plans.capture());
    Scenario scenario = ScenarioFile.read(file);
    assertThat(Missions.grants(plans.getAllValues()))
        .isNotEmpty()
        .isEqualTo(Missions.grants(TestRuns.plan(scenario), start.toEpochMilli() / SLOT_MS));
  }

  private Place below(String orbit) throws IOException {
    Scenario anywhere = ScenarioFile.read(Missions.write(folder, "id,lat,lon\na,0,0", orbit, ""));
    return anywhere.timeline().firstContact().pass().nadir(0).orElseThrow();
  }
}
