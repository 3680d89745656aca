package evenpass.controller.plan;

import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Presence;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.lookahead.Lookahead;
import evenpass.controller.schedule.rules.ModeratedRule;
import evenpass.controller.schedule.rules.PaperRule;

/** How much the dispatcher adds to a scheduler's choices. */
public enum DispatchPolicy {
  /** The paper's schedulers run as they were published. */
  AS_PUBLISHED,
  /** The dispatcher lowers powers that buy nothing, and serves sleepers and urgent messages. */
  ASSISTED,
  /** It also gathers and serves all small backlogs, so that light traffic needs no planning. */
  GATHERING;

  public static DispatchPolicy of(Scheduler scheduler) {
    if (scheduler instanceof PaperRule || scheduler instanceof ModeratedRule) {
      return AS_PUBLISHED;
    }
    return scheduler instanceof Lookahead ? GATHERING : ASSISTED;
  }

  /** Tells whether a backlog fits in one burst at 1 bit/s/Hz. */
  public static boolean isSmall(Backlog backlog, RateModel modem) {
    return backlog.bits() <= modem.symbols();
  }

  boolean leavesUnplanned(Presence presence, RateModel rates) {
    return (this != AS_PUBLISHED && presence.wakesForBacklog())
        || (this == GATHERING && presence.backlogBits() <= rates.symbols());
  }
}
