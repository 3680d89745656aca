package evenpass.simulator.fleet;

import evenpass.agent.link.ControllerLink;
import evenpass.common.net.PacketCounter;
import evenpass.common.net.PacketOverhead;
import evenpass.common.time.Loop;
import evenpass.common.wire.ControlRates;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RandomStream;
import java.io.IOException;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/**
 * Loses and delays an agent's messages, whichever transport carries them. Each takes the time that
 * its size needs at the link's rate, after those before it.
 */
public final class FaultyLink implements ControllerLink {
  private final ControllerLink link;
  private final Field.ControlLink faults;
  private final Loop loop;
  private final BooleanSupplier inView;
  private final RandomGenerator upRandom;
  private final RandomGenerator downRandom;
  private final ControlRates rates;
  private final PacketCounter counter;
  private final Runnable onOverflow;
  private final PacketQueue up = new PacketQueue();
  private final PacketQueue down = new PacketQueue();
  private long statuses;

  /**
   * A status that is lost never reaches the link, so the counter is told of it here.
   *
   * @param onOverflow is told of each message that is dropped because the link is too slow
   */
  public FaultyLink(
      ControllerLink link,
      Field.ControlLink faults,
      ControlRates rates,
      Loop loop,
      BooleanSupplier inView,
      Function<RandomStream, RandomGenerator> random,
      PacketCounter counter,
      Runnable onOverflow) {
    this.rates = rates;
    this.counter = counter;
    this.onOverflow = onOverflow;
    this.link = link;
    this.faults = faults;
    this.loop = loop;
    this.inView = inView;
    upRandom = random.apply(RandomStream.UPLINK);
    downRandom = random.apply(RandomStream.DOWNLINK);
  }

  @Override
  public void open(Listener listener) throws IOException {
    link.open(
        new Listener() {
          @Override
          public void onGrants(byte[] message) {
            carryDown(overhead().grantsBytes() + message.length, () -> listener.onGrants(message));
          }

          @Override
          public void onReply(byte[] message) {
            carryDown(overhead().replyBytes() + message.length, () -> listener.onReply(message));
          }

          @Override
          public void onConnected() {
            listener.onConnected();
          }
        });
  }

  @Override
  public void send(byte[] status) {
    statuses++;
    int bytes = overhead().statusBytes() + status.length;
    OptionalLong sentInMs = up.add(rates.uplinkMs(bytes), loop.steadyMs());
    if (sentInMs.isEmpty()) {
      onOverflow.run();
    } else if (!carry(upRandom, sentInMs.getAsLong(), () -> link.send(status))) {
      counter.sent(bytes);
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
        .ifPresentOrElse(sentInMs -> carry(downRandom, sentInMs, delivery), onOverflow);
  }

  /** Returns whether the message gets through. */
  private boolean carry(RandomGenerator random, long sentInMs, Runnable delivery) {
    if ((faults.inViewOnly() && !inView.getAsBoolean()) || random.nextDouble() < faults.loss()) {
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
