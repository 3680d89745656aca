package evenpass.simulator.air;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.SnrFile;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Three terminals arrive at 20, 10 and 0 dB at full power, where N_SIC is 2. */
class OpenSlotReceiverTest {
  private static final OpenSlot OPEN =
      new OpenSlot(
          0, Instant.EPOCH, List.of(new OpenSlot.Format(0, 500), new OpenSlot.Format(0, 3000)));

  private SimulatedReceiver violations;
  private OpenSlotReceiver receiver;

  @BeforeEach
  void listen(@TempDir Path folder) throws IOException {
    Path snrs = Files.writeString(folder.resolve("snr.csv"), "slot,a,b,c\n0,20,10,0\n");
    Scenario read = SnrFile.scenario(snrs, 50, 20_000, 40);
    Scenario scenario = read.with(read.run().withNSic(2));
    violations = new SimulatedReceiver(TestRuns.setup(scenario), 0);
    receiver = new OpenSlotReceiver(scenario, 0, violations);
  }

  @Test
  void triesOnlyTheStrongestNSicBursts() {
    List<BurstRecord> bursts =
        receiver.receive(0, OPEN, List.of(burst(2, 40, 500), burst(0, 40, 500), burst(1, 40, 500)));

    assertThat(bursts).extracting(BurstRecord::terminal).containsExactly(0, 1, 2);
    assertThat(bursts).extracting(BurstRecord::decoded).containsExactly(true, true, false);
    assertThat(violations.violations()).isZero();
  }

  @Test
  void aBurstThatIsNotTriedStillDisturbsTheOthers() {
    assertThat(receiver.receive(0, OPEN, List.of(burst(0, 40, 500), burst(1, 40, 3000))))
        .allMatch(BurstRecord::decoded);
    assertThat(
            receiver.receive(
                0, OPEN, List.of(burst(0, 40, 500), burst(1, 40, 3000), burst(2, 40, 500))))
        .extracting(BurstRecord::decoded)
        .containsExactly(true, false, false);
  }

  @Test
  void catchesARateThatWasNotOfferedAndAPowerAboveTheRosters() {
    assertThat(receiver.receive(0, OPEN, List.of(burst(0, 40, 501))))
        .noneMatch(BurstRecord::decoded);
    receiver.receive(0, OPEN, List.of(burst(1, 41, 500)));

    assertThat(violations.examples())
        .containsExactly(
            "slot 0: a sent another payload or mode than was granted",
            "slot 0: b sent above its cap");
  }

  private static Transmission burst(int terminal, double powerDbm, long bits) {
    return new Transmission(terminal, powerDbm, bits, 0);
  }
}
