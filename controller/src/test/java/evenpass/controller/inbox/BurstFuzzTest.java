package evenpass.controller.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.Fragment;
import evenpass.common.message.Encoding;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.WireCodec;
import evenpass.controller.receiver.Outcome;
import evenpass.virtualtime.VirtualLoop;
import java.io.File;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever bursts arrive, a message is stored at most once, is made of bytes that were sent, and is
 * acknowledged only then.
 */
public class BurstFuzzTest {
  /**
   * Each burst of the input comes after two bytes: the agent's lowest number, and the burst's
   * length.
   */
  public static void fuzzerTestOneInput(byte[] input) throws MalformedMessageException {
    Map<Long, byte[]> stored = new HashMap<>();
    Inbox inbox =
        new FakeInbox(message -> assertThat(stored.put(message.number(), message.data())).isNull());
    MessageIntake intake =
        new MessageIntake(inbox, null, new VirtualLoop(Instant.EPOCH), Runnable::run);
    List<Fragment> sent = new ArrayList<>();
    long givenUpBelow = 0;
    ByteBuffer in = ByteBuffer.wrap(input);
    for (long slot = 1; in.remaining() > 2; slot++) {
      QueueStatus queue = new QueueStatus(7, Byte.toUnsignedInt(in.get()), 96, 0, null, false);
      givenUpBelow = Math.max(givenUpBelow, queue.lowestNumber());
      byte[] burst = new byte[Math.min(Math.max(1, Byte.toUnsignedInt(in.get())), in.remaining())];
      in.get(burst);
      sent.addAll(fragments(burst));
      intake.expect("a", queue, slot, 50);
      intake.take(new Outcome(slot, "a", true, OptionalDouble.empty()), burst);

      Receipt receipt = intake.receipt("a", queue);
      for (Receipt.NumberRange range : receipt.stored()) {
        for (long number = Math.max(givenUpBelow, range.first());
            number < range.first() + range.count();
            number++) {
          assertThat(stored).containsKey(number);
        }
      }
      ExtendedReply reply =
          new ExtendedReply(new Reply("0", 1, 0, 0, Reply.Verdict.ACCEPTED)).withReceipt(receipt);
      assertThat(WireCodec.decodeReply(WireCodec.encode(reply, Encoding.CBOR))).isEqualTo(reply);
    }
    stored.forEach(
        (number, data) ->
            assertMadeOf(data, sent.stream().filter(f -> f.number() == number).toList()));
  }

  static List<File> inputs() {
    return List.of(new File("src/test/resources/fuzz/burst").listFiles());
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws Exception {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  private static List<Fragment> fragments(byte[] burst) {
    try {
      return new BurstFormat(7, BurstCheck.NONE).read(burst, 0);
    } catch (MalformedMessageException refused) {
      return List.of();
    }
  }

  private static void assertMadeOf(byte[] message, List<Fragment> fragments) {
    assertThat(fragments)
        .anyMatch(fragment -> fragment.isLast() && fragment.end() == message.length);
    BitSet found = new BitSet();
    for (Fragment fragment : fragments) {
      for (int at = fragment.offset(); at < Math.min(fragment.end(), message.length); at++) {
        found.set(at, found.get(at) || message[at] == fragment.data()[at - fragment.offset()]);
      }
    }
    assertThat(found.cardinality()).isEqualTo(message.length);
  }
}
