package evenpass.controller.visibility;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A coarse forecast: the terminals that one satellite serves for a short time, and their SNRs in
 * the middle of it.
 *
 * @param satellite its catalogue number in a constellation, and otherwise 0
 * @param snrs at full power, as ratios, in the order of the terminals
 */
public record VisibilitySample(
    int satellite, long fromMs, long untilMs, int[] terminals, float[] snrs) {
  VisibilitySample(
      int satellite, long fromMs, long untilMs, int[] terminals, IntToDoubleFunction snrOf) {
    this(satellite, fromMs, untilMs, terminals, new float[terminals.length]);
    for (int i = 0; i < snrs.length; i++) {
      snrs[i] = (float) snrOf.applyAsDouble(terminals[i]);
    }
  }

  /** Samples some slots of a contact. A terminal that rises or sets in them is left out. */
  public static VisibilitySample of(
      Contacts.Segment contact, long firstSlot, long endSlot, int slotMs, int terminals) {
    Pass pass = contact.pass();
    int first = contact.local(firstSlot);
    int last = contact.local(endSlot - 1);
    int[] inView =
        IntStream.range(0, terminals)
            .filter(t -> pass.inView(first, t) && pass.inView(last, t))
            .toArray();
    IntToDoubleFunction snrOf = t -> pass.snr((first + last) / 2, t);
    return new VisibilitySample(0, firstSlot * slotMs, endSlot * slotMs, inView, snrOf);
  }

  /** Returns the number of terminals. */
  public int size() {
    return terminals.length;
  }

  public int terminal(int index) {
    return terminals[index];
  }

  public double snr(int index) {
    return snrs[index];
  }

  /** Returns the same with its times counted from an origin. */
  VisibilitySample since(long originMs) {
    return new VisibilitySample(satellite, fromMs - originMs, untilMs - originMs, terminals, snrs);
  }
}
