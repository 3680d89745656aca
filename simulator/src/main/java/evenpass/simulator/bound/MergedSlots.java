package evenpass.simulator.bound;

import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.ViewIntervals;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A run of slots, taken as equal. Each terminal has at least its best SNR of the run, so whatever
 * bounds the span also bounds each of its slots.
 */
record MergedSlots(int slots, float[] snrs) {
  /** Lays passes end to end, and merges their slots into at most this many spans. */
  static List<MergedSlots> read(List<Pass> passes, double[] gains, int maxSpans) {
    int slots = passes.stream().mapToInt(Pass::slots).sum();
    int count = Math.min(slots, maxSpans);
    float[][] best = new float[count][gains.length];
    long firstSlot = 0;
    for (Pass pass : passes) {
      for (int terminal = 0; terminal < gains.length; terminal++) {
        ViewIntervals views = pass.viewIntervals(terminal);
        for (int view = 0; view < views.count(); view++) {
          for (int slot = views.riseSlot(view); slot < views.setSlot(view); slot++) {
            // The last span whose boundary is not after the slot.
            float[] span = best[(int) (((firstSlot + slot + 1) * count - 1) / slots)];
            double snr = pass.snr(slot, terminal) * gains[terminal];
            if (snr > span[terminal]) {
              span[terminal] = Math.nextUp((float) snr);
            }
          }
        }
      }
      firstSlot += pass.slots();
    }
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new MergedSlots(boundary(i + 1, count, slots) - boundary(i, count, slots), best[i]))
        .toList();
  }

  /** Merges neighbours until at most this many spans are left. */
  static List<MergedSlots> merge(List<MergedSlots> spans, int maxSpans) {
    int count = Math.min(spans.size(), maxSpans);
    List<MergedSlots> merged = new ArrayList<>(count);
    for (int span = 0; span < count; span++) {
      int first = boundary(span, count, spans.size());
      int end = boundary(span + 1, count, spans.size());
      merged.add(spans.subList(first, end).stream().reduce(MergedSlots::plus).orElseThrow());
    }
    return merged;
  }

  private MergedSlots plus(MergedSlots next) {
    float[] best = new float[snrs.length];
    for (int terminal = 0; terminal < best.length; terminal++) {
      best[terminal] = Math.max(snrs[terminal], next.snrs[terminal]);
    }
    return new MergedSlots(slots + next.slots, best);
  }

  private static int boundary(int part, int parts, int length) {
    return (int) ((long) part * length / parts);
  }
}
