package evenpass.controller.orbit;

import java.util.Optional;
import org.orekit.attitudes.FrameAlignedProvider;
import org.orekit.errors.OrekitException;
import org.orekit.propagation.analytical.tle.SGP4;
import org.orekit.propagation.analytical.tle.TLE;
import org.orekit.propagation.analytical.tle.TLEPropagator;
import org.orekit.time.AbsoluteDate;
import org.orekit.utils.PVCoordinates;

/**
 * SGP4, for as long as it means anything. Orekit goes on giving positions after a satellite has
 * decayed: the orbit sinks through the Earth, and months later comes out again looking plausible.
 */
final class Sgp4Propagator {
  /** An orbit that has grown by this factor comes from a series that has run away. */
  private static final double RUNAWAY = 1.2;

  /** Fine enough that no stay inside the Earth falls between two checks. */
  private static final double CHECK_RATIO = 1.05;

  private static final double FIRST_CHECK_S = 600;

  private final TLE tle;
  private final double apogeeRadiusM;
  private final TLEPropagator propagator;

  /** The next times at which to check the orbit: one before the epoch, and one after it. */
  private final double[] uncheckedS = {-FIRST_CHECK_S, FIRST_CHECK_S};

  Sgp4Propagator(TLE tle, double apogeeRadiusM) {
    this.tle = tle;
    this.apogeeRadiusM = apogeeRadiusM;
    TLEPropagator chosen =
        TLEPropagator.selectExtrapolator(tle, FrameAlignedProvider.of(Earth.TEME), 1, Earth.TEME);
    propagator = chosen instanceof SGP4 ? new NearEarth(tle) : chosen;
  }

  /** Returns the state in TEME, unless the orbit breaks down between its epoch and this date. */
  Optional<PVCoordinates> at(AbsoluteDate date) {
    double sinceS = date.durationFrom(tle.getDate());
    int side = sinceS < 0 ? 0 : 1;
    for (; Math.abs(uncheckedS[side]) < Math.abs(sinceS); uncheckedS[side] *= CHECK_RATIO) {
      if (plausibleState(tle.getDate().shiftedBy(uncheckedS[side])).isEmpty()) {
        return Optional.empty();
      }
    }
    return plausibleState(date);
  }

  private Optional<PVCoordinates> plausibleState(AbsoluteDate date) {
    if (propagator instanceof NearEarth near && near.isDraggedTooFar(date)) {
      return Optional.empty();
    }
    try {
      PVCoordinates state = propagator.getPVCoordinates(date);
      double radiusM = state.getPosition().getNorm();
      return radiusM > Earth.RADIUS_M && radiusM < RUNAWAY * apogeeRadiusM
          ? Optional.of(state)
          : Optional.empty();
    } catch (OrekitException brokenDown) {
      return Optional.empty();
    }
  }

  /** Adds the reference implementation's test on the eccentricity, which Orekit only clamps. */
  private static final class NearEarth extends SGP4 {
    private static final double LEAST_ECCENTRICITY = -0.001;

    NearEarth(TLE tle) {
      super(tle, FrameAlignedProvider.of(Earth.TEME), 1, Earth.TEME);
    }

    boolean isDraggedTooFar(AbsoluteDate date) {
      double minutes = date.durationFrom(tle.getDate()) / 60;
      return tle.getE() - tle.getBStar() * c4 * minutes < LEAST_ECCENTRICITY;
    }
  }
}
