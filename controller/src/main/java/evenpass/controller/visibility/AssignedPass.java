package evenpass.controller.visibility;

import evenpass.controller.orbit.Place;
import java.util.Optional;
import java.util.stream.IntStream;

/** A pass of one satellite of a constellation, which sees each terminal only while it serves it. */
final class AssignedPass implements Pass {

  private static final int[] NEVER = {};

  private final Pass whole;
  private final double carrierRatio;

  /** By terminal, the slots in which it begins and ceases to be served, in turn. */
  private final int[][] changes;

  AssignedPass(
      Pass whole, ConstellationMember member, TerminalPositions sites, long startMs, int slotMs) {
    this.whole = whole;
    carrierRatio = (double) member.carrierHz() / sites.carrierHz();
    changes = new int[sites.terminals()][];
    long endMs = startMs + (long) whole.slots() * slotMs;
    for (int terminal = 0; terminal < changes.length; terminal++) {
      IntStream.Builder slots = IntStream.builder();
      for (ViewWindow window :
          member.constellation().windows(terminal, startMs - Constellation.HANDOVER_MS, endMs)) {
        int first =
            (int) ((window.fromMs() + Constellation.HANDOVER_MS - startMs + slotMs - 1) / slotMs);
        int end = (int) Math.floorDiv(window.untilMs() - startMs, slotMs);
        if (window.satellite() == member.satellite().number() && first < end) {
          slots.add(first).add(end);
        }
      }
      int[] own = slots.build().toArray();
      changes[terminal] = own.length == 0 ? NEVER : own;
    }
  }

  @Override
  public int slots() {
    return whole.slots();
  }

  @Override
  public double snr(int slot, int terminal) {
    return inView(slot, terminal) ? whole.snr(slot, terminal) : 0;
  }

  @Override
  public boolean inView(int slot, int terminal) {
    return changesUpTo(slot, terminal) % 2 == 1;
  }

  @Override
  public int steadyUntil(int slot, int terminal) {
    int passed = changesUpTo(slot, terminal);
    return passed < changes[terminal].length ? changes[terminal][passed] : slots();
  }

  @Override
  public SignalPath signalPath(int slot, int terminal) {
    SignalPath path = whole.signalPath(slot, terminal);
    return new SignalPath(path.delayUs(), (int) Math.round(path.dopplerHz() * carrierRatio));
  }

  @Override
  public Optional<Place> nadir(int slot) {
    return whole.nadir(slot);
  }

  @Override
  public Pass unshared() {
    return whole;
  }

  private int changesUpTo(int slot, int terminal) {
    int[] own = changes[terminal];
    int passed = 0;
    while (passed < own.length && own[passed] <= slot) {
      passed++;
    }
    return passed;
  }
}
