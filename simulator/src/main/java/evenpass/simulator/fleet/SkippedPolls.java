package evenpass.simulator.fleet;

import evenpass.common.message.TerminalStatus;
import evenpass.simulator.field.ActivityMeter;
import evenpass.simulator.field.Field;

/**
 * Counts the statuses and replies of an agent that never sleeps, for the gaps that simulated time
 * jumps over.
 */
final class SkippedPolls {
  /** An agent shortens each wait between statuses at random, by up to a quarter. */
  private static final double MEAN_SHARE_OF_A_WAIT = 0.875;

  /** It repeats a status that has no reply after this long, until this many in a row have none. */
  private static final int RETRY_MS = 1000;

  private static final int QUICK_TRIES = 8;

  private final ActivityMeter meter;
  private final double arrivingShare;
  private final double meanIntervalS;
  private double lastStatusS;
  private int replyBytes;

  SkippedPolls(Field.ControlLink faults, ActivityMeter meter) {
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

  void onReply(int ipBytes) {
    replyBytes = ipBytes;
  }

  /** The agent is never silent for longer than its interval, unless time has jumped. */
  void onStatus(int ipBytes) {
    double nowS = meter.onS();
    double silentS = nowS - lastStatusS;
    lastStatusS = nowS;
    if (silentS * 1000 > 2 * TerminalStatus.DEFAULT_INTERVAL_MS) {
      double skipped = silentS / meanIntervalS - 1;
      meter.addSkipped(skipped * ipBytes, skipped * arrivingShare * replyBytes);
    }
  }
}
