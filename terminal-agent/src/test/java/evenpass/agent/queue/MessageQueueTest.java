package evenpass.agent.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import evenpass.common.burst.BurstFormat;
import evenpass.common.error.BadInputException;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MessageQueueTest {
  private static final long NEVER = NewMessage.NEVER;

  private final MessageStore store = mock(MessageStore.class);

  @BeforeEach
  void startEmpty() throws IOException {
    when(store.load()).thenReturn(new MessageStore.Contents(7, List.of()));
  }

  @Test
  void sendsTheUrgentFirstThenThoseThatExpireSoonestThenTheOldest() throws IOException {
    MessageQueue queue = new MessageQueue(store, 1000);
    queue.add(
        List.of(
            message(1, false, NEVER),
            message(1, false, 900),
            message(1, true, NEVER),
            message(1, false, 800),
            message(1, false, NEVER)));
    assertThat(queue.messages()).map(QueuedMessage::number).containsExactly(2L, 3L, 1L, 0L, 4L);
  }

  @Test
  void aFullQueueDropsNothingAndKeepsItsLastTenthForUrgentMessages() throws IOException {
    MessageQueue queue = new MessageQueue(store, 1000);
    assertThat(queue.add(Collections.nCopies(20, message(100, false, NEVER)))).isEqualTo(9);
    assertThat(queue.add(Collections.nCopies(20, message(100, true, NEVER)))).isOne();
    assertThat(queue.messages()).hasSize(10);

    queue.removeIf(message -> message.number() < 2);
    assertThat(queue.add(Collections.nCopies(20, message(100, false, NEVER)))).isOne();
  }

  @Test
  void holdsAtMostTenThousandMessagesHoweverShort() throws IOException {
    MessageQueue queue = new MessageQueue(store, 1000);
    assertThat(queue.add(Collections.nCopies(20_000, message(0, false, NEVER)))).isEqualTo(9000);
    assertThat(queue.add(Collections.nCopies(20_000, message(0, true, NEVER)))).isEqualTo(1000);
  }

  @Test
  void anEmptyQueueTakesAMessageAboveItsLimit() throws IOException {
    assertThat(
            new MessageQueue(store, 1000)
                .add(Collections.nCopies(2, message(BurstFormat.MAX_MESSAGE_BYTES, false, NEVER))))
        .isOne();
  }

  @Test
  void aMessageThatIsOvertakenTooOftenClosesTheQueueUntilItIsSent() throws IOException {
    MessageQueue queue = new MessageQueue(store, 1000);
    queue.add(List.of(message(0, false, NEVER)));
    int overtaking = 0;
    for (int added;
        (added = queue.add(Collections.nCopies(5000, message(0, true, NEVER)))) > 0;
        overtaking += added) {
      queue.removeIf(QueuedMessage::isUrgent);
    }
    assertThat(overtaking).isEqualTo(BurstFormat.NUMBER_WINDOW - 1);
  }

  @Test
  void dropsOnlyWhatHasExpired() throws IOException {
    MessageQueue queue = new MessageQueue(store, 1000);
    queue.add(List.of(message(1, true, 500), message(1, false, 501)));
    assertThat(queue.removeExpired(500)).isOne();
    assertThat(queue.messages()).map(QueuedMessage::expiresMs).containsExactly(501L);
    verify(store).remove(List.of(new MessageId(7, 0)));
  }

  @Test
  void refusesAMessageAboveTheLimit() {
    assertThatThrownBy(() -> message(65_537, false, NEVER))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("65536");
  }

  private static NewMessage message(int length, boolean isUrgent, long expiresMs) {
    return new NewMessage(new byte[length], isUrgent, expiresMs);
  }
}
