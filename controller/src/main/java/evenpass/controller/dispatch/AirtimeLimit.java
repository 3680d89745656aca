package evenpass.controller.dispatch;

import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.AirtimePace;
import evenpass.controller.plan.SchedulingContext;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Keeps the accounts of the terminals with a duty cycle up to date. After each of their bursts it
 * sets a pause, which the rules that look at one slot at a time keep.
 */
final class AirtimeLimit {
  private final SchedulingContext context;
  private final Fleet fleet;
  private final TerminalContext[] terminals;
  private final WaitLimit waits;

  /** By terminal, the first slot after its pause. */
  private final long[] resumeSlots;

  private long updatedS = Long.MAX_VALUE;

  /** How many terminals are in view with data, or 0 if they were not counted in this second. */
  private int crowd;

  AirtimeLimit(SchedulingContext context, Fleet fleet, WaitLimit waits) {
    this.context = context;
    this.fleet = fleet;
    this.waits = waits;
    terminals = fleet.terminals();
    resumeSlots = new long[terminals.length];
  }

  /** Once a second, gives back the airtime that was used more than an hour ago. */
  void update(long slot) {
    long nowMs = context.startMs(slot);
    if (nowMs / 1000 != updatedS) {
      if (nowMs / 1000 < updatedS) {
        Arrays.fill(resumeSlots, Long.MIN_VALUE); // It has just begun, or the clock has gone back.
      }
      updatedS = nowMs / 1000;
      crowd = 0;
      fleet.returnAirtime(nowMs);
    }
  }

  boolean isPausing(int terminal, long slot) {
    return slot < resumeSlots[terminal];
  }

  void charge(int index, long slot) {
    TerminalContext terminal = terminals[index];
    context.chargeAirtime(terminal, slot);
    if (terminal.airtime().isLimited() && !context.isUnplanned(terminal)) {
      AirtimePace pace = new AirtimePace(context, waits.plannedLimitSlots());
      resumeSlots[index] = slot + 1 + pace.pauseAfter(terminal, index, slot, crowd(slot));
    }
  }

  private int crowd(long slot) {
    if (crowd == 0) {
      IntPredicate inView = context.contacts().inView(slot);
      crowd =
          (int)
              IntStream.range(0, terminals.length)
                  .filter(t -> terminals[t].isReadyWithData() && inView.test(t))
                  .count();
    }
    return crowd;
  }
}
