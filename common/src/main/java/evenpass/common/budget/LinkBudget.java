package evenpass.common.budget;

/**
 * The Friis budget of a clear-sky uplink.
 *
 * @param lossesDb all that is lost apart from free space, such as in cables and polarisation
 */
public record LinkBudget(
    double carrierHz, double bandwidthHz, double noiseTemperatureK, double lossesDb) {
  public static final double LIGHT_M_PER_S = 299_792_458;

  /** Rounded as in the paper, whose figures the tests reproduce. */
  private static final double BOLTZMANN_J_PER_K = 1.38e-23;

  public LinkBudget {
    if (!(carrierHz > 0 && bandwidthHz > 0 && noiseTemperatureK > 0)) {
      throw new IllegalArgumentException("carrier, bandwidth and temperature must be above 0");
    }
  }

  public double pathLossDb(double rangeM) {
    return 2 * Decibels.fromRatio(4 * Math.PI * rangeM * carrierHz / LIGHT_M_PER_S);
  }

  public double noiseDbm() {
    return 30 + Decibels.fromRatio(BOLTZMANN_J_PER_K * noiseTemperatureK * bandwidthHz);
  }

  /** Returns the SNR of a burst, given the sum of both antennas' gains. */
  public double snrDb(double powerDbm, double gainsDbi, double rangeM) {
    return powerDbm + gainsDbi - pathLossDb(rangeM) - noiseDbm() - lossesDb;
  }
}
