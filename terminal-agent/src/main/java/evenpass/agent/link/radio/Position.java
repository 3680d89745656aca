package evenpass.agent.link.radio;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;

/** Reads where a terminal stands, and places it on the WGS 84 ellipsoid. */
public final class Position {
  private static final double RADIUS_M = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;

  private Position() {}

  /** Returns a place at sea level. A kilometre of height would change its timing by 7 µs. */
  public static Place of(double latDeg, double lonDeg) {
    if (!(Math.abs(latDeg) <= 90 && lonDeg >= -180 && lonDeg <= 360)) {
      throw new BadInputException(
          "a position needs a latitude from -90 to 90 and then a longitude from -180 to 360, but is %s,%s"
              .formatted(latDeg, lonDeg));
    }
    return new Place(latDeg, lonDeg, 0);
  }

  /** Reads the value of {@code --position}. */
  public static Place parse(String text) {
    String[] parts = text.split(",", -1);
    try {
      if (parts.length == 2) {
        return of(Double.parseDouble(parts[0]), Double.parseDouble(parts[1]));
      }
    } catch (NumberFormatException e) {
      // It gets the same message as any other text that is no position.
    }
    throw new BadInputException(
        "--position is %s; expected LAT,LON in degrees north and east, as in 54.18,-7.9"
            .formatted(Text.quote(text)));
  }

  static Vec inSpace(Place place) {
    Vec up = Vec.up(place);
    double normalM = RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * up.z() * up.z());
    return up.times(normalM + place.altitudeM())
        .minus(new Vec(0, 0, up.z() * normalM * ECCENTRICITY_SQUARED));
  }
}
