package evenpass.controller.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.BurstKey;
import evenpass.common.burst.Fragment;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.keys.TestKeys;
import evenpass.controller.receiver.Outcome;
import evenpass.virtualtime.VirtualLoop;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import org.junit.jupiter.api.Test;

class MessageIntakeTest {
  private static final int SLOT_MS = 50;
  private static final QueueStatus QUEUE = new QueueStatus(7, 0, 192, 0, null, false);

  private final FleetKeys keys = TestKeys.of("a", "b");
  private final List<String> stored = new ArrayList<>();
  private final Queue<Runnable> disk = new ArrayDeque<>();
  private final MessageIntake intake =
      new MessageIntake(
          new FakeInbox(message -> stored.add(new String(message.data(), UTF_8))),
          new KeyRing(keys),
          new VirtualLoop(Instant.EPOCH),
          disk::add);

  @Test
  void acknowledgesAMessageOnlyOnceItIsStored() {
    receive(1, burst("a", 1, whole(0)));
    assertThat(intake.receipt("a", QUEUE))
        .isEqualTo(new Receipt(0, List.of(), List.of(new Receipt.Part(0, 0, 2))));
    runTheDisk();
    assertThat(intake.receipt("a", QUEUE))
        .isEqualTo(new Receipt(1, List.of(new Receipt.NumberRange(0, 1)), List.of()));
  }

  @Test
  void storesAMessageOnceWhetherItIsRepeatedBeforeOrAfterwards() {
    receive(1, burst("a", 1, whole(0)));
    receive(2, burst("a", 2, whole(0)));
    runTheDisk();
    receive(3, burst("a", 3, whole(0), whole(1)));
    runTheDisk();
    assertThat(stored).containsExactly("m0", "m1");
  }

  @Test
  void takesNoBurstThatIsReplayedOrSignedByAnotherOrWasNeverGranted() {
    receive(2, burst("a", 1, whole(0)));
    receive(3, burst("b", 3, whole(1)));
    intake.take(decoded(4), burst("a", 4, whole(2)));
    runTheDisk();
    assertThat(stored).isEmpty();
    assertThat(intake.receipt("a", QUEUE)).isEqualTo(new Receipt(3, List.of(), List.of()));
  }

  @Test
  void acknowledgesTheLatestMessageHoweverManyGapsLieBelowIt() {
    for (int slot = 1; slot <= 100; slot++) {
      receive(slot, burst("a", slot, whole(2 * slot)));
      runTheDisk();
    }
    assertThat(intake.receipt("a", QUEUE).acknowledges(200)).isTrue();
    assertThat(intake.receipt("a", QUEUE).acknowledges(80)).isFalse();

    receive(101, burst("a", 101, whole(80)));
    runTheDisk();
    assertThat(intake.receipt("a", QUEUE).acknowledges(80)).isTrue();
  }

  @Test
  void oneBurstWithoutBytesPausesNobodyWhileOthersHaveSome() {
    receive(1, burst("a", 1, whole(0)));
    receive(2, new byte[0]);
    assertThat(intake.isTakingMessages()).isTrue();
  }

  private void receive(long slot, byte[] burst) {
    intake.expect("a", QUEUE, slot, SLOT_MS);
    intake.take(decoded(slot), burst);
  }

  private void runTheDisk() {
    while (!disk.isEmpty()) {
      disk.remove().run();
    }
  }

  private byte[] burst(String signer, long slot, Fragment... fragments) {
    return new BurstFormat(QUEUE.id(), new BurstKey(keys.credential(signer)))
        .write(List.of(fragments), slot * SLOT_MS);
  }

  private static Fragment whole(int number) {
    return new Fragment(number, 0, ("m" + number).getBytes(UTF_8), true);
  }

  private static Outcome decoded(long slot) {
    return new Outcome(slot, "a", true, OptionalDouble.empty());
  }
}
