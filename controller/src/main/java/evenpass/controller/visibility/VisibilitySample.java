package evenpass.controller.visibility;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A coarse forecast: the terminals that one satellite serves for a short time, and their SNRs in
 * the middle of it.
 */
public final class VisibilitySample {
  private final int satellite;
  private final long fromMs;
  private final long untilMs;
  private final int[] terminals;
  private final float[] snrs;

  VisibilitySample(
      int satellite, long fromMs, long untilMs, int[] terminals, IntToDoubleFunction snrOf) {
    this.satellite = satellite;
    this.fromMs = fromMs;
    this.untilMs = untilMs;
    this.terminals = terminals;
    snrs = new float[terminals.length];
    for (int i = 0; i < snrs.length; i++) {
      snrs[i] = (float) snrOf.applyAsDouble(terminals[i]);
    }
  }

  private VisibilitySample(VisibilitySample other, long laterMs) {
    satellite = other.satellite;
    fromMs = other.fromMs + laterMs;
    untilMs = other.untilMs + laterMs;
    terminals = other.terminals;
    snrs = other.snrs;
  }

  /** Samples some slots of a contact. A terminal that rises or sets in them is left out. */
  public static VisibilitySample of(
      Contacts.Segment contact, long firstSlot, long endSlot, int slotMs, int terminals) {
    Pass pass = contact.pass();
    int first = contact.local(firstSlot);
    int last = contact.local(endSlot - 1);
    return new VisibilitySample(
        0,
        firstSlot * slotMs,
        endSlot * slotMs,
        IntStream.range(0, terminals)
            .filter(t -> pass.inView(first, t) && pass.inView(last, t))
            .toArray(),
        t -> pass.snr((first + last) / 2, t));
  }

  /** Returns the satellite's catalogue number in a constellation, and otherwise 0. */
  public int satellite() {
    return satellite;
  }

  public long fromMs() {
    return fromMs;
  }

  public long untilMs() {
    return untilMs;
  }

  /** Returns the number of terminals. */
  public int size() {
    return terminals.length;
  }

  public int terminal(int index) {
    return terminals[index];
  }

  /** Returns the SNR at full power as a ratio. */
  public double snr(int index) {
    return snrs[index];
  }

  /** Returns the same with its times counted from an origin. */
  VisibilitySample since(long originMs) {
    return new VisibilitySample(this, -originMs);
  }
}
