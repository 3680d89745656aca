package evenpass.controller.link.coap;

import evenpass.common.error.WarningLog;
import evenpass.controller.link.RateLimiter;
import java.net.DatagramPacket;
import java.net.SocketAddress;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;

/** Decides which datagrams are worth reading, before any work is queued for them. */
final class DatagramFilter {
  /** Californium needs a scheduled executor, whose own queue has no bound. */
  static final int MAX_WAITING = 10_000;

  private final RateLimiter limiter = new RateLimiter(System::nanoTime);
  private final Semaphore places = new Semaphore(MAX_WAITING);
  private final Executor protocol;
  private final WarningLog warnings;

  /** The executor must run its tasks in order. */
  DatagramFilter(Executor protocol, WarningLog warnings) {
    this.protocol = protocol;
    this.warnings = warnings;
  }

  boolean admits(DatagramPacket datagram) {
    SocketAddress sender = datagram.getSocketAddress();
    if (!limiter.admits(sender)) {
      warnings.warnAbout(
          sender.toString(), "dropped a datagram from an address that sends too many", "");
      return false;
    }
    if (!places.tryAcquire()) {
      warnings.warn("dropped a datagram", MAX_WAITING + " are waiting already");
      return false;
    }
    // The place is free again when this datagram's turn comes.
    protocol.execute(places::release);
    return true;
  }
}
