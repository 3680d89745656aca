package evenpass.agent.queue;

import evenpass.common.burst.BurstFormat;
import evenpass.common.error.BadInputException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A message on its way into the queue.
 *
 * @param expiresMs the time of day from which it is no longer sent, or {@link #NEVER}
 * @param source the file in the outbox that it was read from, if any
 */
public record NewMessage(
    byte[] data, boolean isUrgent, long expiresMs, @Nullable OutboxFile source) {
  public static final long NEVER = Long.MAX_VALUE;

  /** A clock that shows an earlier time has not been set since it lost power. */
  private static final long EARLIEST_MS = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

  public NewMessage {
    if (data.length > BurstFormat.MAX_MESSAGE_BYTES) {
      throw new BadInputException(
          "a message may have %s bytes, but this has %s"
              .formatted(BurstFormat.MAX_MESSAGE_BYTES, data.length));
    }
  }

  public NewMessage(byte[] data, boolean isUrgent, long expiresMs) {
    this(data, isUrgent, expiresMs, null);
  }

  /** Tells whether a time can be right. A message from an unset clock never expires. */
  static boolean isFromSetClock(long wallMs) {
    return wallMs >= EARLIEST_MS;
  }

  public QueuedMessage queuedAs(MessageId id) {
    return new QueuedMessage(id.queueId(), id.number(), data.length, isUrgent, expiresMs);
  }
}
