package evenpass.common.budget;

/** The gain of the satellite's antenna around its axis. */
public interface AntennaPattern {
  /** Returns the gain at an angle from 0 to 180 degrees off the axis. */
  double gainDbi(double offAxisDeg);
}
