package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/** One slot, or several that are taken to be alike, with the terminals that can be picked. */
final class SlotGroup {
  private final double slots;
  private int[] terminals;
  private float[] snrs;
  private int size;

  /** Makes a group with no terminals. It takes least memory if their number is guessed right. */
  SlotGroup(double slots, int expectedTerminals) {
    this.slots = slots;
    terminals = new int[expectedTerminals];
    snrs = new float[expectedTerminals];
  }

  /** Adds a terminal with its SNR at full power. */
  void add(int terminal, double snr) {
    if (size == terminals.length) {
      terminals = Arrays.copyOf(terminals, 2 * size + 1);
      snrs = Arrays.copyOf(snrs, terminals.length);
    }
    terminals[size] = terminal;
    snrs[size++] = (float) snr;
  }

  double slots() {
    return slots;
  }

  int size() {
    return size;
  }

  int terminal(int index) {
    return terminals[index];
  }

  double snr(int index) {
    return snrs[index];
  }
}
