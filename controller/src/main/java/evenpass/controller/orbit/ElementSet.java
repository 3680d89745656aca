package evenpass.controller.orbit;

import evenpass.controller.scenario.input.TextFile;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.propagation.analytical.tle.TLEConstants;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.Constants;
import org.orekit.utils.PVCoordinates;

/** A satellite's mean elements at one epoch, propagated with SGP4. */
public final class ElementSet {
  /** Mean elements as an OMM states them, in degrees and revolutions a day. */
  record Elements(
      double meanMotion,
      double eccentricity,
      double inclination,
      double ascendingNode,
      double pericenter,
      double meanAnomaly,
      double bstar) {}

  private final Supplier<TLE> source;
  private final int number;
  private final Instant epoch;
  private final double meanMotion;
  private final double eccentricity;
  private @Nullable Sgp4Propagator propagation;

  /** Orekit's TLE is large, so it is made again if the set is flown and is not kept until then. */
  ElementSet(Supplier<TLE> source) {
    this.source = source;
    TLE tle = source.get();
    number = tle.getSatelliteNumber();
    epoch = Earth.instant(tle.getDate());
    meanMotion = tle.getMeanMotion();
    eccentricity = tle.getE();
  }

  static ElementSet of(int number, Instant epoch, Elements elements) {
    // The zeros are bookkeeping and the derivatives of the mean motion, which SGP4 doesn't use.
    return new ElementSet(
        () ->
            new TLE(
                number,
                'U',
                2000,
                0,
                "A",
                TLE.DEFAULT,
                0,
                Earth.date(epoch),
                elements.meanMotion() * 2 * Math.PI / Constants.JULIAN_DAY,
                0,
                0,
                elements.eccentricity(),
                Math.toRadians(elements.inclination()),
                Math.toRadians(elements.pericenter()),
                Math.toRadians(elements.ascendingNode()),
                Math.toRadians(elements.meanAnomaly()),
                0,
                elements.bstar(),
                Earth.UTC));
  }

  /**
   * Refuses an ephemeris type that SGP4 can't propagate. Published sets have 0, and older ones have
   * 1, 2 or 3 for SGP, SGP4 and SDP4.
   */
  static void checkEphemerisType(long type, Object file, int line) {
    if (type > 3) {
      throw TextFile.error(
          file,
          line,
          "ephemeris type %s %s, which SGP4 can't propagate; get SGP4 elements, of type 0"
              .formatted(type, type == 4 ? "means SGP4-XP" : "is another theory"));
    }
  }

  int number() {
    return number;
  }

  public Instant epoch() {
    return epoch;
  }

  synchronized Optional<PVCoordinates> teme(AbsoluteDate date) {
    if (propagation == null) {
      propagation = new Sgp4Propagator(source.get(), apogeeRadiusM());
    }
    return propagation.at(date);
  }

  public double apogeeRadiusM() {
    return Math.cbrt(TLEConstants.MU / (meanMotion * meanMotion)) * (1 + eccentricity);
  }

  /** Returns the fastest that the nadir can move over the ground, which is at perigee. */
  public double topSpeedDegPerS() {
    double e = eccentricity;
    return Math.toDegrees(
        meanMotion * Math.sqrt(1 - e * e) / ((1 - e) * (1 - e))
            + Constants.WGS84_EARTH_ANGULAR_VELOCITY);
  }
}
