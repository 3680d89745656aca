package evenpass.simulator.air;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.time.RunClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RadioLinkCheckTest {
  private final RunClock clock = new RunClock(() -> Instant.EPOCH, 250);
  private SimulatedReceiver receiver;
  private RadioLinkCheck check;

  @BeforeEach
  void listen(@TempDir Path folder) throws IOException {
    Scenario scenario =
        Tools.scenario(
            folder,
            """
            slot_ms: 250
            guard_ms: 10
            terminals: {grid: 1}
            control: {link: radio, downlink_bps: 8000}
            """);
    clock.begin(0);
    receiver = new SimulatedReceiver(TestRuns.setup(scenario), 0);
    check = new RadioLinkCheck(scenario, clock, receiver);
  }

  @Test
  void catchesABurstThatLeavesItsGuardOrItsChannel() {
    check.checkBurst(1, burst(261_000, 100_000));
    check.checkBurst(1, burst(261_001, 0));
    check.checkBurst(1, burst(255_000, 100_001));

    assertThat(receiver.examples())
        .containsExactly(
            "slot 1: t000 sent too early or too late for its slot",
            "slot 1: t000 allowed for the wrong Doppler shift");
  }

  @Test
  void catchesADownlinkThatExceedsItsRateAndASlotThatIsOpenedTooEarly() {
    LongStream.of(0, 100, 199)
        .forEach(startMs -> check.checkPacket(new SentPacket(0, startMs, new byte[100])));
    LongStream.of(12, 13)
        .forEach(
            slot ->
                check.checkOpening(
                    new OpenSlot(slot, Instant.ofEpochMilli(250 * slot), List.of())));

    assertThat(receiver.examples())
        .containsExactly(
            "slot 0: a packet began on the downlink before the last had ended",
            "slot 13: a slot was opened over 3 s ahead");
  }

  private static RadioEvent.Sent burst(long startUs, int dopplerHz) {
    return new RadioEvent.Sent(new Transmission(0, 30, 100, 0, dopplerHz), startUs, 240_000);
  }
}
