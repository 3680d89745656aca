package evenpass.controller.plan;

import evenpass.controller.fleet.Ledger;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides which of the other satellites a plan may count on, and when their bits call for a new
 * plan.
 */
final class Peers {
  /** One that has been silent for longer may be dead. This allows for one merge in each orbit. */
  private static final long LONGEST_SILENCE_MS = Duration.ofHours(2).toMillis();

  /**
   * The others don't grant just what a coarse plan expects, and a replan makes up the difference.
   */
  private static final int REPLAN_PERIOD_S = 240;

  private final Ledger ledger;
  private final SchedulingContext setting;
  private int knownAtPlan;
  private long replanSlot = Long.MAX_VALUE;

  Peers(Ledger ledger, SchedulingContext setting) {
    this.ledger = ledger;
    this.setting = setting;
  }

  /**
   * Returns those that were heard lately, and the time of the run up to which the ledger holds
   * their bits.
   */
  Map<Integer, Long> live(long nowSlot) {
    long nowMs = setting.startMs(nowSlot);
    Map<Integer, Long> live = new HashMap<>();
    ledger
        .mergedAtMs()
        .forEach(
            (satellite, mergedMs) -> {
              if (nowMs - mergedMs <= LONGEST_SILENCE_MS) {
                live.put(satellite, mergedMs - setting.startMs(0));
              }
            });
    return live;
  }

  /** Notes that a plan is being made in this slot. */
  void planned(long nowSlot) {
    knownAtPlan = ledger.mergedAtMs().size();
    replanSlot =
        knownAtPlan == 0 ? Long.MAX_VALUE : nowSlot + setting.timing().slotsIn(REPLAN_PERIOD_S);
  }

  /** Tells whether the latest plan is out of date. */
  boolean needReplan(long nowSlot) {
    return nowSlot >= replanSlot || ledger.mergedAtMs().size() != knownAtPlan;
  }
}
