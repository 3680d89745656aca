package evenpass.controller.receiver;

import java.time.Instant;
import java.util.List;

/**
 * A slot of the radio link in which any terminal may send without a grant.
 *
 * @param slot counted in slot lengths from the Unix epoch
 * @param start when it begins at the satellite
 * @param formats the rates of which a terminal chooses one, from the slowest
 */
public record OpenSlot(long slot, Instant start, List<Format> formats) {
  /**
   * A rate that the receiver has to try.
   *
   * @param mode the mode of the rate table, from 1 for the slowest, or 0 where there is no table
   * @param payloadBits what a burst carries
   */
  public record Format(int mode, long payloadBits) {}

  /**
   * Copies the list.
   *
   * @param slot as in a {@link SlotPlan}
   * @param start with no guard time added
   * @param formats one or more
   */
  public OpenSlot {
    formats = List.copyOf(formats);
  }
}
