package evenpass.common.message;

import evenpass.common.fields.Range;

/**
 * Permission for one terminal to send one burst.
 *
 * @param slot the slot's start, counted in slot lengths from the Unix epoch
 * @param capDbm the most power allowed; the wire carries thousandths of a decibel
 * @param payloadBits what the burst carries
 * @param sicPosition the burst's place in the decoding order, from 1
 * @param mode the mode of the rate table, from 1 for the slowest, or 0 where there is no table
 * @param timingAdvanceUs how early to send, so that the burst arrives on time
 * @param dopplerHz the shift that the carrier undergoes on its way up
 */
public record Grant(
    long slot,
    double capDbm,
    long payloadBits,
    int sicPosition,
    int mode,
    int timingAdvanceUs,
    int dopplerHz) {

  /**
   * Checks the values.
   *
   * @param slot 0 or more
   * @param capDbm from -200 to 200
   * @param payloadBits 1 or more
   * @param sicPosition from 1 to 65535
   * @param mode from 0 to 65535
   * @param timingAdvanceUs from 0 to 1,000,000
   * @param dopplerHz any, positive while the satellite approaches
   * @throws IllegalArgumentException if a value is out of its range
   */
  public Grant {
    Range.check("slot", slot, 0, Range.LAST_MS);
    Range.checkPower("cap_dbm", capDbm);
    Range.check("payload_bits", payloadBits, 1, Long.MAX_VALUE);
    Range.check("sic_position", sicPosition, 1, 0xffff);
    Range.check("mode", mode, 0, 0xffff);
    Range.check("timing_advance_us", timingAdvanceUs, 0, 1_000_000);
  }
}
