package evenpass.controller.schedule.rules;

import java.util.Arrays;

/** The few terminals with the lowest keys among those offered. Ties go to the first offered. */
public final class Shortlist {
  private final int[] terminals;
  private final double[] keys;
  private int size;
  private double highestKey = Double.NEGATIVE_INFINITY;

  public Shortlist(int capacity) {
    terminals = new int[capacity];
    keys = new double[capacity];
  }

  /** Tells whether a terminal with this key would be listed. */
  public boolean admits(double key) {
    return key < highestKey || size < keys.length;
  }

  public void offer(int terminal, double key) {
    if (admits(key)) {
      int place = size < keys.length ? size++ : size - 1;
      for (; place > 0 && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        terminals[place] = terminals[place - 1];
      }
      keys[place] = key;
      terminals[place] = terminal;
      highestKey = keys[size - 1];
    }
  }

  /** Returns those listed, the lowest key first. */
  public int[] terminals() {
    return Arrays.copyOf(terminals, size);
  }
}
