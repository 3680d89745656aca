package evenpass.controller.schedule.lookahead;

import evenpass.common.budget.Decibels;
import java.util.Arrays;

/**
 * A logarithm and an exponential good to 13 digits. {@link Math}'s may differ between machines,
 * which would send a search down another path, and {@link StrictMath}'s are several times slower.
 */
final class FastMath {
  static final double LN_2 = StrictMath.log(2);

  /**
   * The largest argument of {@link #exp}, of either sign, with a result that is a normal double.
   */
  static final double MAX_EXPONENT = 700;

  private static final int MANTISSA_BITS = 52;
  private static final int EXPONENT_BIAS = 1023;
  private static final int TABLE_BITS = 9;
  private static final int TABLE_SIZE = 1 << TABLE_BITS;

  private static final double[] LOGS = new double[TABLE_SIZE];
  private static final double[] RECIPROCALS = new double[TABLE_SIZE];
  private static final double[] POWERS_OF_TWO = new double[TABLE_SIZE];

  static {
    Arrays.setAll(LOGS, i -> StrictMath.log1p((double) i / TABLE_SIZE));
    Arrays.setAll(RECIPROCALS, i -> 1 / (1 + (double) i / TABLE_SIZE));
    Arrays.setAll(POWERS_OF_TWO, i -> StrictMath.pow(2, (double) i / TABLE_SIZE));
  }

  private FastMath() {}

  /** Returns the natural logarithm of a positive, normal double. */
  static double log(double x) {
    long bits = Double.doubleToRawLongBits(x);
    long exponent = (bits >>> MANTISSA_BITS) - EXPONENT_BIAS;
    int row = (int) (bits >>> (MANTISSA_BITS - TABLE_BITS)) & (TABLE_SIZE - 1);
    double r = Double.longBitsToDouble(bits - (exponent << MANTISSA_BITS)) * RECIPROCALS[row] - 1;
    double series = r + r * r * (-1.0 / 2 + r * (1.0 / 3 - r / 4));
    return (int) exponent * LN_2 + LOGS[row] + series;
  }

  /** Returns e to the power of x, with x held within {@link #MAX_EXPONENT}. */
  static double exp(double x) {
    double held = x > MAX_EXPONENT ? MAX_EXPONENT : x < -MAX_EXPONENT ? -MAX_EXPONENT : x;
    double rows = Math.rint(held * (TABLE_SIZE / LN_2));
    double r = held - rows * (LN_2 / TABLE_SIZE);
    int row = (int) rows;
    long exponent = (long) (row >> TABLE_BITS) + EXPONENT_BIAS;
    double series = 1 + r + r * r * (1.0 / 2 + r * (1.0 / 6));
    return Double.longBitsToDouble(exponent << MANTISSA_BITS)
        * POWERS_OF_TWO[row & (TABLE_SIZE - 1)]
        * series;
  }

  /** Returns the value that is a share of the way from the first to the last, by equal ratios. */
  static double interpolate(double first, double last, double share) {
    return first * StrictMath.pow(last / first, share);
  }

  static double toRatio(double db) {
    return db == 0 ? 1 : exp(db * Decibels.LN_PER_DB);
  }

  static double toDb(double ratio) {
    return log(ratio) * (1 / Decibels.LN_PER_DB);
  }
}
