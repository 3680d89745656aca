package evenpass.agent.queue;

import java.util.Comparator;

/** What is kept in memory about a waiting message. Its order is the order of sending. */
public record QueuedMessage(long queueId, long number, int length, boolean isUrgent, long expiresMs)
    implements Comparable<QueuedMessage> {
  private static final Comparator<QueuedMessage> ORDER =
      Comparator.comparing((QueuedMessage message) -> !message.isUrgent())
          .thenComparingLong(QueuedMessage::expiresMs)
          .thenComparingLong(QueuedMessage::number)
          .thenComparingLong(QueuedMessage::queueId);

  public MessageId id() {
    return new MessageId(queueId, number);
  }

  QueuedMessage postponedBy(long ms) {
    return new QueuedMessage(
        queueId, number, length, isUrgent, Math.min(expiresMs, NewMessage.NEVER - ms) + ms);
  }

  @Override
  public int compareTo(QueuedMessage other) {
    return ORDER.compare(this, other);
  }
}
