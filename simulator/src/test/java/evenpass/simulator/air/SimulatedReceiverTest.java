package evenpass.simulator.air;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.SnrFile;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.run.TestRuns;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Terminal a arrives at 20 dB and b at 10 dB, in slots of 1,000 symbols. */
class SimulatedReceiverTest {
  private static final SlotPlan.Entry A = new SlotPlan.Entry("a", 40, 0, 20, 3334, 0);
  private static final SlotPlan.Entry B = new SlotPlan.Entry("b", 40, 0, 10, 3459, 0);
  private static final Transmission FROM_A = new Transmission(0, 40, 3334, 0);
  private static final Transmission FROM_B = new Transmission(1, 40, 3459, 0);

  private SimulatedReceiver receiver;

  @BeforeEach
  void listen(@TempDir Path folder) throws IOException {
    Path snrs = Files.writeString(folder.resolve("snr.csv"), "slot,a,b,c,unseen\n0,20,10,10,\n");
    Scenario read = SnrFile.scenario(snrs, 50, 20_000, 40);
    Scenario scenario = read.with(read.run().withNSic(2));
    receiver = new SimulatedReceiver(TestRuns.setup(scenario), 0);
  }

  @Test
  void decodesBurstsThatFitToTheBit() {
    assertThat(decoded(List.of(A, B), FROM_A, FROM_B)).containsExactly(true, true);
    assertThat(receiver.violations()).isZero();
  }

  @Test
  void aSilentTerminalCostsOnlyItsOwnBurst() {
    assertThat(decoded(List.of(A, B), FROM_B)).containsExactly(false, true);
    assertThat(receiver.violations()).isZero();
  }

  @Test
  void catchesAnAgentThatIsTooLoud() {
    assertThat(decoded(List.of(A, B), FROM_A, new Transmission(1, 40.01, 3459, 0)))
        .containsExactly(false, false);
    assertThat(receiver.examples()).containsExactly("slot 0: b sent above its cap");
  }

  @Test
  void catchesAnAgentThatSendsOutOfTurn() {
    assertThat(decoded(List.of(A, B), FROM_A, FROM_B, new Transmission(2, 40, 1, 0)))
        .containsExactly(false, false);
    assertThat(receiver.examples())
        .containsExactly("slot 0: c " + Violation.OUT_OF_TURN.description());
  }

  @Test
  void catchesAnAgentThatSendsTwice() {
    assertThat(decoded(List.of(B), FROM_B, FROM_B)).containsExactly(false);
    assertThat(receiver.examples())
        .containsExactly("slot 0: b " + Violation.OUT_OF_TURN.description());
  }

  @Test
  void catchesARateThatIsOneBitTooHighWhateverTheControllerClaims() {
    SlotPlan.Entry boast = new SlotPlan.Entry("a", 40, 0, 60, 3335, 0);
    assertThat(decoded(List.of(boast, B), new Transmission(0, 40, 3335, 0), FROM_B))
        .containsExactly(false, false);
    assertThat(receiver.examples())
        .containsExactly("slot 0: a " + Violation.RATE_TOO_HIGH.description());
  }

  @Test
  void catchesAnAgentThatSendsAnotherPayload() {
    assertThat(decoded(List.of(B), new Transmission(1, 40, 10, 0))).containsExactly(false);
    assertThat(receiver.examples())
        .containsExactly("slot 0: b " + Violation.WRONG_PAYLOAD.description());
  }

  @Test
  void catchesGrantsBeyondNSicOutOfViewOrAboveTheRadiosPower() {
    receiver.receive(0, List.of(small("a", 41), small("b", 40), small("unseen", 40)), List.of());
    assertThat(receiver.examples())
        .containsExactly(
            "slot 0: a " + Violation.IMPOSSIBLE_GRANT.description(),
            "slot 0: unseen " + Violation.TOO_MANY_GRANTS.description(),
            "slot 0: unseen " + Violation.OUT_OF_VIEW.description());
  }

  private static SlotPlan.Entry small(String terminal, double capDbm) {
    return new SlotPlan.Entry(terminal, capDbm, 0, 10, 1, 0);
  }

  private List<Boolean> decoded(List<SlotPlan.Entry> grants, Transmission... air) {
    return receiver.receive(0, grants, List.of(air)).stream().map(BurstRecord::decoded).toList();
  }
}
