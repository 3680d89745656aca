package evenpass.simulator.mission;

import evenpass.common.geometry.Place;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;

/** Makes up the terminals and the orbit for a user who has none yet. */
final class MadeUpFiles {
  private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  private static final Instant J2000 = Instant.parse("2000-01-01T12:00:00Z");
  private static final double EARTH_TURNS_A_DAY = 1.00273790935;
  private static final double GREENWICH_AT_J2000_DEG = 280.46061837;

  private static final String ORBIT =
      """
      [{
        "OBJECT_NAME": "%s",
        "NORAD_CAT_ID": 90001,
        "EPOCH": "%s",
        "MEAN_MOTION": %.8f,
        "ECCENTRICITY": 0.0001,
        "INCLINATION": %.2f,
        "RA_OF_ASC_NODE": 0,
        "ARG_OF_PERICENTER": 0,
        "MEAN_ANOMALY": %.4f,
        "BSTAR": 0
      }]
      """;

  private MadeUpFiles() {}

  /** Returns a CSV file of terminals that fill a circle evenly. */
  static String terminals(Preset preset, Place centre) {
    StringBuilder csv = new StringBuilder("id,lat,lon\n");
    for (int i = 0; i < preset.terminals; i++) {
      double distanceDeg = preset.radiusDeg * Math.sqrt((double) i / preset.terminals);
      double latDeg =
          Math.max(-89, Math.min(89, centre.latDeg() + distanceDeg * Math.sin(i * GOLDEN_ANGLE)));
      double eastDeg = distanceDeg * Math.cos(i * GOLDEN_ANGLE) / Math.cos(Math.toRadians(latDeg));
      double lonDeg = Math.IEEEremainder(centre.lonDeg() + eastDeg, 360);
      csv.append(String.format(Locale.ROOT, "t%03d,%.4f,%.4f\n", i, latDeg, lonDeg));
    }
    return csv.toString();
  }

  /** Returns an OMM of a polar orbit at about 550 km, which sees the whole Earth each day. */
  static String polarOrbit(Instant epoch) {
    return String.format(Locale.ROOT, ORBIT, "MADE-UP POLAR", epoch, 15.05, 97.6, 0.0);
  }

  /** Returns an OMM of a satellite that stays above a longitude. */
  static String geostationaryOrbit(Instant epoch, double lonDeg) {
    double days = (double) Duration.between(J2000, epoch).toSeconds() / 86_400;
    double anomalyDeg = (GREENWICH_AT_J2000_DEG + 360 * EARTH_TURNS_A_DAY * days + lonDeg) % 360;
    return String.format(
        Locale.ROOT, ORBIT, "MADE-UP GEO", epoch, EARTH_TURNS_A_DAY, 0.05, anomalyDeg);
  }
}
