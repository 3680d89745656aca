package evenpass.simulator.recording;

import evenpass.common.geometry.Place;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.ViewIntervals;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A contact as a record has it: who was in view when, and the ground track, but no forecast. */
final class RecordedPass implements Pass {
  private final int slots;
  private final Map<Integer, ViewIntervals> views;
  private final List<Place> track;

  /** The views may leave out a terminal that is never in view. */
  RecordedPass(int slots, Map<Integer, ViewIntervals> views, List<Place> track) {
    this.slots = slots;
    this.views = views;
    this.track = track;
  }

  /** Returns the part from one slot until another. */
  RecordedPass part(int from, int until) {
    if (from == 0 && until == slots) {
      return this;
    }
    Map<Integer, ViewIntervals> kept = new HashMap<>();
    views.forEach((terminal, all) -> kept.put(terminal, all.between(from, until)));
    return new RecordedPass(until - from, kept, track);
  }

  /** Returns the same pass with each terminal at its place in another roster. */
  RecordedPass renumbered(int[] indices) {
    Map<Integer, ViewIntervals> moved = new HashMap<>();
    views.forEach((terminal, own) -> moved.put(indices[terminal], own));
    return new RecordedPass(slots, moved, track);
  }

  /** Tells whether another file's contact is the same as this. */
  boolean isSameAs(RecordedPass other) {
    return slots == other.slots && views.equals(other.views);
  }

  @Override
  public int slots() {
    return slots;
  }

  /** The record has no SNRs, so it is NaN in view. */
  @Override
  public double snr(int slot, int terminal) {
    return inView(slot, terminal) ? Double.NaN : 0;
  }

  @Override
  public boolean inView(int slot, int terminal) {
    return viewIntervals(terminal).contains(slot);
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    return views.getOrDefault(terminal, ViewIntervals.NEVER);
  }

  /** A part has the track of the whole contact. */
  @Override
  public List<Place> track(int mostPoints) {
    return track;
  }
}
