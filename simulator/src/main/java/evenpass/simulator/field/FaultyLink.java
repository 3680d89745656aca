package evenpass.simulator.field;

import evenpass.agent.gate.ControllerLink;
import evenpass.common.time.Loop;
import java.io.IOException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;

/** Loses and delays an agent's messages, whichever transport carries them. */
public final class FaultyLink implements ControllerLink {
  private final ControllerLink link;
  private final Field.ControlLink faults;
  private final Loop loop;
  private final BooleanSupplier inView;
  private final RandomGenerator upDice;
  private final RandomGenerator downDice;

  public FaultyLink(
      ControllerLink link,
      Field.ControlLink faults,
      Loop loop,
      BooleanSupplier inView,
      Function<Dice, RandomGenerator> dice) {
    this.link = link;
    this.faults = faults;
    this.loop = loop;
    this.inView = inView;
    upDice = dice.apply(Dice.UPLINK);
    downDice = dice.apply(Dice.DOWNLINK);
  }

  @Override
  public void open(Listener listener) throws IOException {
    link.open(
        new Listener() {
          @Override
          public void onGrants(byte[] message) {
            carry(downDice, () -> listener.onGrants(message));
          }

          @Override
          public void onReply(byte[] message) {
            carry(downDice, () -> listener.onReply(message));
          }

          @Override
          public void onConnected() {
            listener.onConnected();
          }
        });
  }

  @Override
  public void send(byte[] status) {
    carry(upDice, () -> link.send(status));
  }

  @Override
  public void close() {
    link.close();
  }

  @Override
  public String toString() {
    return link.toString();
  }

  private void carry(RandomGenerator dice, Runnable delivery) {
    if ((faults.inViewOnly() && !inView.getAsBoolean()) || dice.nextDouble() < faults.loss()) {
      return;
    }
    int delayMs = faults.delayMs() + dice.nextInt(faults.jitterMs() + 1);
    if (delayMs == 0) {
      delivery.run();
    } else {
      loop.after(delayMs, delivery);
    }
  }
}
