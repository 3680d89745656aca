package evenpass.controller.fleet;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Measures how well each terminal is served, for the operator's figures. A burst counts once it has
 * been decoded.
 */
public final class ServiceMeter {
  private final Account[] accounts;
  private final long[] deliveredBits;
  private final long[] unreportedBits;
  private final double[] presentS;
  private final double[] recentBits;
  private final double[] recentS;

  /** The time in view with something to send, since the last burst that was decoded. */
  private final double[] waitS;

  /** The time in view without a ready agent. A time in view in which it was ready clears it. */
  private final double[] absentS;

  private final BitSet presentInThisView = new BitSet();
  private boolean assumesDelivery;

  ServiceMeter(Account[] accounts) {
    this.accounts = accounts;
    deliveredBits = new long[accounts.length];
    presentS = new double[accounts.length];
    recentBits = new double[accounts.length];
    recentS = new double[accounts.length];
    waitS = new double[accounts.length];
    absentS = new double[accounts.length];
    unreportedBits = new long[accounts.length];
  }

  /** Counts each grant as decoded, for a controller that has no receiver. */
  public void assumeDelivery() {
    assumesDelivery = true;
  }

  /** Returns the rate of each terminal that is present and in view, over its time in touch. */
  public double[] ratesBps(IntPredicate inView) {
    return values(
        t -> accounts[t].isPresent() && presentS[t] > 0 && inView.test(t),
        t -> (double) Math.max(0, deliveredBits[t] - unreportedBits[t]) / presentS[t]);
  }

  /** Returns the recent rates for each unit of weight of the terminals that want more. */
  public double[] recentWantingRatesBps() {
    return recentRatesBps(t -> accounts[t].wantsMore());
  }

  /** Returns the same of the terminals that get all that they want, and have wanted something. */
  public double[] recentSatisfiedRatesBps() {
    return recentRatesBps(t -> !accounts[t].wantsMore() && recentBits[t] > 0);
  }

  /** Returns the longest wait that is going on, among the terminals that are not away. */
  public double longestWaitS() {
    double longestS = 0;
    for (int terminal = 0; terminal < waitS.length; terminal++) {
      if (waitS[terminal] > longestS && takesPart(terminal)) {
        longestS = waitS[terminal];
      }
    }
    return longestS;
  }

  /** Returns the time in view for which a terminal with data has now gone without a burst. */
  public double waitS(int terminal) {
    return waitS[terminal];
  }

  /** Returns for how long a terminal has been in view and not ready. */
  public double absentS(int terminal) {
    return absentS[terminal];
  }

  public Usage usage(int terminal) {
    return new Usage(
        deliveredBits[terminal],
        presentS[terminal],
        recentBits[terminal],
        recentS[terminal],
        unreportedBits[terminal]);
  }

  public void restore(int terminal, Usage usage) {
    deliveredBits[terminal] = usage.deliveredBits();
    unreportedBits[terminal] = usage.unreportedBits();
    presentS[terminal] = usage.presentS();
    recentBits[terminal] = usage.recentBits();
    recentS[terminal] = usage.recentS();
  }

  void grant(int terminal, long bits) {
    deliveredBits[terminal] += bits;
    unreportedBits[terminal] += bits;
    if (assumesDelivery) {
      settle(terminal, bits, true);
    }
  }

  void settle(int terminal, long bits, boolean decoded) {
    unreportedBits[terminal] -= bits;
    if (decoded) {
      recentBits[terminal] += (double) bits;
      waitS[terminal] = 0;
    } else {
      deliveredBits[terminal] -= bits;
    }
  }

  /** A terminal's recent time begins when it is first in touch. */
  void elapse(int terminal, double seconds, boolean inView) {
    Account account = accounts[terminal];
    boolean reachable = inView && account.isPresent();
    presentS[terminal] += account.isPresent() ? seconds : 0;
    if (account.isPresent()) {
      absentS[terminal] = 0;
      presentInThisView.set(terminal, inView);
    } else if (inView) {
      absentS[terminal] += seconds;
    } else if (presentInThisView.get(terminal)) {
      absentS[terminal] = 0;
      presentInThisView.clear(terminal);
    }
    if (!takesPart(terminal)) {
      waitS[terminal] = 0;
    } else if (account.isPresent() || recentS[terminal] > 0) {
      recentS[terminal] += seconds;
      waitS[terminal] += reachable && account.wantedBits(0) > 0 ? seconds : 0;
    }
  }

  /** Counts what another satellite has delivered in the recent rates, and as a sign of life. */
  void addRecent(int terminal, double bits) {
    recentBits[terminal] = Math.max(0, recentBits[terminal] + bits);
    if (bits > 0) {
      absentS[terminal] = 0;
    }
  }

  void forget(double kept) {
    Arrays.setAll(recentBits, t -> kept * recentBits[t]);
    Arrays.setAll(recentS, t -> kept * recentS[t]);
  }

  /** One that has only just risen has had no chance yet, and its rate of 0 would mean nothing. */
  private double[] recentRatesBps(IntPredicate chosen) {
    return values(
        t ->
            recentS[t] > 0
                && takesPart(t)
                && (recentBits[t] > 0 || accounts[t].isPassedOver())
                && chosen.test(t),
        t -> recentBits[t] / recentS[t] / accounts[t].weight());
  }

  private boolean takesPart(int terminal) {
    return accounts[terminal].standing() != Participation.AWAY;
  }

  /** A stream would cost several times as much, each second. */
  private double[] values(IntPredicate chosen, IntToDoubleFunction value) {
    double[] values = new double[accounts.length];
    int count = 0;
    for (int terminal = 0; terminal < accounts.length; terminal++) {
      if (chosen.test(terminal)) {
        values[count++] = value.applyAsDouble(terminal);
      }
    }
    return Arrays.copyOf(values, count);
  }
}
