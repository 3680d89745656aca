package evenpass.simulator.report;

import evenpass.common.geometry.Place;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.report.SnrCurves.Subject;
import evenpass.simulator.result.Result;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the terminals whose SNR is drawn, among those that a pass sees. */
final class SnrCurveChoice {
  private static final List<String> COMPASS =
      List.of("SW", "S", "SE", "W", "centre", "E", "NW", "N", "NE");

  private SnrCurveChoice() {}

  /** Returns the worst-served, the median and the best-served of a pass's terminals. */
  static List<Subject> byRate(Result result, Pass pass) {
    List<Integer> ranked =
        IntStream.range(0, result.terminals().size())
            .filter(terminal -> sees(pass, terminal))
            .boxed()
            .sorted(Comparator.comparingDouble(t -> result.terminals().get(t).rateBps()))
            .toList();
    if (ranked.isEmpty()) {
      return List.of();
    }
    return distinct(
        List.of(
            new Subject("worst-served", ranked.get(0)),
            new Subject("best-served", ranked.get(ranked.size() - 1)),
            new Subject("median", ranked.get(ranked.size() / 2))));
  }

  /** Returns the terminals nearest to the corners, mid-sides and centre of the region in view. */
  static List<Subject> byPlace(List<Terminal> terminals, Pass pass) {
    Map<Integer, Place> places = new LinkedHashMap<>();
    for (int t = 0; t < terminals.size(); t++) {
      Place place = terminals.get(t).place();
      if (place != null && sees(pass, t)) {
        places.put(t, place);
      }
    }
    if (places.isEmpty()) {
      return List.of();
    }
    Longitudes longitudes = Longitudes.around(List.copyOf(places.values()));
    var lats = places.values().stream().mapToDouble(Place::latDeg).summaryStatistics();
    var lons = places.values().stream().mapToDouble(longitudes::unwrappedDeg).summaryStatistics();
    List<Subject> subjects = new ArrayList<>();
    for (int i = 0; i < COMPASS.size(); i++) {
      double latDeg = between(lats, i / 3);
      double lonDeg = between(lons, i % 3);
      Comparator<Place> nearest =
          Comparator.comparingDouble(
              p -> StrictMath.hypot(p.latDeg() - latDeg, longitudes.unwrappedDeg(p) - lonDeg));
      int terminal =
          Collections.min(places.entrySet(), Map.Entry.comparingByValue(nearest)).getKey();
      subjects.add(new Subject(COMPASS.get(i), terminal));
    }
    return distinct(subjects);
  }

  static boolean sees(Pass pass, int terminal) {
    return pass.viewIntervals(terminal).count() > 0;
  }

  private static double between(DoubleSummaryStatistics range, int halves) {
    return range.getMin() + (range.getMax() - range.getMin()) * halves / 2;
  }

  private static List<Subject> distinct(List<Subject> subjects) {
    Set<Integer> taken = new HashSet<>();
    return subjects.stream().filter(subject -> taken.add(subject.terminal())).toList();
  }
}
