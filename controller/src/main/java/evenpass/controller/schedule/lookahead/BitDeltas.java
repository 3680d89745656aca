package evenpass.controller.schedule.lookahead;

/** The bits that each terminal gains or loses when the bursts of some slots are replaced. */
final class BitDeltas {
  private final double[] pendingBits;
  private final int[] terminals;
  private final double[] bits;
  private int size;

  BitDeltas(int rosterSize, int maxPayloads) {
    pendingBits = new double[rosterSize];
    terminals = new int[maxPayloads];
    bits = new double[maxPayloads];
  }

  void clear() {
    size = 0;
  }

  void add(SlotBursts before, SlotBursts after) {
    int shared = Math.min(before.size(), after.size());
    for (int position = 0; position < shared; position++) {
      if (before.terminal(position) != after.terminal(position)) {
        add(before.terminal(position), -before.bits(position));
        add(after.terminal(position), after.bits(position));
      } else if (before.bits(position) != after.bits(position)) {
        add(after.terminal(position), after.bits(position) - before.bits(position));
      }
    }
    for (int position = shared; position < before.size(); position++) {
      add(before.terminal(position), -before.bits(position));
    }
    for (int position = shared; position < after.size(); position++) {
      add(after.terminal(position), after.bits(position));
    }
  }

  private void add(int terminal, double moreBits) {
    terminals[size++] = terminal;
    pendingBits[terminal] += moreBits;
  }

  /** Sums up, so that each terminal is listed once, and only if its total changes. */
  void close() {
    int entries = size;
    size = 0;
    for (int i = 0; i < entries; i++) {
      int terminal = terminals[i];
      if (pendingBits[terminal] != 0) {
        terminals[size] = terminal;
        bits[size++] = pendingBits[terminal];
        pendingBits[terminal] = 0;
      }
    }
  }

  int size() {
    return size;
  }

  int terminal(int index) {
    return terminals[index];
  }

  /** Returns a whole number of bits, which is negative for a loss. */
  double bits(int index) {
    return bits[index];
  }
}
