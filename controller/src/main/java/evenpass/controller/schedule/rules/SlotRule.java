package evenpass.controller.schedule.rules;

import evenpass.common.noma.Sic;
import evenpass.controller.plan.InternalScheduler;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A scheduler that looks at one slot at a time. The controller runs these on its slot thread. */
public abstract class SlotRule implements InternalScheduler {
  /** Returns the bursts of one slot in decoding order. */
  abstract List<Pick> decide(Outlook outlook, int slot, RunningTotals totals);

  @Override
  public final boolean decidesSlotBySlot() {
    return true;
  }

  @Override
  public final List<List<Pick>> schedule(Outlook outlook) {
    RunningTotals totals = new RunningTotals(outlook);
    List<List<Pick>> schedule = new ArrayList<>(outlook.slots());
    for (int slot = 0; slot < outlook.slots(); slot++) {
      if (slot > 0) {
        totals.add(slot - 1, schedule.get(slot - 1));
      }
      schedule.add(decide(outlook, slot, totals));
    }
    return schedule;
  }

  /** Returns the terminals at full power in the order of the paper's Proposition 1. */
  static List<Pick> strongestFirst(Outlook outlook, int slot, int[] terminals) {
    int[] listed = terminals.clone();
    Arrays.sort(listed);
    double[] snrs = new double[listed.length];
    Arrays.setAll(snrs, i -> outlook.snr(slot, listed[i]));
    List<Pick> picks = new ArrayList<>(listed.length);
    for (int i : Sic.bestOrder(snrs)) {
      picks.add(Pick.atFullPower(listed[i]));
    }
    return picks;
  }
}
