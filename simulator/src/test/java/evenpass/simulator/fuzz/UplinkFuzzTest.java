package evenpass.simulator.fuzz;

import static evenpass.simulator.endtoend.radio.AgentBench.ID;
import static evenpass.simulator.endtoend.radio.AgentBench.SLOT_MS;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.controller.receiver.SlotPlan;
import evenpass.simulator.endtoend.radio.ControllerBench;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No bursts make a running controller throw, overfill a slot or stop serving another terminal. */
public class UplinkFuzzTest {
  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    fly(input);
  }

  static List<File> inputs() {
    return FuzzedPackets.inputs("uplink");
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws Exception {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  @Test
  void getsAsFarAsTheInbox() throws Exception {
    byte[] input = Files.readAllBytes(Path.of("src/test/resources/fuzz/uplink/burst.bin"));
    assertThat(fly(input).inbox()).hasSize(1);
  }

  /** The bursts come in turn in an open slot, and in the next as if that were granted. */
  private static ControllerBench fly(byte[] input) throws Exception {
    ControllerBench controller = new ControllerBench(null);
    long slot = controller.passOpenSlot();
    boolean isOpen = true;
    for (byte[] fields : FuzzedPackets.split(input)) {
      byte[] burst = FuzzedPackets.asBurst(fields, controller.run(), slot * SLOT_MS);
      if (isOpen) {
        controller.modem().reportOpen(slot, List.of(fields, burst));
      } else {
        controller.modem().reportGranted(slot, ID, burst);
      }
      controller.advance(SLOT_MS);
      slot = isOpen ? slot + 1 : controller.passOpenSlot();
      isOpen = !isOpen;
    }
    controller.passGrantedSlot("t001");
    controller.advance(1000);
    Codec.decodeControllerStatus(Codec.encode(controller.status(), Encoding.JSON));
    for (SlotPlan plan : controller.modem().plans()) {
      assertThat(plan.bursts()).hasSizeLessThanOrEqualTo(ControllerBench.SCENARIO.run().nSic());
    }
    return controller;
  }
}
