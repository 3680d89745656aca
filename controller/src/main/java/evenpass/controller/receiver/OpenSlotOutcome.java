package evenpass.controller.receiver;

import java.util.List;

/**
 * What the receiver found in an {@link OpenSlot}. Only a burst's bytes say who sent it.
 *
 * @param slot the slot, as it was announced
 * @param bursts those that were decoded, in the order of their decoding
 * @param collided whether a signal was left over that could not be decoded
 */
public record OpenSlotOutcome(long slot, List<DecodedBurst> bursts, boolean collided) {
  /**
   * One burst that came through.
   *
   * @param snrDb its measured power over the noise alone
   * @param bytes its bytes, which padding may follow
   */
  public record DecodedBurst(double snrDb, byte[] bytes) {
    /**
     * Checks the measurement.
     *
     * @param snrDb from -300 to 300
     * @param bytes any, which then belong to the controller
     * @throws IllegalArgumentException if the SNR is out of its range or NaN
     */
    public DecodedBurst {
      Outcome.checkSnr(snrDb);
    }
  }

  /**
   * Copies the list.
   *
   * @param slot any; the controller ignores one that was not open
   * @param bursts none if the slot was empty, or if nothing could be decoded
   * @param collided true makes the controller open more slots, or tell terminals to back off
   */
  public OpenSlotOutcome {
    bursts = List.copyOf(bursts);
  }
}
