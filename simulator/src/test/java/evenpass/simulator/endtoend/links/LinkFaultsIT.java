package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.common.message.TerminalStatus.State;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.transport.Transport;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Faults that can befall either real transport. The testbed checks the safety rules throughout. */
@Execution(ExecutionMode.CONCURRENT)
@ParameterizedClass
@EnumSource(names = {"COAP", "MQTT"})
@Tag("slow")
class LinkFaultsIT {
  private final Transport transport;

  @TempDir Path folder;

  LinkFaultsIT(Transport transport) {
    this.transport = transport;
  }

  @Test
  void servesThroughLossDoublingDelayAndReorderingAndAfterEveryKindOfCut() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, transport)) {
      bed.awaitService();
      bed.relay().set(LinkFaults.CLEAR, LinkFaults.STORM);
      bed.awaitService();
      bed.relay().set(LinkFaults.STORM, LinkFaults.STORM);
      bed.awaitService();
      cutAndMend(bed, LinkFaults.CUT, LinkFaults.CLEAR);
      cutAndMend(bed, LinkFaults.CLEAR, LinkFaults.CUT);
      cutAndMend(bed, LinkFaults.CUT, LinkFaults.CUT);
    }
  }

  @Test
  void servesAgainWithinTenSecondsOfTheControllersRestart() throws Exception {
    try (Testbed bed = Testbed.standard(folder, transport, 3)) {
      bed.awaitService();
      bed.controller().close();
      Instant restart = Instant.now();
      bed.startController();
      bed.awaitService(bed.ids(), Duration.between(Instant.now(), restart.plusSeconds(10)));
    }
  }

  @Test
  void servesAgentsWhoseAddressesChange() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, transport)) {
      bed.awaitService();
      bed.relay().changeAddresses();
      // The first wait could be met by grants that were already past the relay.
      bed.awaitService();
      bed.awaitService();
    }
  }

  @Test
  void servesTheLaterOfTwoAgentsWithOneIdAndThenTheOneThatIsLeft() throws Exception {
    try (Testbed bed = Testbed.brisk(folder, transport)) {
      bed.awaitService();
      String id = bed.ids().get(0);
      try (Agent twin = bed.newAgent(id)) {
        await()
            .atMost(Program.PATIENCE)
            .until(() -> bed.agent(id).state() == State.REFUSED && twin.state() == State.READY);
        bed.awaitService();
      }
      bed.awaitService();
      assertThat(bed.agent(id).state()).isEqualTo(State.READY);
    }
  }

  private static void cutAndMend(Testbed bed, LinkFaults up, LinkFaults down) {
    bed.relay().set(up, down);
    bed.awaitSilence();
    bed.relay().set(LinkFaults.CLEAR, LinkFaults.CLEAR);
    bed.awaitService();
  }
}
