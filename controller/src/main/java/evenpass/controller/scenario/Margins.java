package evenpass.controller.scenario;

import org.hipparchus.special.Erf;

/**
 * Lowers each SINR to the value that it beats with the wanted probability.
 *
 * <p>A failed burst takes those behind it along. So a burst with n - 1 behind it is allowed only
 * 1/n of the target error rate, and the share of all bursts that fail comes to the target.
 */
public final class Margins {
  /** Standard deviations of margin, by the number of bursts decoded later. */
  private final double[] deviations;

  public Margins(double targetErrorRate, int nSic) {
    deviations = new double[nSic];
    for (int later = 0; later < nSic; later++) {
      deviations[later] = Math.sqrt(2) * Erf.erfcInv(2 * targetErrorRate / (later + 1));
    }
  }

  /**
   * Returns one burst's margin. Its SINR is uncertain through its own signal, and through each
   * interferer in proportion to that one's share of the interference plus noise.
   *
   * @param later how many bursts are decoded after it
   * @param noise the interference plus noise, in units of the noise
   * @param noiseVariance the sum of {@link #variance} over its interferers
   */
  public double marginDb(int later, double uncertaintyDb, double noise, double noiseVariance) {
    return deviations[later] * Math.sqrt(square(uncertaintyDb) + noiseVariance / square(noise));
  }

  /** Returns what an interferer that is heard at this SNR adds to the variance of the noise. */
  public static double variance(double snr, double uncertaintyDb) {
    return square(snr * uncertaintyDb);
  }

  /** Returns the margins of a slot's bursts, which are in decoding order. */
  double[] marginsDb(double[] snrs, double[] uncertaintiesDb, double residual) {
    int count = snrs.length;
    double[] margins = new double[count];
    for (int i = 0; i < count; i++) {
      double noise = 1;
      double noiseVariance = 0;
      for (int j = 0; j < count; j++) {
        double power = j == i ? 0 : j > i ? snrs[j] : residual * snrs[j];
        noise += power;
        noiseVariance += variance(power, uncertaintiesDb[j]);
      }
      margins[i] = marginDb(count - 1 - i, uncertaintiesDb[i], noise, noiseVariance);
    }
    return margins;
  }

  private static double square(double value) {
    return value * value;
  }
}
