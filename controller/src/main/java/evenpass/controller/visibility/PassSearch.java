package evenpass.controller.visibility;

import evenpass.controller.orbit.Earth;
import evenpass.controller.orbit.ElementSet;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Finds passes in order of their start, to the second. A pass lasts while any terminal is in view.
 *
 * <p>A satellite that is far from every terminal is not looked at again until it could have closed
 * the gap, so no pass is stepped over and a whole constellation is cheap to search.
 */
final class PassSearch {
  static final Duration LONGEST_WAIT = Duration.ofDays(14);

  /** Over a worldwide fleet, or from a high orbit, a pass might never end. */
  static final Duration LONGEST_PASS = Duration.ofHours(1);

  /** Covers the Earth's flattening and what perturbs an orbit. */
  private static final double SLACK_DEG = 1;

  private record Cursor(Instant time, int index) {}

  private final List<Satellite> satellites;
  private final TerminalPositions sites;
  private final Duration longestPass;
  private final BiConsumer<Satellite, Instant> onDecayed;
  private final PriorityQueue<Cursor> cursors =
      new PriorityQueue<>(Comparator.comparing(Cursor::time).thenComparingInt(Cursor::index));
  private Instant lastStart;

  /** A pass that goes on for longer than {@code longestPass} is found in parts. */
  PassSearch(
      List<Satellite> satellites,
      TerminalPositions sites,
      Instant from,
      Duration longestPass,
      BiConsumer<Satellite, Instant> onDecayed) {
    this.longestPass = longestPass;
    this.satellites = satellites;
    this.sites = sites;
    this.onDecayed = onDecayed;
    lastStart = from;
    for (int index = 0; index < satellites.size(); index++) {
      cursors.add(new Cursor(from, index));
    }
  }

  /** Returns the next pass, unless there is none within the longest wait. */
  Optional<Overpass> next() {
    return nextBy(lastStart.plus(LONGEST_WAIT));
  }

  /** Returns the next pass, if it has begun by this time. */
  Optional<Overpass> nextBy(Instant time) {
    while (!cursors.isEmpty() && !cursors.element().time().isAfter(time)) {
      Cursor cursor = cursors.remove();
      Satellite satellite = satellites.get(cursor.index());
      Optional<Viewpoint> viewpoint = satellite.at(cursor.time());
      if (viewpoint.isEmpty()) {
        onDecayed.accept(satellite, cursor.time());
      } else if (anyInView(viewpoint.get())) {
        Instant end = endOfPass(satellite, cursor.time());
        cursors.add(new Cursor(end, cursor.index()));
        lastStart = cursor.time();
        return Optional.of(new Overpass(satellite, cursor.time(), end));
      } else {
        // Another element set may put the satellite somewhere else, so no step goes past one.
        long seconds =
            Math.min(
                secondsUntilItCouldRise(satellite.elementsAt(cursor.time()), viewpoint.get()),
                satellite.secondsUntilNextSet(cursor.time()));
        cursors.add(new Cursor(cursor.time().plusSeconds(seconds), cursor.index()));
      }
    }
    return Optional.empty();
  }

  private Instant endOfPass(Satellite satellite, Instant start) {
    Instant end = start.plusSeconds(1);
    while (end.isBefore(start.plus(longestPass))
        && satellite.at(end).filter(this::anyInView).isPresent()) {
      end = end.plusSeconds(1);
    }
    return end;
  }

  private boolean anyInView(Viewpoint viewpoint) {
    return IntStream.range(0, sites.terminals()).anyMatch(t -> sites.inView(viewpoint, t));
  }

  private long secondsUntilItCouldRise(ElementSet elements, Viewpoint viewpoint) {
    double elevation = Math.toRadians(sites.minElevationDeg());
    double ratio = Math.min(1, 0.99 * Earth.RADIUS_M / elements.apogeeRadiusM());
    double reachDeg = Math.toDegrees(Math.acos(ratio * Math.cos(elevation)) - elevation);
    double gapDeg = sites.nearestDeg(viewpoint) - reachDeg - SLACK_DEG;
    return Math.max(1, (long) (gapDeg / elements.topSpeedDegPerS()));
  }
}
