package evenpass.simulator.recording;

import evenpass.controller.orbit.Place;
import evenpass.controller.visibility.Pass;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A contact as a record has it: who was in view when, and the ground track, but no forecast. */
final class RecordedPass implements Pass {
  private static final int[] NEVER = {};

  private final int slots;
  private final Map<Integer, int[]> edges;
  private final List<Place> track;

  /** The edges are as in {@link #viewEdges}, for each terminal that is ever in view. */
  RecordedPass(int slots, Map<Integer, int[]> edges, List<Place> track) {
    this.slots = slots;
    this.edges = edges;
    this.track = track;
  }

  /** Returns the part from one slot until another. */
  RecordedPass part(int from, int until) {
    if (from == 0 && until == slots) {
      return this;
    }
    Map<Integer, int[]> kept = new HashMap<>();
    edges.forEach(
        (terminal, all) -> {
          IntStream.Builder own = IntStream.builder();
          for (int i = 0; i < all.length; i += 2) {
            if (all[i] < until && all[i + 1] > from) {
              own.add(Math.max(all[i], from) - from).add(Math.min(all[i + 1], until) - from);
            }
          }
          kept.put(terminal, own.build().toArray());
        });
    return new RecordedPass(until - from, kept, track);
  }

  /** Returns the same pass with each terminal at its place in another roster. */
  RecordedPass renumbered(int[] indices) {
    Map<Integer, int[]> moved = new HashMap<>();
    edges.forEach((terminal, own) -> moved.put(indices[terminal], own));
    return new RecordedPass(slots, moved, track);
  }

  /** Tells whether another file's contact is the same as this. */
  boolean isSameAs(RecordedPass other) {
    return slots == other.slots
        && edges.keySet().equals(other.edges.keySet())
        && edges.keySet().stream().allMatch(t -> Arrays.equals(viewEdges(t), other.viewEdges(t)));
  }

  @Override
  public int slots() {
    return slots;
  }

  /** It is not known, so it is NaN in view. */
  @Override
  public double snr(int slot, int terminal) {
    return inView(slot, terminal) ? Double.NaN : 0;
  }

  @Override
  public boolean inView(int slot, int terminal) {
    return edgesUpTo(slot, terminal) % 2 == 1;
  }

  @Override
  public int steadyUntil(int slot, int terminal) {
    int next = edgesUpTo(slot, terminal);
    return next < viewEdges(terminal).length ? viewEdges(terminal)[next] : slots;
  }

  @Override
  public int[] viewEdges(int terminal) {
    return edges.getOrDefault(terminal, NEVER);
  }

  /** A part has the track of the whole contact. */
  @Override
  public List<Place> track(int mostPoints) {
    return track;
  }

  private int edgesUpTo(int slot, int terminal) {
    int found = Arrays.binarySearch(viewEdges(terminal), slot);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
