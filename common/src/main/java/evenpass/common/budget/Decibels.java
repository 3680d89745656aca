package evenpass.common.budget;

/** Conversions that give the same bits on every machine. */
public final class Decibels {
  /** The natural logarithm of the ratio that one decibel stands for. */
  public static final double LN_PER_DB = StrictMath.log(10) / 10;

  private Decibels() {}

  public static double toRatio(double db) {
    return db == 0 ? 1 : StrictMath.exp(db * LN_PER_DB);
  }

  public static double fromRatio(double ratio) {
    return 10 * StrictMath.log10(ratio);
  }

  public static double toWatts(double dbm) {
    return toRatio(dbm - 30);
  }
}
