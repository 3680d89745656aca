package evenpass.simulator.endtoend.links;

import evenpass.common.time.Daemons;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands between agents and their server on loopback, and does what a bad network would. */
abstract class Relay implements AutoCloseable {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ScheduledExecutorService timer =
      new ScheduledThreadPoolExecutor(
          1, Daemons.named("relay-timer"), new ThreadPoolExecutor.DiscardPolicy());
  private volatile LinkFaults up = LinkFaults.CLEAR;
  private volatile LinkFaults down = LinkFaults.CLEAR;

  private final AtomicInteger sentByAgents = new AtomicInteger();

  interface Io {
    void run() throws IOException;
  }

  /** Returns what agents are given in place of the server's URL. */
  abstract String url();

  /** Gives every agent a new address, without a word to the agent. */
  abstract void changeAddresses();

  /** Sets the weather on the way to the server, and on the way back. */
  final void set(LinkFaults toServer, LinkFaults toAgents) {
    up = toServer;
    down = toAgents;
  }

  /** Returns how many messages agents have sent, of any kind. */
  final int sentByAgents() {
    return sentByAgents.get();
  }

  /** Counts a message, and returns the weather that it meets. */
  final LinkFaults weather(boolean toServer) {
    if (toServer) {
      sentByAgents.incrementAndGet();
    }
    return toServer ? up : down;
  }

  final void carry(LinkFaults weather, Io delivery) {
    weather.carry(() -> quietly(delivery), timer);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  static void spawn(Io work) {
    Daemons.named("relay").newThread(() -> quietly(work)).start();
  }

  static void quietly(Io work) {
    try {
      work.run();
    } catch (IOException closed) {
      // What was on its way is lost, as it would be in a real network.
    }
  }
}
