package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/** The slots in which each terminal has a burst, in no particular order. */
final class SlotsByTerminal {
  private final int[][] slots;
  private final int[] counts;

  SlotsByTerminal(int terminals) {
    slots = new int[terminals][0];
    counts = new int[terminals];
  }

  int count(int terminal) {
    return counts[terminal];
  }

  int slot(int terminal, int index) {
    return slots[terminal][index];
  }

  /** Returns a copy of a terminal's slots, which stays as it is while the plan changes. */
  int[] copyOf(int terminal) {
    return Arrays.copyOf(slots[terminal], counts[terminal]);
  }

  /** Follows the replacement of one slot's bursts. */
  void replace(int slot, SlotBursts before, SlotBursts after) {
    for (int position = 0; position < before.size(); position++) {
      if (isMissing(before.terminal(position), position, after)) {
        remove(before.terminal(position), slot);
      }
    }
    for (int position = 0; position < after.size(); position++) {
      if (isMissing(after.terminal(position), position, before)) {
        add(after.terminal(position), slot);
      }
    }
  }

  private static boolean isMissing(int terminal, int likelyPosition, SlotBursts bursts) {
    boolean inPlace = likelyPosition < bursts.size() && bursts.terminal(likelyPosition) == terminal;
    return !inPlace && bursts.positionOf(terminal) < 0;
  }

  private void add(int terminal, int slot) {
    if (counts[terminal] == slots[terminal].length) {
      slots[terminal] = Arrays.copyOf(slots[terminal], 2 * counts[terminal] + 2);
    }
    slots[terminal][counts[terminal]++] = slot;
  }

  private void remove(int terminal, int slot) {
    int index = 0;
    while (slots[terminal][index] != slot) {
      index++;
    }
    slots[terminal][index] = slots[terminal][--counts[terminal]];
  }
}
