package evenpass.common.budget;

import evenpass.common.error.BadInputException;

/**
 * What a terminal's licence allows it.
 *
 * @param dutyCycle the largest share of any hour for which it may send, which is 1 unless stated
 * @param maxEirpDbm the most that its power and its antenna's gain may come to, which is infinite
 *     unless stated
 */
public record Licence(double dutyCycle, double maxEirpDbm) {
  public static final Licence UNLIMITED = new Licence(1, Double.POSITIVE_INFINITY);

  /** The length of the sliding window in which the duty cycle is counted. */
  public static final long WINDOW_MS = 3_600_000;

  public static final double MIN_DUTY_CYCLE = 1e-6;

  public Licence {
    if (!(dutyCycle >= MIN_DUTY_CYCLE && dutyCycle <= 1)) {
      throw new BadInputException(
          "the duty cycle must be a share from 0.000001 to 1, such as 0.01 for 1%, but is "
              + dutyCycle);
    }
    // A NaN limit would pass every later comparison.
    if (!(maxEirpDbm >= -120)) {
      throw new BadInputException("the EIRP limit must be at least -120 dBm, but is " + maxEirpDbm);
    }
  }

  public boolean limitsAirtime() {
    return dutyCycle < 1;
  }

  /** Returns for how long the terminal may send in any hour. */
  public long airtimeUs() {
    return Math.round(dutyCycle * WINDOW_MS * 1000);
  }

  /** Returns the most power that may go into this antenna, in whole thousandths of a dB. */
  public double maxPowerDbm(double gainDbi) {
    return Math.floor((maxEirpDbm - gainDbi) * 1000 + 1e-6) / 1000;
  }
}
