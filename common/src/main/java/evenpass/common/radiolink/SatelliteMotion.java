package evenpass.common.radiolink;

import evenpass.common.geometry.Vec;

/** A satellite's position in metres and its velocity in m/s, in the frame of {@link Vec}. */
public record SatelliteMotion(Vec position, Vec velocity) {
  private static final double EARTH_GM = 3.986004418e14;
  private static final double EARTH_RAD_PER_S = 7.292115e-5;

  /**
   * Returns the motion some seconds later. Over 20 s in a low orbit it is within 20 m and 2 m/s.
   */
  public SatelliteMotion after(double seconds) {
    Vec gravity = position.times(-EARTH_GM / StrictMath.pow(position.length(), 3));
    double turn = EARTH_RAD_PER_S;
    // The frame turns, which adds the Coriolis and centrifugal terms.
    Vec apparent =
        new Vec(
            turn * (2 * velocity.y() + turn * position.x()),
            turn * (turn * position.y() - 2 * velocity.x()),
            0);
    Vec change = gravity.plus(apparent).times(seconds);
    return new SatelliteMotion(
        position.plus(velocity.plus(change.times(0.5)).times(seconds)), velocity.plus(change));
  }
}
