package evenpass.simulator.bound;

import java.util.ArrayList;
import java.util.List;

/**
 * A run of slots, taken as equal. Each terminal has at least its best SNR of the run, so whatever
 * bounds the span also bounds each of its slots.
 */
record MergedSlots(int slots, float[] snrs) {
  /** Reads a table into at most this many spans. */
  static List<MergedSlots> read(SnrTable table, int terminals, int maxSpans) {
    int count = Math.min(table.slots(), maxSpans);
    List<MergedSlots> spans = new ArrayList<>(count);
    int[] hiddenUntil = new int[terminals];
    for (int span = 0; span < count; span++) {
      int first = boundary(span, count, table.slots());
      int end = boundary(span + 1, count, table.slots());
      float[] snrs = new float[terminals];
      for (int terminal = 0; terminal < terminals; terminal++) {
        int slot = Math.max(first, hiddenUntil[terminal]);
        while (slot < end) {
          double snr = table.snr(slot, terminal);
          if (snr > snrs[terminal]) {
            snrs[terminal] = Math.nextUp((float) snr);
          }
          slot = snr > 0 ? slot + 1 : table.hiddenUntil(slot, terminal);
        }
        hiddenUntil[terminal] = slot;
      }
      spans.add(new MergedSlots(end - first, snrs));
    }
    return spans;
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
