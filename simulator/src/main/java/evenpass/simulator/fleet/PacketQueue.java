package evenpass.simulator.fleet;

import evenpass.common.net.RoundTrip;
import java.util.OptionalLong;

/** One direction of a terminal's control link, which sends one packet at a time. */
final class PacketQueue {
  /** When the last packet will have left, on the steady clock. */
  private double freeMs = Double.NEGATIVE_INFINITY;

  /**
   * Queues a packet that takes this long to send, and returns how soon it will have left. It is
   * dropped if it would wait for longer than the protocol allows a whole round trip.
   */
  synchronized OptionalLong add(double sendingMs, long nowMs) {
    if (busyMs(nowMs) > RoundTrip.LONGEST_MS) {
      return OptionalLong.empty();
    }
    freeMs = Math.max(freeMs, (double) nowMs) + sendingMs;
    return OptionalLong.of(busyMs(nowMs));
  }

  synchronized long busyMs(long nowMs) {
    return (long) Math.ceil(Math.max(0, freeMs - (double) nowMs));
  }
}
