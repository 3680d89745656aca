package evenpass.simulator.field;

import java.util.BitSet;

/**
 * The messages that the terminals' applications make.
 *
 * @param expireS how long a message is worth sending, which is infinite unless stated
 * @param isAligned whether all terminals make theirs at the same moments
 */
public record MessageTraffic(
    int bytes,
    double everyS,
    double expireS,
    BitSet terminals,
    boolean isUrgent,
    boolean isAligned) {
  /** Returns the same traffic with this many times as many messages. */
  public MessageTraffic times(double load) {
    return new MessageTraffic(bytes, everyS / load, expireS, terminals, isUrgent, isAligned);
  }

  /** Returns when a message that is made at this time expires, or the largest time if never. */
  public long expiryMs(long createdMs) {
    return Double.isFinite(expireS) ? createdMs + Math.round(expireS * 1000) : Long.MAX_VALUE;
  }
}
