package evenpass.agent.link;

import evenpass.common.net.PacketOverhead;
import java.io.IOException;
import java.util.function.Consumer;

/** An agent's way to its controller. It may lose, repeat, delay or reorder any message. */
public interface ControllerLink extends AutoCloseable {
  /**
   * Takes what arrives, on any thread.
   *
   * @param onConnected runs when the link has just come up, so that a status will get through
   */
  record Listener(Consumer<byte[]> onGrants, Consumer<byte[]> onReply, Runnable onConnected) {}

  /** Makes the link usable, whether or not the controller can be reached yet. */
  void open(Listener listener) throws IOException;

  /** Sends a status without waiting. A link that is down tries to connect again. */
  void send(byte[] status);

  /** Says which satellite the next statuses are for: its catalogue number, or 0 for any. */
  default void address(int satellite) {}

  /** Sends the least that keeps a NAT's mapping for the way back, if the transport needs that. */
  default void keepAlive() {}

  /** Returns what the transport adds to each message, on which the time that it takes depends. */
  default PacketOverhead overhead() {
    return PacketOverhead.NONE;
  }

  /** Closes the socket once the last status has left. The next status opens another. */
  default void pause() {}

  /** Returns the longest that a handshake can hold up the first status after a pause. */
  default int connectMs() {
    return 0;
  }

  @Override
  void close();
}
