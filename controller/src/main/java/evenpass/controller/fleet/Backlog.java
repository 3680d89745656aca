package evenpass.controller.fleet;

import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;

/**
 * What a terminal has waiting.
 *
 * @param bits what one burst would need to carry all of it, which is infinite if there is always
 *     more
 * @param overheadBits what each burst spends on framing, which is 0 without a message queue
 * @param urgentBits the part that should go at once
 */
public record Backlog(double bits, int overheadBits, double urgentBits) {
  public static final Backlog EMPTY = of(0);
  public static final Backlog ENDLESS = of(Double.POSITIVE_INFINITY);

  /** Returns the backlog of a terminal that has no message queue. */
  public static Backlog of(double bits) {
    return new Backlog(bits, 0, 0);
  }

  /** Reads a status. A queue with a message that expires within this time is urgent as a whole. */
  public static Backlog reportedIn(ExtendedStatus extended, double urgentWithinS) {
    Long reported = extended.status().backlogBits();
    double bits = reported == null ? Double.POSITIVE_INFINITY : reported.doubleValue();
    QueueStatus queue = extended.queue();
    if (queue == null) {
      return of(bits);
    }
    // The status doesn't say where in the queue the message that expires is.
    boolean expiring = queue.expiresInS() != null && queue.expiresInS() <= urgentWithinS;
    return new Backlog(
        bits, queue.overheadBits(), expiring ? bits : Math.min(bits, (double) queue.urgentBits()));
  }

  /** Tells whether it consists of messages, and not of a radio's own data. */
  public boolean isMessages() {
    return overheadBits > 0;
  }

  /** Returns the smallest payload that delivers any of it. */
  public long leastUsefulBits() {
    return (long) Math.max(1, Math.min(bits, isMessages() ? overheadBits + Byte.SIZE : 1));
  }

  /**
   * Returns what is left after a burst. Messages go in whole bytes, and the rest needs its own
   * framing.
   */
  Backlog after(long payloadBits) {
    long sentBits =
        isMessages()
            ? Math.max(0, payloadBits - payloadBits % Byte.SIZE - overheadBits)
            : payloadBits;
    return new Backlog(
        payloadBits >= bits ? 0 : bits - (double) sentBits,
        overheadBits,
        payloadBits >= urgentBits ? 0 : urgentBits - (double) sentBits);
  }
}
