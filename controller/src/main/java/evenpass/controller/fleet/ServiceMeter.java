package evenpass.controller.fleet;

/**
 * Measures how well one terminal is served, for the operator's figures. No decision depends on it.
 * A burst counts once it has been decoded.
 */
public final class ServiceMeter {
  private long deliveredBits;
  private long unreportedBits;
  private double presentS;
  private double recentBits;
  private double recentS;
  private double absentS;
  private boolean presentInThisView;

  /** Returns its rate over its time in touch, or NaN if it has never been in touch. */
  public double rateBps() {
    return presentS > 0
        ? (double) Math.max(0, deliveredBits - unreportedBits) / presentS
        : Double.NaN;
  }

  /** Returns its rate over about the last day, or NaN if it took no part in that. */
  public double recentRateBps() {
    return recentS > 0 ? recentBits / recentS : Double.NaN;
  }

  /** Returns its time in view without a ready agent. A view in which it was ready clears that. */
  public double absentS() {
    return absentS;
  }

  Usage usage() {
    return new Usage(deliveredBits, presentS, recentBits, recentS, unreportedBits);
  }

  void restore(Usage usage) {
    deliveredBits = usage.deliveredBits();
    unreportedBits = usage.unreportedBits();
    presentS = usage.presentS();
    recentBits = usage.recentBits();
    recentS = usage.recentS();
  }

  void grant(long bits) {
    deliveredBits += bits;
    unreportedBits += bits;
  }

  void settle(long bits, boolean decoded) {
    unreportedBits -= bits;
    if (decoded) {
      recentBits += (double) bits;
    } else {
      deliveredBits -= bits;
    }
  }

  /** Its recent time begins when it is first in touch, and stands still while it is away. */
  void elapse(double seconds, boolean inView, boolean present, boolean away) {
    if (present) {
      presentS += seconds;
      absentS = 0;
      presentInThisView = inView;
    } else if (inView) {
      absentS += seconds;
    } else if (presentInThisView) {
      absentS = 0;
      presentInThisView = false;
    }
    if (!away && (present || recentS > 0)) {
      recentS += seconds;
    }
  }

  /** Counts what another satellite has delivered in the recent rate, and as a sign of life. */
  void addFromElsewhere(double bits) {
    recentBits = Math.max(0, recentBits + bits);
    if (bits > 0) {
      absentS = 0;
    }
  }

  void scaleRecent(double factor) {
    recentBits *= factor;
    recentS *= factor;
  }
}
