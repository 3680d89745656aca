package evenpass.common.noma;

import java.util.Arrays;

/**
 * Rates under successive interference cancellation.
 *
 * <p>Every SNR is a plain ratio of received power to noise, not decibels. Arrays are in decoding
 * order, first decoded first. Rates are in bit/s/Hz. Results are the same on every machine. Any
 * thread may call these, and no array that is passed in is changed.
 */
public final class Sic {
  private static final double LN_2 = StrictMath.log(2);

  private Sic() {}

  /**
   * {@return Shannon's rate, log2(1 + SINR)}
   *
   * @param sinr the ratio of signal to interference plus noise, from 0
   */
  public static double capacity(double sinr) {
    return StrictMath.log1p(sinr) / LN_2;
  }

  /**
   * {@return each burst's ratio of signal to interference plus noise}
   *
   * @param snrs the SNR of each burst
   * @param residual the share of a decoded burst's power that cancellation leaves behind
   * @throws IllegalArgumentException if an SNR is negative or not finite, or the residual is not
   *     from 0 to 1
   */
  public static double[] sinrs(double[] snrs, double residual) {
    check(snrs);
    if (!(residual >= 0 && residual <= 1)) {
      throw new IllegalArgumentException("residual must be from 0 to 1, but is " + residual);
    }
    // Two running sums. Subtracting from a total would lose a weak burst behind a strong one.
    double[] sinrs = new double[snrs.length];
    double later = 0;
    for (int i = snrs.length - 1; i >= 0; i--) {
      sinrs[i] = later;
      later += snrs[i];
    }
    double earlier = 0;
    for (int i = 0; i < snrs.length; i++) {
      sinrs[i] = snrs[i] / (1 + sinrs[i] + residual * earlier);
      earlier += snrs[i];
    }
    return sinrs;
  }

  /**
   * {@return each burst's rate when cancellation is perfect}
   *
   * @param snrs the SNR of each burst
   * @throws IllegalArgumentException if an SNR is negative or not finite
   */
  public static double[] rates(double[] snrs) {
    return Arrays.stream(sinrs(snrs, 0)).map(Sic::capacity).toArray();
  }

  /**
   * {@return the sum of the rates, which is the same in every decoding order}
   *
   * @param snrs the SNR of each burst
   * @throws IllegalArgumentException if an SNR is negative or not finite
   */
  public static double sumRate(double[] snrs) {
    check(snrs);
    return capacity(Arrays.stream(snrs).sum());
  }

  /**
   * {@return the indices of {@code snrs} in the order that gives one slot its highest least rate:
   * strongest first, ties as listed} This is the paper's Proposition 1.
   *
   * @param snrs the SNR of each burst, in any order
   * @throws IllegalArgumentException if an SNR is negative or not finite
   */
  public static int[] bestOrder(double[] snrs) {
    check(snrs);
    int[] order = new int[snrs.length];
    for (int i = 0; i < snrs.length; i++) {
      int place = i;
      for (; place > 0 && snrs[order[place - 1]] < snrs[i]; place--) {
        order[place] = order[place - 1];
      }
      order[place] = i;
    }
    return order;
  }

  /**
   * {@return the SNRs, each at most its limit, that give every burst the same, highest rate} With
   * the limits in {@link #bestOrder}, no other choice has a higher least rate. This is the paper's
   * Proposition 2.
   *
   * @param limits the SNR of each burst at full power
   * @throws IllegalArgumentException if an SNR is negative or not finite
   */
  public static double[] moderate(double[] limits) {
    check(limits);
    int count = limits.length;
    double sinr = Double.POSITIVE_INFINITY;
    for (int i = 0; i < count; i++) {
      sinr = highestCommonSinr(limits[i], count - 1 - i, sinr);
    }
    double[] snrs = new double[count];
    for (int i = 0; i < count; i++) {
      snrs[i] = Math.min(limits[i], needed(sinr, count - 1 - i));
    }
    return snrs;
  }

  /** The SNR that gives a burst this SINR when {@code later} bursts have it too. */
  private static double needed(double sinr, int later) {
    return sinr * StrictMath.exp(later * StrictMath.log1p(sinr));
  }

  /** Solves needed(x) = limit for x, or returns {@code ceiling} if that is less. */
  private static double highestCommonSinr(double limit, int later, double ceiling) {
    double sinr = Math.min(limit, ceiling);
    // In logarithms the equation is convex, so Newton's method falls to the root from above.
    for (int round = 0; round < 100 && sinr > 0; round++) {
      double excess = StrictMath.log(sinr / limit) + later * StrictMath.log1p(sinr);
      if (excess < 1e-13) {
        break;
      }
      sinr *= StrictMath.exp(-excess / (1 + later * sinr / (1 + sinr)));
    }
    return sinr;
  }

  private static void check(double[] snrs) {
    for (double snr : snrs) {
      if (!(snr >= 0 && Double.isFinite(snr))) {
        throw new IllegalArgumentException("an SNR must be a finite ratio from 0, but is " + snr);
      }
    }
  }
}
