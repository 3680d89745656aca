package evenpass.controller.receiver;

import java.time.Instant;
import java.util.List;

/**
 * The bursts that were granted in one slot.
 *
 * @param slot the slot, as in the grants
 * @param start when it begins
 * @param bursts the bursts in decoding order
 */
public record SlotPlan(long slot, Instant start, List<Entry> bursts) {
  /**
   * One granted burst.
   *
   * @param terminal the sender's id
   * @param capDbm its cap
   * @param backoffDb how far below its full power that is
   * @param snrDb the SNR at which it is expected to arrive
   * @param payloadBits what it carries
   * @param mode the mode of the rate table, from 1 for the slowest, or 0 where there is no table
   */
  public record Entry(
      String terminal, double capDbm, double backoffDb, double snrDb, long payloadBits, int mode) {}

  /**
   * Copies the list.
   *
   * @param slot counted in slot lengths from the Unix epoch
   * @param start when the slot begins at the satellite, with no guard time added
   * @param bursts the first to be decoded first
   */
  public SlotPlan {
    bursts = List.copyOf(bursts);
  }
}
