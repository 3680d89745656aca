package evenpass.controller.schedule.lookahead;

/** One slot, or several that are taken to be alike, with the terminals that can be picked. */
final class SlotGroup {
  private final double slots;
  private final int[] terminals;
  private final float[] snrs;
  private int size;

  SlotGroup(double slots, int capacity) {
    this.slots = slots;
    terminals = new int[capacity];
    snrs = new float[capacity];
  }

  /** Adds a terminal with its SNR at full power. */
  void add(int terminal, double snr) {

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
