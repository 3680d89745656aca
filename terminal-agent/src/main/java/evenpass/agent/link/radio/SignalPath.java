package evenpass.agent.link.radio;

import evenpass.common.budget.Decibels;
import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.SatelliteMotion;

/**
 * The way from a terminal to the satellite at one moment, by a beacon.
 *
 * @param eirpForZeroDbDbm what arrives with an SNR of 0 dB, or infinity if the beacon doesn't say
 */
public record SignalPath(int delayUs, int dopplerHz, boolean isInView, double eirpForZeroDbDbm) {
  private static final SignalPath UNKNOWN = new SignalPath(0, 0, true, Double.POSITIVE_INFINITY);

  /** Works it out for a time of the controller's clock. */
  static SignalPath of(Beacon beacon, Place terminal, long atMs) {
    Beacon.SignalPathModel model = beacon.path();
    if (model == null) {
      return UNKNOWN;
    }
    SatelliteMotion satellite = model.motion().after((double) (atMs - beacon.sentMs()) / 1000);
    Vec sight = satellite.position().minus(Position.inSpace(terminal));
    double rangeM = sight.length();
    double recedingMps = sight.dot(satellite.velocity()) / rangeM;
    double leastSine = StrictMath.sin(Math.toRadians(model.minElevationDeg()));
    return new SignalPath(
        (int) Math.min(1_000_000, Math.round(rangeM / LinkBudget.LIGHT_M_PER_S * 1e6)),
        (int) Math.round(-recedingMps / LinkBudget.LIGHT_M_PER_S * (double) model.carrierHz()),
        sight.dot(Vec.up(terminal)) / rangeM >= leastSine,
        model.eirpAt1000KmDbm() + 2 * Decibels.fromRatio(rangeM / 1e6));
  }
}
