package evenpass.simulator.aloha;

import static evenpass.simulator.result.MessageArrivals.NEVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.Decoder;
import evenpass.simulator.aloha.AlohaReceiver.HeardCopy;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlohaReceiverTest {
  private static final int FRAME_SLOTS = 200;

  /** In the default slot it is 3 bit/s/Hz, which needs 8.5 dB. So no two equal bursts decode. */
  private static final Decoder.Signal FAST = new Decoder.Signal(20, 1_500_000, 0);

  private static final Decoder.Signal SLOW = new Decoder.Signal(20, 100, 0);

  private final AlohaPacket a = new AlohaPacket(0, 1);
  private final AlohaPacket b = new AlohaPacket(1, 1);
  private final AlohaPacket c = new AlohaPacket(2, 1);

  @TempDir Path folder;

  /**
   * The shares were computed apart from this code, from 40,000 frames each on a collision channel.
   * Each tolerance is about three standard deviations of a run of this length.
   */
  @ParameterizedTest
  @CsvSource({
    "2,         0.3, 0.0066,  4000, 12",
    "2,         0.5, 0.037,   2000, 10",
    "3,         0.6, 0.00013, 10000, 50",
    "3,         0.7, 0.0035,  8000, 35",
    "3,         0.8, 0.26,    2000, 8",
    "irregular, 0.7, 0.0091,  3000, 15",
    "irregular, 0.8, 0.040,   3000, 20"
  })
  @Tag("slow")
  void onACollisionChannelItLosesTheReferenceShare(
      String copies, double load, double share, int frames, double tolerancePercent)
      throws IOException {
    Scenario scenario = Tools.scenario(folder, "n_sic: 1");
    SplittableRandom random = new SplittableRandom(1);
    int senders = (int) Math.round(load * FRAME_SLOTS);
    long lost = 0;
    for (int frame = 0; frame < frames; frame++) {
      List<AlohaPacket> packets =
          Stream.generate(() -> new AlohaPacket(0, 1)).limit(senders).toList();
      List<List<HeardCopy>> slots =
          Stream.<List<HeardCopy>>generate(ArrayList::new).limit(FRAME_SLOTS).toList();
      for (AlohaPacket packet : packets) {
        int count =
            copies.equals("irregular") ? irregular(random.nextDouble()) : Integer.parseInt(copies);
        for (int slot : AlohaSender.drawSlots(count, FRAME_SLOTS, random)) {
          slots.get(slot).add(new HeardCopy(packet, FAST));
        }
      }
      AlohaReceiver receiver = new AlohaReceiver(scenario, true);
      slots.forEach(slot -> receiver.receive(slot, 0));
      lost += packets.stream().filter(packet -> packet.arrivedMs == NEVER).count();
    }
    assertThat((double) lost / senders / frames)
        .isCloseTo(share, withinPercentage(tolerancePercent));
  }

  @Test
  void aPacketThatACancellationFreesArrivesOnlyWhenTheCancelledOneWasDecoded() throws IOException {
    receive("n_sic: 1", true, FAST, List.of(List.of(a, b), List.of(b, c), List.of(c)));
    assertThat(List.of(a, b, c)).allMatch(packet -> packet.arrivedMs == 3);
  }

  @Test
  void aCopyOfAPacketThatHasArrivedIsCancelledAtOnce() throws IOException {
    receive("n_sic: 1", true, FAST, List.of(List.of(a), List.of(a, b)));
    assertThat(List.of(a.arrivedMs, b.arrivedMs)).containsExactly(1L, 2L);
  }

  @Test
  void plainAlohaCancelsNothingFromOtherSlots() throws IOException {
    receive("n_sic: 4", false, FAST, List.of(List.of(a, b), List.of(a), List.of(a, c)));
    assertThat(List.of(a.arrivedMs, b.arrivedMs, c.arrivedMs)).containsExactly(2L, NEVER, NEVER);
  }

  @ParameterizedTest
  @CsvSource({"0.12, true", "0.14, false"})
  void aCancelledCopyLeavesItsResidual(double residual, boolean arrives) throws IOException {
    // The burst needs a ratio of 7, and has 100 over 1 + 100 times the residual.
    receive(
        "receiver: {residual: " + residual + "}", true, FAST, List.of(List.of(a, b), List.of(a)));
    assertThat(b.arrivedMs != NEVER).isEqualTo(arrives);
  }

  @Test
  void aSlotThatIsTriedAgainStillGivesNoMoreThanNSicPackets() throws IOException {
    receive("n_sic: 1", true, SLOW, List.of(List.of(a, b, c), List.of(b)));
    assertThat(List.of(a.arrivedMs, b.arrivedMs, c.arrivedMs)).containsExactly(1L, 2L, NEVER);
  }

  /** The slots end at 1, 2, 3 and so on. */
  private void receive(
      String yaml, boolean cancelsCopies, Decoder.Signal signal, List<List<AlohaPacket>> slots)
      throws IOException {
    AlohaReceiver receiver = new AlohaReceiver(Tools.scenario(folder, yaml), cancelsCopies);
    for (int i = 0; i < slots.size(); i++) {
      receiver.receive(
          slots.get(i).stream().map(own -> new HeardCopy(own, signal)).toList(), i + 1L);
    }
  }

  /** Returns 2, 3 or 8 copies, with the chances 0.5, 0.28 and 0.22. */
  private static int irregular(double chance) {
    return chance < 0.5 ? 2 : chance < 0.78 ? 3 : 8;
  }
}
