package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * When each terminal can be heard, and how well. A forecast of modest size is copied. A large one
 * is only sampled to find who is in view when, and each SNR is then asked of the outlook.
 */
final class WindowSnrs {

  private final Outlook outlook;

  /** The slots from one sample to the next. At 1 the forecast is copied. */
  private final int stride;

  private final double[][] snrs;
  private final int[][] slotsInView;

  /** Whether a terminal's slots are one stride apart from first to last, as most are. */
  private final boolean[] unbroken;

  private final int[] contenders;

  WindowSnrs(Outlook outlook, int maxSamples) {
    this.outlook = outlook;
    int[] wanting =
        IntStream.range(0, outlook.terminals()).filter(t -> outlook.wantedBits(t) > 0).toArray();
    stride = 1 + (int) ((long) wanting.length * outlook.slots() / maxSamples);
    snrs = new double[outlook.terminals()][0];
    slotsInView = new int[outlook.terminals()][0];
    unbroken = new boolean[outlook.terminals()];
    for (int terminal : wanting) {
      Interruption.check();
      if (stride == 1) {
        snrs[terminal] = new double[outlook.slots()];
        Arrays.setAll(snrs[terminal], slot -> outlook.snr(slot, terminal));
      }
      int[] view = sample(terminal, stride);
      unbroken[terminal] =
          view.length > 0 && view[view.length - 1] - view[0] == (view.length - 1) * stride;
      if (view.length == 0) {
        // A view may be shorter than the stride, and those terminals need a plan the most.
        view = sample(terminal, 1);
      }
      slotsInView[terminal] = view;
    }
    contenders = Arrays.stream(wanting).filter(this::contends).toArray();
  }

  /** Returns the terminals that have use for bits and can be heard at some time. */
  int[] contenders() {
    return contenders;
  }

  private boolean contends(int terminal) {
    return slotsInView[terminal].length > 0;
  }

  boolean canPick(int slot, int terminal) {
    return contends(terminal) && snr(slot, terminal) > 0;
  }

  /** Returns a contender's SNR at full power, which is 0 out of view. */
  double snr(int slot, int terminal) {
    return stride == 1 ? snrs[terminal][slot] : outlook.snr(slot, terminal);
  }

  /** Returns the slots in which a terminal is known to be in view. */
  int[] slots(int terminal) {
    return slotsInView[terminal];
  }

  /** Returns a slot in a contender's view, or just beyond its edge if the forecast is sampled. */
  int randomSlot(int terminal, SplitMix64 random) {
    int[] slots = slotsInView[terminal];
    int index = random.below(slots.length);
    // In a large forecast, a read from the middle of the list would miss the cache.
    int slot = unbroken[terminal] ? slots[0] + index * stride : slots[index];
    return stride == 1
        ? slot
        : Math.floorMod(slot + random.sign() * random.below(stride), outlook.slots());
  }

  /** Returns a group for each slot, with the contenders that are known to be in view in it. */
  List<SlotGroup> bySlot() {
    int[] counts = new int[outlook.slots()];
    for (int terminal : contenders) {
      for (int slot : slotsInView[terminal]) {
        counts[slot]++;
      }
    }
    List<SlotGroup> groups =
        Arrays.stream(counts).mapToObj(count -> new SlotGroup(1, count)).toList();
    for (int terminal : contenders) {
      Interruption.check();
      for (int slot : slotsInView[terminal]) {
        groups.get(slot).add(terminal, snr(slot, terminal));
      }
    }
    return groups;
  }

  private int[] sample(int terminal, int step) {
    int[] slots = new int[outlook.slots() / step + 1];
    int count = 0;
    for (int slot = terminal % step; slot < outlook.slots(); slot += step) {
      if (snr(slot, terminal) > 0) {
        slots[count++] = slot;
      }
    }
    return Arrays.copyOf(slots, count);
  }
}
