package evenpass.controller.fleet;

import evenpass.common.budget.Decibels;
import evenpass.common.error.WarningLog;
import evenpass.controller.scenario.RateTable;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the receiver's outcomes and keeps the accounts' beliefs up to date.
 *
 * <p>It always watches for terminals that are unheard or too loud. Only in closed loop does it let
 * what it has learned change the forecast.
 */
public final class ChannelLearner {
  private static final Logger LOG = LoggerFactory.getLogger(ChannelLearner.class);

  /** A terminal that is this far below its forecast has something wrong with it. */
  private static final double AMISS_DB = -10;

  /** Below this SNR, such a terminal would hold a place in every slot and gain next to nothing. */
  private static final double HOPELESS_SNR_DB = -10;

  /** The margins grow by this share at each failure, and shrink to match the target in between. */
  private static final double CAUTION_STEP = 0.01;

  private static final int ERROR_RATE_MEMORY = 1000;
  private static final double LEAST_CAUTION = 0.6;
  private static final double MOST_CAUTION = 3;

  /**
   * What a burst was expected to do.
   *
   * @param frame the first slot of its frame, since one lost message silences a whole frame
   * @param forecastDb the SNR at its cap by the forecast alone
   */
  public record Expectation(int terminal, long frame, double backoffDb, double forecastDb) {}

  private final Ledger ledger;
  private final Account[] accounts;
  private final OptionalDouble targetErrorRate;
  private final double leastUsefulDb;
  private final ChannelEstimator estimator;
  private final Suspensions suspensions;
  private final CapViolationDetector capViolations;

  private double caution = 1;
  private double nowS;
  private final WarningLog warnings = WarningLog.forRoster(LOG::warn, () -> (long) (1000 * nowS));
  private boolean unpublished = true;
  private double errorRate;
  private int errorSamples;

  public ChannelLearner(Ledger ledger, OptionalDouble targetErrorRate, @Nullable RateTable rates) {
    this.ledger = ledger;
    accounts = ledger.accounts();
    this.targetErrorRate = targetErrorRate;
    leastUsefulDb =
        rates == null ? Double.NEGATIVE_INFINITY : Decibels.fromRatio(rates.threshold(1));
    estimator = new ChannelEstimator(accounts.length);
    suspensions = new Suspensions(accounts.length);
    capViolations = new CapViolationDetector(accounts.length, estimator);
    elapse(0);
  }

  public boolean isClosedLoop() {
    return targetErrorRate.isPresent();
  }

  /** Lets time go by, and passes on to every account what the others' bursts have taught. */
  public void elapse(double seconds) {
    nowS += seconds;
    if (isClosedLoop() && unpublished) {
      unpublished = false;
      for (int t = 0; t < accounts.length; t++) {
        accounts[t].believe(estimator.errorDb(t), caution * estimator.uncertaintyDb(t));
      }
    }
  }

  /** Takes one outcome. */
  public void learn(Expectation burst, boolean decoded, OptionalDouble snrDb) {
    int terminal = burst.terminal();
    boolean wasSuspended = suspensions.holds(terminal);
    boolean wasFlagged = capViolations.flags(terminal);
    if (snrDb.isPresent()) {
      unpublished = true;
      measure(burst, decoded, snrDb.getAsDouble() - burst.forecastDb());
      errorSamples = Math.min(errorSamples + 1, ERROR_RATE_MEMORY);
      errorRate += ((decoded ? 0 : 1) - errorRate) / errorSamples;
      // A probe is sent in spite of the odds, so its failure says nothing about the margins.
      if (isClosedLoop() && !wasSuspended) {
        double excess = (decoded ? 0 : 1) - targetErrorRate.getAsDouble();
        caution = Math.max(LEAST_CAUTION, Math.min(MOST_CAUTION, caution + CAUTION_STEP * excess));
      }
    } else if (decoded) {
      suspensions.release(terminal, nowS);
    } else {
      suspensions.miss(terminal, burst.frame(), estimator.isHeard(terminal), nowS);
    }
    String id = accounts[terminal].terminal().id();
    if (capViolations.flags(terminal) && !wasFlagged) {
      warnings.warnAbout(
          id,
          "a terminal keeps arriving above its cap",
          "it is planned for at full power until its agent restarts");
    }
    if (suspensions.holds(terminal) && !wasSuspended) {
      warnings.warnAbout(
          id,
          "a terminal is suspended, and only probed for now",
          snrDb.isEmpty()
              ? "nothing was heard of its bursts"
              : "it arrives "
                  + Math.round(burst.forecastDb() - snrDb.getAsDouble())
                  + " dB below its forecast");
    }
    publish(terminal);
  }

  /** Gives a terminal whose agent has restarted a clean record, since it may have been mended. */
  public void forgive(int terminal) {
    suspensions.release(terminal, nowS);
    capViolations.forgive(terminal);
    publish(terminal);
  }

  /** Ends the suspension of a sleeper that has woken, since it can't stay awake to be probed. */
  public void release(int terminal) {
    suspensions.release(terminal, nowS);
    publish(terminal);
  }

  /** Probes soon a terminal that is back in touch, since only its link may have failed. */
  public void reconsider(int terminal) {
    suspensions.startOver(terminal, nowS);
  }

  /** Returns a suspended terminal that should be tried now, which is sooner in an idle slot. */
  public OptionalInt takeProbe(boolean idle, IntPredicate reachable) {
    return suspensions.takeProbe(nowS, idle, reachable);
  }

  /** Returns the least backoff for a terminal's next burst. */
  public double testBackoffDb(int terminal) {
    return isClosedLoop() ? capViolations.testBackoffDb(terminal) : 0;
  }

  /** Returns the share of the recent bursts that were heard but not decoded. */
  public double errorRate() {
    return errorRate;
  }

  public Diagnosis diagnosis(int terminal) {
    return new Diagnosis(
        estimator.isHeard(terminal)
            ? OptionalDouble.of(estimator.errorDb(terminal))
            : OptionalDouble.empty(),
        estimator.uncertaintyDb(terminal),
        suspensions.holds(terminal),
        capViolations.flags(terminal));
  }

  public ChannelEstimate estimate(int terminal) {
    return new ChannelEstimate(
        estimator.ownDb(terminal),
        estimator.variance(terminal),
        suspensions.pauseS(terminal),
        capViolations.flags(terminal));
  }

  public FleetEstimate fleetEstimate() {
    return estimator.estimate(caution);
  }

  /** Takes up what an earlier run learned. Call it before the first outcome. */
  public void restore(FleetEstimate fleet, Map<Integer, ChannelEstimate> estimates) {
    estimator.restore(fleet, estimates);
    caution = Math.max(LEAST_CAUTION, Math.min(MOST_CAUTION, fleet.caution()));
    estimates.forEach(
        (terminal, estimate) -> {
          suspensions.restore(terminal, estimate.pauseS());
          if (estimate.ignoresCap()) {
            capViolations.flag(terminal);
          }
          publish(terminal);
        });
    unpublished = true;
    elapse(0);
  }

  private void measure(Expectation burst, boolean decoded, double errorDb) {
    int terminal = burst.terminal();
    capViolations.measure(terminal, burst.backoffDb(), errorDb);
    estimator.measure(terminal, errorDb);
    double learnedDb = estimator.errorDb(terminal);
    double fullPowerDb = burst.forecastDb() + burst.backoffDb() + learnedDb;
    boolean hopeless =
        fullPowerDb < leastUsefulDb || (learnedDb < AMISS_DB && fullPowerDb < HOPELESS_SNR_DB);
    if (isClosedLoop() && hopeless) {
      suspensions.suspend(terminal, nowS);
    } else if (!isClosedLoop() && !decoded && errorDb < AMISS_DB) {
      // An open loop won't lower the rate, so this terminal is as good as unheard.
      suspensions.miss(terminal, burst.frame(), true, nowS);
    } else {
      suspensions.release(terminal, nowS);
    }
  }

  private void publish(int terminal) {
    ledger.restrict(terminal, suspensions.holds(terminal), capViolations.flags(terminal));
  }

  public boolean ignoresCap(int terminal) {
    return capViolations.flags(terminal);
  }
}
