package evenpass.controller.plan;

import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Presence;
import evenpass.controller.scenario.RateModel;

/** How much the dispatcher adds to a scheduler's choices. */
public enum DispatchPolicy {
  /** The paper's schedulers run as they were published. */
  AS_PUBLISHED,
  /** The dispatcher lowers powers that buy nothing, and serves sleepers and urgent messages. */
  ASSISTED,
  /** It also times and serves all small backlogs, so that light traffic needs no planning. */
  SERVES_SMALL_BACKLOGS;

  /** Tells whether a backlog fits in one burst at 1 bit/s/Hz. */
  public static boolean isSmall(Backlog backlog, RateModel rates) {
    return backlog.bits() <= rates.symbols();
  }

  boolean leavesUnplanned(Presence presence, RateModel rates) {
    return (this != AS_PUBLISHED && presence.wakesForBacklog())
        || (this == SERVES_SMALL_BACKLOGS && presence.backlogBits() <= rates.symbols());
  }
}
