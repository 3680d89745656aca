package evenpass.common.wire;

import evenpass.common.fields.Range;

/**
 * The bits a second at which the control link carries a terminal's IP packets. A rate of 0 is not
 * stated, and its packets count as taking no time.
 */
public record ControlRates(long uplinkBps, long downlinkBps) {
  public static final ControlRates UNSTATED = new ControlRates(0, 0);

  public ControlRates {
    Range.check("uplink_bps", uplinkBps, 0, Long.MAX_VALUE);
    Range.check("downlink_bps", downlinkBps, 0, Long.MAX_VALUE);
  }

  public double uplinkMs(long bytes) {
    return sendingMs(bytes, uplinkBps);
  }

  public double downlinkMs(long bytes) {
    return sendingMs(bytes, downlinkBps);
  }

  private static double sendingMs(long bytes, long bps) {
    return bps == 0 ? 0 : 8000.0 * (double) bytes / (double) bps;
  }
}
