package evenpass.simulator.sweep;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a run's passes offer, whatever the scheduler.
 *
 * @param inView the terminals that come into view, in the roster's order
 * @param sumRateShareBps each one's equal share of the sum rate, were all to send in every slot
 */
public record Coverage(List<Terminal> inView, double sumRateShareBps) {
  static Coverage of(Scenario scenario, Timeline timeline) {
    List<Terminal> terminals = scenario.terminals();
    BitSet seen = new BitSet();
    Map<Pass, Double> bitsPerSymbol = new HashMap<>();
    double bits = 0;
    for (Pass pass : timeline.passes()) {
      bits += bitsPerSymbol.computeIfAbsent(pass, p -> survey(p, terminals.size(), seen));
    }
    double durationS = (double) timeline.slots() * scenario.timing().slotS();
    double sumRateBps = bits * scenario.rateModel().symbols() / durationS;
    return new Coverage(
        seen.stream().mapToObj(terminals::get).toList(),
        sumRateBps / Math.max(1, seen.cardinality()));
  }

  /** Marks the terminals that a pass sees, and returns log2(1 + ΣSNR) summed over its slots. */
  private static double survey(Pass pass, int terminals, BitSet seen) {
    double nats = 0;
    for (int slot = 0; slot < pass.slots(); slot++) {
      double totalSnr = 0;
      for (int terminal = 0; terminal < terminals; terminal++) {
        double snr = pass.snr(slot, terminal);
        totalSnr += snr;
        if (snr > 0) {
          seen.set(terminal);
        }
      }
      nats += StrictMath.log1p(totalSnr);
    }
    return nats / StrictMath.log(2);
  }
}
