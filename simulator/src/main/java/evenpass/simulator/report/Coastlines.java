package evenpass.simulator.report;

import evenpass.common.geometry.Place;
import evenpass.controller.page.WorldMap;
import evenpass.simulator.report.GroundMap.Point;
import java.util.ArrayList;
import java.util.List;

/** The part of the world's coasts and borders that a map shows. */
final class Coastlines {

  private Coastlines() {}

  /**
   * Returns lines of longitude and latitude within a box, whose longitudes may run past 180 degrees
   * either way.
   */
  static List<List<double[]>> within(Point southWest, Point northEast) {
    List<List<Place>> outlines = WorldMap.outlines();

    List<List<double[]>> lines = new ArrayList<>();
    for (int turnDeg = -720; turnDeg <= 720; turnDeg += 360) {
      if (turnDeg + 180 < southWest.lonDeg() || turnDeg - 180 > northEast.lonDeg()) {
        continue;
      }
      for (List<Place> outline : outlines) {
        List<double[]> line = new ArrayList<>();
        for (int i = 1; i < outline.size(); i++) {
          Point from = turned(outline.get(i - 1), turnDeg);
          Point to = turned(outline.get(i), turnDeg);
          if (isWithin(from, southWest, northEast) || isWithin(to, southWest, northEast)) {
            if (line.isEmpty()) {
              lines.add(line);
              line.add(rounded(from));
            }
            line.add(rounded(to));
          } else if (!line.isEmpty()) {
            line = new ArrayList<>();
          }
        }
      }
    }
    return lines;
  }

  private static Point turned(Place place, int eastDeg) {
    return new Point(place.lonDeg() + eastDeg, place.latDeg());
  }

  private static boolean isWithin(Point point, Point southWest, Point northEast) {
    return point.lonDeg() >= southWest.lonDeg()
        && point.lonDeg() <= northEast.lonDeg()
        && point.latDeg() >= southWest.latDeg()
        && point.latDeg() <= northEast.latDeg();
  }

  private static double[] rounded(Point point) {
    return new double[] {
      Math.rint(100 * point.lonDeg()) / 100, Math.rint(100 * point.latDeg()) / 100
    };
  }
}
