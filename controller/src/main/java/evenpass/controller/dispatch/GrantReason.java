package evenpass.controller.dispatch;

import evenpass.controller.fleet.Backlog;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.scenario.RateModel;

/** Why a burst is in a slot. The bursts of a slot are decoded in this order. */
enum GrantReason {
  /** The scheduler or the cheap rule picked it. */
  PICKED,

  /** It was picked, but at the power that it can afford it might carry nothing in that place. */
  PICKED_AT_LOW_POWER,

  /** It serves a backlog that may be more than one burst can carry. */
  LARGE_BACKLOG,

  /** It serves a small backlog, which takes least power when it is decoded late. */
  SMALL_BACKLOG,

  /** It keeps the limit on waiting. */
  OVERDUE,

  /** It tries a suspended terminal, whose failure must take no other burst along. */
  PROBE;

  static GrantReason ofBacklog(Backlog backlog, RateModel rates) {
    return DispatchPolicy.isSmall(backlog, rates) ? SMALL_BACKLOG : LARGE_BACKLOG;
  }

  /** Tells whether such a burst can lose its place to another. */
  boolean canBeEvicted() {
    return this == PICKED || this == PICKED_AT_LOW_POWER;
  }

  /** Tells whether such a burst may use the energy that is held back for the limit on waiting. */
  boolean mayUseReserve() {
    return this == OVERDUE;
  }

  /** Tells whether it is sent to measure a channel, so at full power and whatever its chances. */
  boolean isMeasurement() {
    return this == PROBE;
  }
}
