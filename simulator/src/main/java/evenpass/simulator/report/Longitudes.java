package evenpass.simulator.report;

import evenpass.common.geometry.Place;
import java.util.List;

/** Cuts the globe open where nothing is, so that a fleet astride 180° stays in one piece. */
record Longitudes(double cutDeg) {
  /** Puts the cut in the middle of the widest gap between these places. */
  static Longitudes around(List<Place> places) {
    double[] sorted = places.stream().mapToDouble(p -> eastOf(-180, p.lonDeg())).sorted().toArray();
    double widestDeg = 0;
    double cutDeg = -180;
    for (int i = 0; i < sorted.length; i++) {
      double previousDeg = i == 0 ? sorted[sorted.length - 1] - 360 : sorted[i - 1];
      if (sorted[i] - previousDeg > widestDeg) {
        widestDeg = sorted[i] - previousDeg;
        cutDeg = sorted[i] - widestDeg / 2;
      }
    }
    return new Longitudes(cutDeg);
  }

  /** Returns a longitude that grows eastwards from the cut, and so may lie beyond 180°. */
  double unwrappedDeg(Place place) {
    return eastOf(cutDeg, place.lonDeg());
  }

  private static double eastOf(double cutDeg, double lonDeg) {
    return lonDeg - 360 * Math.floor((lonDeg - cutDeg) / 360);
  }
}
