package evenpass.controller.plan;

import evenpass.controller.fleet.Ledger;
import java.util.HashMap;
import java.util.Map;

/** Decides which other satellites a plan may count on, and when they call for a new plan. */
final class OtherSatellites {

  private final Ledger ledger;
  private final SchedulingContext context;
  private int knownAtPlan;
  private long replanSlot = Long.MAX_VALUE;

  OtherSatellites(Ledger ledger, SchedulingContext context) {
    this.ledger = ledger;
    this.context = context;
  }

  /** Returns those that were heard lately, each with the time of the run of its last merge. */
  Map<Integer, Long> live(long nowSlot) {
    long nowMs = context.startMs(nowSlot);
    Map<Integer, Long> live = new HashMap<>(ledger.mergedAtMs());
    live.values().removeIf(ms -> nowMs - ms > PlannerSettings.DEFAULT.longestMergeSilenceMs());
    live.replaceAll((satellite, mergedMs) -> mergedMs - context.startMs(0));
    return live;
  }

  /** Notes that a plan is being made in this slot. */
  void planned(long nowSlot) {
    knownAtPlan = ledger.mergedAtMs().size();
    replanSlot =
        knownAtPlan == 0
            ? Long.MAX_VALUE
            : nowSlot + context.timing().slotsIn(PlannerSettings.DEFAULT.constellationReplanS());
  }

  /** Tells whether the latest plan is out of date. */
  boolean needReplan(long nowSlot) {
    return nowSlot >= replanSlot || ledger.mergedAtMs().size() != knownAtPlan;
  }
}
