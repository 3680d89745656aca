package evenpass.common.radiolink;

import evenpass.common.fields.Range;
import evenpass.common.message.GrantMessage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a satellite tells all terminals, about once a second.
 *
 * @param sentMs when its first bit left, by the controller's clock
 * @param run rises when the controller starts or its clock steps, after which it knows no agent
 * @param satellite its catalogue number in a constellation, and otherwise 0
 * @param path null in a scenario without an orbit, whose bursts need no timing advance or shift
 */
public record Beacon(
    long sentMs,
    long run,
    int satellite,
    int slotMs,
    int guardUs,
    long downlinkBps,
    @Nullable SignalPathModel path,
    PowerRange powers,
    OpenSlots open) {
  /** The most bytes that a signed beacon has, which {@link BeaconFormat#fitted} sees to. */
  public static final int MAX_BYTES = 160;

  /** No burst is armed later than this after the last beacon. */
  public static final int FRESH_MS = 15_000;

  /**
   * All that a terminal needs, beside its own position, to work out its way to the satellite.
   *
   * @param motion as of the beacon's time
   * @param carrierHz the uplink's
   * @param eirpAt1000KmDbm what arrives with an SNR of 0 dB from 1,000 km away, at the beam's edge
   */
  public record SignalPathModel(
      SatelliteMotion motion, long carrierHz, double minElevationDeg, double eirpAt1000KmDbm) {
    public SignalPathModel {
      // Closer to the Earth's centre, gravity would not be finite.
      Range.check("the orbit's radius", (long) motion.position().length(), 1_000_000, 1L << 31);
    }
  }

  /** The powers that a burst in an open slot may have, in steps down from a terminal's highest. */
  public record PowerRange(double leastDbm, double mostDbm, double stepDb) {
    public PowerRange {
      Range.check("the power step", Math.round(stepDb * 1000), 1, 200_000);
    }
  }

  /** A rate that a burst in an open slot may have, and the SNR at which it should arrive. */
  public record OpenFormat(int mode, long payloadBits, double snrDb) {
    public OpenFormat {
      Range.check("mode", mode, 0, 0xffff);
      Range.check("payload_bits", payloadBits, 1, Integer.MAX_VALUE);
    }
  }

  /**
   * The open slots until the next beacon.
   *
   * @param periodMs the time from one beacon to the next
   * @param spread a terminal with a status to send uses one beacon in so many; it is 1 or more
   * @param formats from the slowest
   */
  public record OpenSlots(List<Long> slots, int periodMs, double spread, List<OpenFormat> formats) {
    public OpenSlots {
      Range.check("the period", periodMs, 1, GrantMessage.HORIZON_MS);
      Range.check("the spread", (long) spread, 1, Integer.MAX_VALUE);
      Range.check("the number of formats", formats.size(), 1, 16);
    }
  }

  public Beacon {
    // The times of answers and grants are counted on from this one, and must stay in range too.
    Range.check("sent_ms", sentMs, 0, Range.LAST_MS / 2);
    Range.check("slot_ms", slotMs, 1, GrantMessage.HORIZON_MS);
    Range.check("guard_us", guardUs, 0, slotMs * 1000L - 1);
    Range.check("downlink_bps", downlinkBps, 1, Long.MAX_VALUE);
    for (long slot : open.slots()) {
      Range.check("an open slot's lead", slot * slotMs - sentMs, 0, GrantMessage.HORIZON_MS);
    }
  }
}
