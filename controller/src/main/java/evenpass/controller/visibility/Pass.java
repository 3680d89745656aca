package evenpass.controller.visibility;

import evenpass.common.geometry.Place;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The forecast for a run of slots under one satellite. It is safe across threads. */
public interface Pass {
  /** The way from a terminal up to the satellite. */
  record SignalPath(int delayUs, int dopplerHz) {
    /** For a forecast that knows no real geometry. */
    public static final SignalPath NONE = new SignalPath(0, 0);
  }

  int slots();

  /** Returns the SNR at full power in the middle of a slot as a ratio, or 0 if out of view. */
  double snr(int slot, int terminal);

  /** Tells the same as {@code snr() > 0}, and may cost less. */
  default boolean inView(int slot, int terminal) {
    return snr(slot, terminal) > 0;
  }

  /**
   * Returns the slots in which a terminal is in view. By default it looks at every slot each time,
   * so a pass that is asked often should keep the answer.
   */
  default ViewIntervals viewIntervals(int terminal) {
    return ViewIntervals.search(this, terminal, slot -> slot + 1);
  }

  /** Returns up to so many evenly spaced points of the ground track, with both its ends. */
  default List<Place> track(int mostPoints) {
    int points = Math.min(slots(), mostPoints);
    return IntStream.range(0, points)
        .mapToObj(i -> nadir((int) ((long) i * (slots() - 1) / Math.max(1, points - 1))))
        .flatMap(Optional::stream)
        .toList();
  }

  default SignalPath signalPath(int slot, int terminal) {
    return SignalPath.NONE;
  }

  /** Returns this pass as it would be if the satellite left no terminal to another. */
  default Pass unshared() {
    return this;
  }

  /** Returns the point below the satellite, if the forecast knows one. */
  default Optional<Place> nadir(int slot) {
    return Optional.empty();
  }
}
