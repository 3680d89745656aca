package evenpass.controller.plan;

/**
 * What a coarse plan expects each terminal to get outside one window. The arrays are by terminal.
 */
final class Expectations {
  // A difference from the coarse plan is divided by a flexibility, which grows with the later
  // chances.
  // The least one allows for the coarse plan's own errors.
  private static final double LEAST_FLEXIBILITY = 2;
  private static final double MOST_FLEXIBILITY = 200;

  private final double[] expectedBits;
  private final double[] plannedBits;
  private final double[] chanceRatios;

  /**
   * @param expectedBits the whole bits that other passes are expected to bring
   * @param plannedBits the credit that the coarse plan ends with
   * @param chanceRatios how good the chances outside the window are, over those within it
   */
  Expectations(double[] expectedBits, double[] plannedBits, double[] chanceRatios) {
    this.expectedBits = expectedBits;
    this.plannedBits = plannedBits;
    this.chanceRatios = chanceRatios;
  }

  double expectedBits(int terminal) {
    return expectedBits[terminal];
  }

  /**
   * Returns the credit that a terminal should end with, if it has this much after the window. Later
   * plans make up for a difference from the coarse plan as far as they have the chances, but can
   * take nothing back.
   */
  double finalBits(int terminal, double creditBits) {
    double differenceBits = creditBits + expectedBits[terminal] - plannedBits[terminal];
    double flexibility =
        Math.min(MOST_FLEXIBILITY, LEAST_FLEXIBILITY * (1 + chanceRatios[terminal]));
    return Math.max(creditBits, plannedBits[terminal] + differenceBits / flexibility);
  }
}
