package evenpass.controller.schedule.rules;

import evenpass.common.noma.Sic;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;

/** The terminals whose channel is best against their recent rate, strongest first. */
public final class ProportionalFair extends SlotRule {
  private static final double MEMORY = 0.98;

  /** Where an average starts. Small enough that everyone is served once before anyone twice. */
  private static final double START_BITS = 1e-3;

  private double[] averageBits = new double[0];

  @Override
  public String id() {
    return "proportional-fair";
  }

  @Override
  List<Pick> decide(Outlook outlook, int slot, RunningTotals totals) {
    if (averageBits.length != outlook.terminals()) {
      averageBits = new double[outlook.terminals()];
      Arrays.fill(averageBits, START_BITS);
    }
    int[] best =
        totals.lowest(
            slot,
            outlook.nSic(),
            t -> averageBits[t] / (outlook.weight(t) * Sic.capacity(outlook.snr(slot, t))));
    List<Pick> picks = strongestFirst(outlook, slot, best);
    for (int t = 0; t < averageBits.length; t++) {
      averageBits[t] = Math.max(averageBits[t] * MEMORY, Double.MIN_NORMAL);
    }
    long[] bits = outlook.payloadBits(slot, picks);
    for (int i = 0; i < bits.length; i++) {
      averageBits[picks.get(i).terminal()] += (1 - MEMORY) * (double) bits[i];
    }
    return picks;
  }
}
