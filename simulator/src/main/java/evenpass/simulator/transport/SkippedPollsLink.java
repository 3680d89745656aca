package evenpass.simulator.transport;

import evenpass.agent.link.ControllerLink;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.PacketOverhead;
import evenpass.simulator.field.ActivityMeter;
import evenpass.simulator.field.Field;
import java.io.IOException;

/**
 * The virtual link of an agent that never sleeps. It has the polls counted that time jumps over.
 */
public final class SkippedPollsLink implements ControllerLink {
  /** An agent shortens each wait between statuses at random, by up to a quarter. */
  private static final double MEAN_SHARE_OF_A_WAIT = 0.875;

  /** It repeats a status that has no reply after this long, until this many in a row have none. */
  private static final int RETRY_MS = 1000;

  private static final int QUICK_TRIES = 8;

  private final ControllerLink link;
  private final ActivityMeter meter;
  private final double arrivingShare;
  private final double meanIntervalS;
  private double lastStatusS;
  private int replyBytes;

  public SkippedPollsLink(ControllerLink link, Field.ControlLink faults, ActivityMeter meter) {
    this.link = link;
    this.meter = meter;
    // Time jumps only while nobody is in view.
    arrivingShare = faults.inViewOnly() ? 0 : 1 - faults.loss();
    double unanswered = 1 - arrivingShare * arrivingShare;
    double retries = unanswered - StrictMath.pow(unanswered, QUICK_TRIES);
    meanIntervalS =
        MEAN_SHARE_OF_A_WAIT
            * (retries * RETRY_MS + (1 - retries) * TerminalStatus.DEFAULT_INTERVAL_MS)
            / 1000;
  }

  @Override
  public void open(Listener listener) throws IOException {
    link.open(
        new Listener() {
          @Override
          public void onGrants(byte[] message) {
            listener.onGrants(message);
          }

          @Override
          public void onReply(byte[] message) {
            replyBytes = overhead().replyBytes() + message.length;
            listener.onReply(message);
          }

          @Override
          public void onConnected() {
            listener.onConnected();
          }
        });
  }

  /** The agent is never silent for longer than its interval, unless time has jumped. */
  @Override
  public void send(byte[] status) {
    double nowS = meter.onS();
    double silentS = nowS - lastStatusS;
    lastStatusS = nowS;
    if (silentS * 1000 > 2 * TerminalStatus.DEFAULT_INTERVAL_MS) {
      double skipped = silentS / meanIntervalS - 1;
      meter.addSkipped(
          skipped * (overhead().statusBytes() + status.length),
          skipped * arrivingShare * replyBytes);
    }
    link.send(status);
  }

  @Override
  public PacketOverhead overhead() {
    return link.overhead();
  }

  @Override
  public void close() {
    link.close();
  }

  @Override
  public String toString() {
    return link.toString();
  }
}
