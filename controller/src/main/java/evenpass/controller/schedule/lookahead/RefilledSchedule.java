package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Schedules a window by {@link Refiller} alone. That is much quicker than annealing, but knows no
 * powers and no limits.
 */
final class RefilledSchedule {

  private RefilledSchedule() {}

  static List<List<Pick>> of(
      SearchInput input, IntToDoubleFunction owedBits, int sweeps, double sharpness) {
    Outlook outlook = input.outlook();
    RefillDemands demands =
        new RefillDemands() {

          @Override
          public double level(int terminal, double bits) {
            return outlook instanceof ProspectiveOutlook ahead && ahead.isInConstellation()
                ? ahead.finalLevel(terminal, bits)
                : (outlook.creditBits(terminal) + bits) / outlook.weight(terminal);
          }

          @Override
          public double wantedBits(int terminal) {
            return outlook.wantedBits(terminal);
          }

          @Override
          public double affordableBursts(int terminal) {
            return Double.POSITIVE_INFINITY;
          }

          @Override
          public double owedBits(int terminal) {
            return owedBits.applyAsDouble(terminal);
          }
        };
    Refiller search =
        new Refiller(
            outlook,
            input.rates(),
            input.settings().refilling(),
            demands,
            steps(outlook, input.snrs()));
    search.run(sweeps, input.settings().refilling().firstSharpness(), sharpness);
    return IntStream.range(0, outlook.slots())
        .mapToObj(slot -> search.parts(slot).get(0).picks())
        .toList();
  }

  private static List<SlotGroup> steps(Outlook outlook, WindowSnrs snrs) {
    int[] counts = new int[outlook.slots()];
    for (int terminal : snrs.contenders()) {
      for (int slot : snrs.slots(terminal)) {
        counts[slot]++;
      }
    }
    List<SlotGroup> steps =
        Arrays.stream(counts).mapToObj(count -> new SlotGroup(1, count)).toList();
    for (int terminal : snrs.contenders()) {
      Interruption.check();
      for (int slot : snrs.slots(terminal)) {
        steps.get(slot).add(terminal, snrs.snr(slot, terminal));
      }
    }
    return steps;
  }
}
