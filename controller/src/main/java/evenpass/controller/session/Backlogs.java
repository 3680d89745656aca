package evenpass.controller.session;

import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.dispatch.Gathering;
import evenpass.controller.fleet.Backlog;

/** Reads what a terminal has waiting from its status. */
public final class Backlogs {
  /** A message that expires within this time can't afford to be gathered with others. */
  private static final double EXPIRING_S = Gathering.LONGEST_S + 10;

  private Backlogs() {}

  public static Backlog reportedIn(ExtendedStatus extended) {
    Long reported = extended.status().backlogBits();
    double bits = reported == null ? Double.POSITIVE_INFINITY : reported.doubleValue();
    boolean sleeps = extended.sleep() != Sleep.NEVER;
    QueueStatus queue = extended.queue();
    if (queue == null) {
      return new Backlog(bits, 0, 0, sleeps);
    }
    // The status doesn't say where in the queue the message that expires is.
    boolean expiring = queue.expiresInS() != null && queue.expiresInS() <= EXPIRING_S;
    return new Backlog(
        bits,
        queue.overheadBits(),
        expiring ? bits : Math.min(bits, (double) queue.urgentBits()),
        sleeps);
  }
}
