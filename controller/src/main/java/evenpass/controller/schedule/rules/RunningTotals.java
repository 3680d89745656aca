package evenpass.controller.schedule.rules;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Each terminal's credit, including what a rule has picked in the outlook's earlier slots. */
final class RunningTotals {
  private final Outlook outlook;

  /** Stays empty for an outlook of one slot, which is the common case. */
  private double[] addedBits = new double[0];

  RunningTotals(Outlook outlook) {
    this.outlook = outlook;
  }

  void add(int slot, List<Pick> picks) {
    if (addedBits.length == 0) {
      addedBits = new double[outlook.terminals()];
    }
    long[] bits = outlook.payloadBits(slot, picks);
    for (int i = 0; i < bits.length; i++) {
      addedBits[picks.get(i).terminal()] += (double) bits[i];
    }
  }

  /** Tells whether the terminal can be heard and has use for more. */
  boolean contends(int slot, int terminal) {
    return wantedBits(terminal) > 0 && outlook.snr(slot, terminal) > 0;
  }

  double wantedBits(int terminal) {
    return outlook.wantedBits(terminal) - added(terminal);
  }

  /** Returns the contenders with the least credit for their weight, neediest first. */
  int[] neediest(int slot, int count) {
    return lowest(slot, count, t -> (outlook.creditBits(t) + added(t)) / outlook.weight(t));
  }

  /** Returns the contenders with the lowest keys, lowest first. Ties go to the first listed. */
  int[] lowest(int slot, int count, IntToDoubleFunction keyOf) {
    Shortlist best = new Shortlist(count);
    for (int terminal = 0; terminal < outlook.terminals(); terminal++) {
      double key = keyOf.applyAsDouble(terminal);
      // The key comes first because the forecast costs more, and few terminals get that far.
      if (best.admits(key) && contends(slot, terminal)) {
        best.offer(terminal, key);
      }
    }
    return best.terminals();
  }

  private double added(int terminal) {
    return addedBits.length == 0 ? 0 : addedBits[terminal];
  }
}
