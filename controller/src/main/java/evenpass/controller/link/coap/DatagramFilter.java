package evenpass.controller.link.coap;

import evenpass.common.error.WarningLog;
import evenpass.controller.link.RateLimiter;
import java.net.DatagramPacket;
import java.net.SocketAddress;
import java.util.concurrent.Executor;

/** Decides which datagrams are worth reading, before any work is queued for them. */
final class DatagramFilter {
  private static final int MAX_WAITING = 10_000;

  private final RateLimiter limiter = new RateLimiter(System::nanoTime);
  private final QueueLimit queueLimit;
  private final WarningLog warnings;

  DatagramFilter(Executor protocol, WarningLog warnings) {
    queueLimit = new QueueLimit(protocol, MAX_WAITING);
    this.warnings = warnings;
  }

  boolean admits(DatagramPacket datagram) {
    SocketAddress sender = datagram.getSocketAddress();
    if (!limiter.admits(sender)) {
      warnings.warnAbout(
          sender.toString(), "dropped a datagram from an address that sends too many", "");
      return false;
    }
    if (!queueLimit.admits()) {
      warnings.warn("dropped a datagram", MAX_WAITING + " are waiting already");
      return false;
    }
    return true;
  }
}
