package evenpass.controller.dispatch;

import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;

/**
 * Finds who must send in this slot so that everyone can send in time, by earliest deadline first.
 * When many deadlines fall together, that is long before any of them.
 */
final class Deadlines {
  private final int burstsPerSlot;
  private final Shortlist earliest;

  /**
   * How many terminals can wait for each number of slots. Any that can wait longer is sure of room.
   */
  private final int[] counts;

  Deadlines(int burstsPerSlot, int terminals) {
    this.burstsPerSlot = burstsPerSlot;
    earliest = new Shortlist(burstsPerSlot);
    counts = new int[terminals / burstsPerSlot + 1];
  }

  /** Tells whether a deadline that is so many slots away can matter yet. */
  boolean isNear(long slotsLeft) {
    return slotsLeft < counts.length;
  }

  /**
   * Adds a deadline that is near.
   *
   * @param slotsLeft how many slots may go by first, which is negative once the deadline has passed
   * @param rank the lowest goes first
   */
  void add(int terminal, long slotsLeft, double rank) {
    counts[(int) Math.max(0, slotsLeft)]++;
    earliest.offer(terminal, rank);
  }

  /** Returns the terminals that can't wait for a later slot, the most pressing first. */
  int[] pressing() {
    int most = 0;
    int due = 0;
    for (int slots = 0; slots < counts.length; slots++) {
      due += counts[slots];
      most = Math.max(most, due - slots * burstsPerSlot);
    }
    return Arrays.copyOf(earliest.terminals(), Math.min(most, burstsPerSlot));
  }
}
