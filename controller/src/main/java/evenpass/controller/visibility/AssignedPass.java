package evenpass.controller.visibility;

import evenpass.common.geometry.Place;
import java.util.Optional;
import java.util.stream.IntStream;

/** A pass of one satellite of a constellation, which sees each terminal only while it serves it. */
final class AssignedPass implements Pass {

  private final Pass whole;
  private final double carrierRatio;

  /** By terminal, when this satellite serves it. */
  private final ViewIntervals[] served;

  AssignedPass(
      Pass whole, ConstellationMember member, TerminalPositions sites, long startMs, int slotMs) {
    this.whole = whole;
    carrierRatio = (double) member.carrierHz() / sites.carrierHz();
    served = new ViewIntervals[sites.terminals()];
    long endMs = startMs + (long) whole.slots() * slotMs;
    for (int terminal = 0; terminal < served.length; terminal++) {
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
      served[terminal] = ViewIntervals.of(slots.build().toArray());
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
    return served[terminal].contains(slot);
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    return served[terminal];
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
}
