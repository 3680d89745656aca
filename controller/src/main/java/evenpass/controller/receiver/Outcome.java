package evenpass.controller.receiver;

import java.util.OptionalDouble;

/**
 * What became of one granted burst.
 *
 * @param slot the slot, as in the plan
 * @param terminal the sender's id
 * @param decoded whether its payload came through
 * @param snrDb its measured power over the noise alone, or empty if nothing was heard
 */
public record Outcome(long slot, String terminal, boolean decoded, OptionalDouble snrDb) {
  /**
   * Checks the measurement.
   *
   * @param slot any; the controller ignores one in which the terminal had no grant
   * @param terminal any id
   * @param decoded whether to credit the payload
   * @param snrDb empty, or from -300 to 300
   * @throws IllegalArgumentException if the SNR is out of its range or NaN
   */
  public Outcome {
    checkSnr(snrDb.orElse(0));
  }

  /** One NaN would spoil what was learned about the whole fleet. */
  static void checkSnr(double snrDb) {
    if (!(Math.abs(snrDb) <= 300)) {
      throw new IllegalArgumentException("snrDb must be from -300 to 300, but is " + snrDb);
    }
  }
}
