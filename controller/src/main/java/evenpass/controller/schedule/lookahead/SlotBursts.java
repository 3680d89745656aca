package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.List;

/** The bursts of one slot in decoding order. Mutable, so that a search allocates nothing. */
final class SlotBursts {
  private final int[] terminals;
  private final double[] backoffsDb;
  private final double[] snrs;
  private final double[] bits;
  private int size;

  SlotBursts(int capacity) {
    terminals = new int[capacity];
    backoffsDb = new double[capacity];
    snrs = new double[capacity];
    bits = new double[capacity];
  }

  int size() {
    return size;
  }

  boolean isFull() {
    return size == terminals.length;
  }

  int terminal(int position) {
    return terminals[position];
  }

  double backoffDb(int position) {
    return backoffsDb[position];
  }

  /** Returns the SNR at which a burst arrives, after its backoff. */
  double snr(int position) {
    return snrs[position];
  }

  /** Returns a burst's payload, as last worked out by {@link FastRateModel}. */
  double bits(int position) {
    return bits[position];
  }

  /** Returns where a terminal's burst is decoded, or -1 if it has none. */
  int positionOf(int terminal) {
    for (int position = 0; position < size; position++) {
      if (terminals[position] == terminal) {
        return position;
      }
    }
    return -1;
  }

  void set(int position, int terminal, double fullSnr, double backoffDb) {
    terminals[position] = terminal;
    backoffsDb[position] = backoffDb;
    snrs[position] = fullSnr * FastMath.toRatio(-backoffDb);
  }

  void setBits(int position, double payloadBits) {
    bits[position] = payloadBits;
  }

  /** Adds a burst that is decoded last. */
  void add(int terminal, double fullSnr, double backoffDb) {
    set(size++, terminal, fullSnr, backoffDb);
  }

  void insert(int position, int terminal, double fullSnr, double backoffDb) {
    add(terminal, fullSnr, backoffDb);
    move(size - 1, position);
  }

  void clear() {
    size = 0;
  }

  void remove(int position) {
    move(position, --size);
  }

  /** Moves a burst in the decoding order. Those in between shift by one. */
  void move(int from, int to) {
    int direction = to > from ? 1 : -1;
    for (int position = from; position != to; position += direction) {
      exchange(position, position + direction);
    }
  }

  void exchange(int one, int other) {
    int terminal = terminals[one];
    double backoffDb = backoffsDb[one];
    double snr = snrs[one];
    terminals[one] = terminals[other];
    backoffsDb[one] = backoffsDb[other];
    snrs[one] = snrs[other];
    terminals[other] = terminal;
    backoffsDb[other] = backoffDb;
    snrs[other] = snr;
  }

  /** Takes over another slot's bursts, but not their payloads. */
  void copy(SlotBursts source) {
    size = source.size;
    for (int position = 0; position < size; position++) {
      terminals[position] = source.terminals[position];
      backoffsDb[position] = source.backoffsDb[position];
      snrs[position] = source.snrs[position];
    }
  }

  List<Pick> picks() {
    List<Pick> picks = new ArrayList<>(size);
    for (int position = 0; position < size; position++) {
      picks.add(new Pick(terminals[position], backoffsDb[position]));
    }
    return picks;
  }
}
