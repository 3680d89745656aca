package evenpass.agent.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.error.WarningLog;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.Receipt;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageSenderTest {
  private static final int SLOT_MS = 50;

  private final WarningLog warnings = new WarningLog(warning -> {});
  @TempDir private Path folder;
  private MessageQueue queue;
  private MessageSender sender;

  @BeforeEach
  void restart() throws IOException {
    MessageStore store =
        new FolderStore(folder, new Outbox(folder, warnings), Runnable::run, () -> {}, warnings);
    queue = new MessageQueue(store, 1 << 20);
    sender = new MessageSender(queue, null, warnings);
  }

  @Test
  void aBurstOfTheBacklogsSizeCarriesAllOfIt() throws Exception {
    add("one", "", "three");
    assertThat(sender.backlogBits()).isEqualTo(8 * (12 + 4 + 3 + 4 + 1 + 4 + 5));
    assertThat(pack(1, (int) sender.backlogBits() / 8))
        .containsExactly("0@0:one.", "1@0:.", "2@0:three.");
    assertThat(sender.backlogBits()).isZero();
  }

  @Test
  void sendsAgainOnlyTheBytesThatAReceiptLacks() throws Exception {
    add("abcdefghi");
    assertThat(pack(1, 19)).containsExactly("0@0:abc");
    assertThat(pack(2, 19)).containsExactly("0@3:def");
    assertThat(pack(3, 19)).containsExactly("0@6:ghi.");

    sender.take(new Receipt(2, List.of(), List.of(new Receipt.Part(0, 0, 3))));
    assertThat(pack(4, 100)).containsExactly("0@3:def");
    assertThat(queue.messages()).hasSize(1);
    sender.take(stored(0, 1));
    assertThat(queue.messages()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"5049, false", "5050, true", "-3000, false", "-3600000, true"})
  void aBurstWithNoReceiptIsLostAfterFiveSecondsOrWhenTheClockStepsBack(
      long sinceSlotMs, boolean isLost) throws Exception {
    add("a");
    pack(100_000, 100);
    sender.giveUpOnOverdueBursts(100_000 * SLOT_MS + sinceSlotMs);
    assertThat(sender.backlogBits() > 0).isEqualTo(isLost);
  }

  @Test
  void startsOverForAControllerThatHoldsNothing() throws Exception {
    add("abcdef");
    pack(1, 19);
    sender.take(new Receipt(1, List.of(), List.of(new Receipt.Part(0, 0, 3))));
    sender.startOver();
    assertThat(pack(2, 100)).containsExactly("0@0:abcdef.");
  }

  @Test
  void aMessageThatWasNeverSentIsNotAcknowledged() throws Exception {
    add("a");
    sender.take(stored(0, 40_000));
    assertThat(pack(1, 100)).containsExactly("0@0:a.");
  }

  @Test
  void theMessagesOfEachStartKeepTheirQueueIdAndTakeTurnsOldestFirst() throws Exception {
    add("old");
    long oldId = queue.id();
    restart();
    add("new");
    assertThat(sender.changeTurnIfDue()).isFalse();
    assertThat(sender.status(0).id()).isEqualTo(oldId);
    assertThat(sender.turnBacklogBits()).isEqualTo(8 * (12 + 4 + 3));
    assertThat(pack(1, 100)).containsExactly("0@0:old.");

    sender.take(stored(0, 100));
    assertThat(sender.changeTurnIfDue()).isTrue();
    assertThat(sender.status(0).id()).isEqualTo(queue.id()).isNotEqualTo(oldId);
    assertThat(pack(2, 100)).containsExactly("1@0:new.");
  }

  @Test
  void anUrgentMessageTakesTheTurnButUrgentOnesWithoutEndStarveNoOlderOne() throws Exception {
    add("old");
    restart();
    List<String> sent = new ArrayList<>();
    for (int slot = 1; slot <= 20; slot++) {
      queue.add(List.of(new NewMessage(new byte[0], true, NewMessage.NEVER)));
      sender.changeTurnIfDue();
      sent.addAll(pack(slot, 100));
      sender.changeTurnIfDue();
    }
    assertThat(sent.get(0)).isEqualTo("1@0:.");
    assertThat(sent).contains("0@0:old.").last().isEqualTo("20@0:.");
  }

  private void add(String... texts) throws IOException {
    queue.add(
        Stream.of(texts)
            .map(text -> new NewMessage(text.getBytes(UTF_8), false, NewMessage.NEVER))
            .toList());
  }

  /**
   * Describes each fragment by its number, offset and text, with a full stop where its message
   * ends.
   */
  private List<String> pack(long slot, int roomBytes) throws MalformedMessageException {
    byte[] burst = sender.pack(slot, SLOT_MS, roomBytes);
    assertThat(burst.length).isLessThanOrEqualTo(roomBytes);
    return new BurstFormat(sender.status(0).id(), BurstCheck.CHECKSUM)
        .read(burst, slot * SLOT_MS).stream()
            .map(
                f ->
                    f.number()
                        + "@"
                        + f.offset()
                        + ":"
                        + new String(f.data(), UTF_8)
                        + (f.isLast() ? "." : ""))
            .toList();
  }

  private static Receipt stored(long first, long count) {
    return new Receipt(1, List.of(new Receipt.NumberRange(first, count)), List.of());
  }
}
