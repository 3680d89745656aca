package evenpass.simulator.report;

import evenpass.common.geometry.Place;
import evenpass.controller.visibility.Pass;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.TerminalResult;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where the terminals are, and where the satellite went.
 *
 * @param seen one for each of the ranks of {@link RateRanking}, in their order
 * @param unseen terminals that were never in view
 * @param tracks lines that each belong to one pass and don't cross the map's edge
 * @param coasts lines of longitude and latitude
 * @param passes how many different passes the run had
 */
record GroundMap(
    List<Point> seen,
    List<Point> unseen,
    List<List<Point>> tracks,
    List<List<double[]>> coasts,
    int passesDrawn,
    int passes) {
  private static final int MOST_UNSEEN = 2000;
  private static final int MOST_PASSES = 12;
  private static final int POINTS_IN_A_TRACK = 60;
  private static final double MOST_HALF_WIDTH_DEG = 200;

  record Point(double lonDeg, double latDeg) {}

  /** Returns a map, unless no terminal in view has a position. */
  static Optional<GroundMap> of(Result result) {
    List<Place> seen = places(RateRanking.ranked(result).stream(), RateRanking.MOST_TERMINALS);
    if (seen.isEmpty()) {
      return Optional.empty();
    }
    List<Place> unseen =
        places(result.terminals().stream().filter(s -> !s.wasInView()), MOST_UNSEEN);
    List<Pass> passes =
        result.contacts().passes().stream()
            .map(flown -> flown.segment().pass())
            .distinct()
            .toList();
    List<List<Place>> nadirs =
        Downsampling.evenly(passes, MOST_PASSES).stream()
            .map(pass -> pass.track(POINTS_IN_A_TRACK))
            .toList();
    Longitudes longitudes =
        Longitudes.around(
            Stream.concat(seen.stream(), nadirs.stream().flatMap(List::stream)).toList());
    List<List<Point>> tracks =
        nadirs.stream().flatMap(track -> split(points(track, longitudes)).stream()).toList();
    List<Point> points = points(seen, longitudes);
    List<List<double[]>> coasts =
        coastsAround(
            Stream.concat(points.stream(), tracks.stream().flatMap(List::stream)).toList());
    return Optional.of(
        new GroundMap(
            points, points(unseen, longitudes), tracks, coasts, nadirs.size(), passes.size()));
  }

  /** The page shows more than the points span, by how wide its window is. */
  private static List<List<double[]>> coastsAround(List<Point> points) {
    DoubleSummaryStatistics lons = points.stream().mapToDouble(Point::lonDeg).summaryStatistics();
    DoubleSummaryStatistics lats = points.stream().mapToDouble(Point::latDeg).summaryStatistics();
    double spanDeg = Math.max(lons.getMax() - lons.getMin(), lats.getMax() - lats.getMin());
    double middleDeg = (lons.getMin() + lons.getMax()) / 2;
    double halfWidthDeg = Math.min(MOST_HALF_WIDTH_DEG, 4 * spanDeg);
    return Coastlines.within(
        new Point(middleDeg - halfWidthDeg, lats.getMin() - spanDeg),
        new Point(middleDeg + halfWidthDeg, lats.getMax() + spanDeg));
  }

  /** Breaks a track where it leaves one side of the map and comes back on the other. */
  static List<List<Point>> split(List<Point> track) {
    List<List<Point>> pieces = new ArrayList<>();
    int start = 0;
    for (int i = 1; i <= track.size(); i++) {
      if (i == track.size() || Math.abs(track.get(i).lonDeg() - track.get(i - 1).lonDeg()) > 180) {
        pieces.add(track.subList(start, i));
        start = i;
      }
    }
    return pieces;
  }

  private static List<Place> places(Stream<TerminalResult> terminals, int most) {
    return Downsampling.evenly(
        terminals.flatMap(own -> Stream.ofNullable(own.terminal().place())).toList(), most);
  }

  private static List<Point> points(List<Place> places, Longitudes longitudes) {
    return places.stream().map(p -> new Point(longitudes.unwrappedDeg(p), p.latDeg())).toList();
  }
}
