package evenpass.simulator.fleet;

import evenpass.agent.link.ControllerLink;
import evenpass.common.net.PacketOverhead;
import evenpass.common.time.Loop;
import evenpass.common.wire.ControlRates;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.transport.Network;
import evenpass.simulator.transport.VirtualNetwork;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Loses and delays an agent's messages, whichever transport carries them. Each takes the time that
 * its size needs at the link's rate, after those before it.
 */
final class FaultyLink implements ControllerLink {
  private final ControllerLink link;
  private final SimulatedTerminal terminal;
  private final Field.ControlLink faults;
  private final ControlRates rates;
  private final Loop loop;
  private final RandomGenerator upRandom;
  private final RandomGenerator downRandom;
  private final @Nullable SkippedPolls skippedPolls;
  private final PacketQueue up = new PacketQueue();
  private final PacketQueue down = new PacketQueue();
  private long statuses;

  /** The occasion makes the losses differ from those of the terminal's earlier agents. */
  FaultyLink(
      SimulatedTerminal terminal,
      SimulatedTerminal.FleetParts shared,
      Network network,
      int occasion)
      throws IOException {
    this.terminal = terminal;
    link = network.agentLink(terminal.entry().id(), terminal.meter());
    faults = shared.setup().field().controlLink();
    rates = shared.setup().scenario().consumption().controlRates();
    loop = terminal.loop();
    upRandom = terminal.random(RandomStream.UPLINK, occasion);
    downRandom = terminal.random(RandomStream.DOWNLINK, occasion);
    boolean skipsGaps = network instanceof VirtualNetwork && !terminal.entry().sleeps();
    skippedPolls = skipsGaps ? new SkippedPolls(faults, terminal.meter()) : null;
  }

  @Override
  public void open(Listener listener) throws IOException {
    link.open(
        new Listener(
            message -> carryGrants(message, listener),
            message -> carryReply(message, listener),
            listener.onConnected()));
  }

  private void carryGrants(byte[] message, Listener listener) {
    carryDown(overhead().grantsBytes() + message.length, () -> listener.onGrants().accept(message));
  }

  private void carryReply(byte[] message, Listener listener) {
    int bytes = overhead().replyBytes() + message.length;
    carryDown(
        bytes,
        () -> {
          if (skippedPolls != null) {
            skippedPolls.onReply(bytes);
          }
          listener.onReply().accept(message);
        });
  }

  @Override
  public void send(byte[] status) {
    statuses++;
    int bytes = overhead().statusBytes() + status.length;
    if (skippedPolls != null) {
      skippedPolls.onStatus(bytes);
    }
    OptionalLong sentInMs = up.add(rates.uplinkMs(bytes), loop.steadyMs());
    if (sentInMs.isEmpty()) {
      terminal.warnOfSlowLink();
    } else if (!carry(upRandom, sentInMs.getAsLong(), () -> link.send(status))) {
      terminal.meter().sent(bytes); // It was lost before the link could count it.
    }
  }

  @Override
  public void keepAlive() {
    link.keepAlive();
  }

  @Override
  public PacketOverhead overhead() {
    return link.overhead();
  }

  /**
   * The statuses that are still being delayed go first, unless the agent has sent another by then.
   */
  @Override
  public void pause() {
    long statusesBefore = statuses;
    loop.after(
        up.busyMs(loop.steadyMs()) + faults.delayMs() + faults.jitterMs(),
        () -> {
          if (statuses == statusesBefore) {
            link.pause();
          }
        });
  }

  @Override
  public void address(int satellite) {
    link.address(satellite);
  }

  @Override
  public int connectMs() {
    return link.connectMs();
  }

  @Override
  public void close() {
    link.close();
  }

  @Override
  public String toString() {
    return link.toString();
  }

  private void carryDown(int bytes, Runnable delivery) {
    down.add(rates.downlinkMs(bytes), loop.steadyMs())
        .ifPresentOrElse(
            sentInMs -> carry(downRandom, sentInMs, delivery), terminal::warnOfSlowLink);
  }

  /** Returns whether the message gets through. */
  private boolean carry(RandomGenerator random, long sentInMs, Runnable delivery) {
    if ((faults.inViewOnly() && !terminal.isInView()) || random.nextDouble() < faults.loss()) {
      return false;
    }
    long delayMs = sentInMs + faults.delayMs() + random.nextInt(faults.jitterMs() + 1);
    if (delayMs == 0) {
      delivery.run();
    } else {
      loop.after(delayMs, delivery);
    }
    return true;
  }
}
