package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.geometry.Place;
import evenpass.common.message.TerminalStatus;
import evenpass.controller.Controller;
import evenpass.controller.orbit.OrbitFile;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One agent follows two real controllers over CoAP, through a handover. */
@Tag("slow")
class CoapHandoverIT {
  private static final long FIRST_HZ = 402_000_000;
  private static final long SECOND_HZ = 402_100_000;

  @TempDir Path folder;

  @Test
  void anAgentFindsOutWhichControllerIsWhichAndSendsOnEachOnesCarrier() throws Exception {
    Path scenario = writeScenario();
    TunedRadio radio = new TunedRadio();
    try (Controller first = controller(scenario, "90001");
        Controller second = controller(scenario, "90002");
        Agent agent =
            Agent.builder("buoy", radio).controllers(List.of(second.url(), first.url())).start()) {
      await().atMost(Program.PATIENCE).until(() -> radio.carriersHz.containsValue(FIRST_HZ));
      await()
          .atMost(Program.PATIENCE)
          .until(() -> Collections.frequency(radio.carriersHz.values(), SECOND_HZ) > 8);

      assertThat(List.copyOf(radio.carriersHz.values())).isSorted();
      assertThat(agent.state()).isEqualTo(TerminalStatus.State.READY);
      assertThat(radio.slept).isFalse();
    }
  }

  private static Controller controller(Path scenario, String satellite) throws IOException {
    return Controller.builder()
        .scenario(scenario)
        .satellite(satellite)
        .listen("coap://127.0.0.1:0")
        .start();
  }

  /**
   * The second satellite follows 30 s behind the first, and each is in view for about that long.
   */
  private Path writeScenario() throws IOException {
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    Path orbit =
        Files.writeString(
            folder.resolve("orbit.csv"),
            "OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n"
                + "A,90001,%1$s,15,0.0001,53,0,0,10,0\nB,90002,%1$s,15,0.0001,53,0,0,8.1,0\n"
                    .formatted(now));
    Place place =
        OrbitFile.read(orbit, now)
            .satellites()
            .get(0)
            .at(now.plusSeconds(12))
            .orElseThrow()
            .nadir();
    return Missions.write(
        folder,
        "id,lat,lon\nbuoy," + place.latDeg() + "," + place.lonDeg(),
        "file: orbit.csv, min_elevation_deg: 80",
        "slot_ms: 250\nsteps: 100\n");
  }

  private static final class TunedRadio implements Radio {
    /** The carrier of each burst, by slot. */
    final SortedMap<Long, Long> carriersHz = new ConcurrentSkipListMap<>();

    volatile boolean slept;
    private long tunedHz;

    @Override
    public String id() {
      return "tuned";
    }

    @Override
    public void tune(long carrierHz) {
      tunedHz = carrierHz;
    }

    @Override
    public void arm(Burst burst) {
      carriersHz.put(burst.slot(), tunedHz);
    }

    @Override
    public void disarm() {}

    @Override
    public void sleep(Instant until) {
      slept = true;
    }
  }
}
