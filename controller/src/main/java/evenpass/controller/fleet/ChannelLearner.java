package evenpass.controller.fleet;

import evenpass.common.budget.Decibels;
import evenpass.common.error.WarningLog;
import evenpass.controller.scenario.RateTable;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes the receiver's outcomes, and keeps each terminal's {@link Channel} up to date.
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
  public record Expectation(long frame, double backoffDb, double forecastDb) {}

  private final Consumer<TerminalContext> onRestriction;
  private final OptionalDouble targetErrorRate;
  private final double leastUsefulDb;
  private final ChannelEstimator estimator = new ChannelEstimator();
  private final Suspensions<TerminalContext> suspensions = new Suspensions<>();
  private TerminalContext[] terminals = {};
  private double caution = 1;
  private double nowS;
  private final WarningLog warnings = WarningLog.forRoster(LOG::warn, () -> (long) (1000 * nowS));
  private boolean hasNewMeasurements;
  private double errorRate;
  private int errorSamples;

  /** The listener is told of each terminal that is suspended or flagged, or no longer is. */
  ChannelLearner(
      Consumer<TerminalContext> onRestriction,
      OptionalDouble targetErrorRate,
      @Nullable RateTable rates) {
    this.onRestriction = onRestriction;
    this.targetErrorRate = targetErrorRate;
    leastUsefulDb =
        rates == null ? Double.NEGATIVE_INFINITY : Decibels.fromRatio(rates.threshold(1));
  }

  public boolean isClosedLoop() {
    return targetErrorRate.isPresent();
  }

  /** Lets time go by, and passes on to every terminal what the others' bursts have taught. */
  public void elapse(double seconds) {
    nowS += seconds;
    if (hasNewMeasurements) {
      updateEstimates();
    }
  }

  /** Ends a terminal's suspension and clears its flag, since its hardware may have been mended. */
  public void clearRestrictions(TerminalContext terminal) {
    terminal.capViolations().clear();
    clearSuspension(terminal);
  }

  public void clearSuspension(TerminalContext terminal) {
    suspensions.clear(terminal, nowS);
    updateRestrictions(terminal);
  }

  /** Makes the next probe of a suspended terminal due at once. */
  public void probeSoon(TerminalContext terminal) {
    suspensions.probeSoon(terminal, nowS);
  }

  /** Returns a suspended terminal that should be tried now, which is sooner in an idle slot. */
  public Optional<TerminalContext> takeProbe(boolean idle, Predicate<TerminalContext> reachable) {
    return suspensions.takeProbe(nowS, idle, reachable);
  }

  /** Returns the least backoff for a terminal's next burst. */
  public double testBackoffDb(TerminalContext terminal) {
    return isClosedLoop() ? terminal.capViolations().testBackoffDb(estimator) : 0;
  }

  /** Returns the share of the recent bursts that were heard but not decoded. */
  public double errorRate() {
    return errorRate;
  }

  public Diagnosis diagnosis(TerminalContext terminal) {
    ChannelEstimator.Filter filter = terminal.filter();
    return new Diagnosis(
        filter.isHeard() ? OptionalDouble.of(estimator.errorDb(filter)) : OptionalDouble.empty(),
        estimator.uncertaintyDb(filter),
        terminal.channel().isSuspended(),
        terminal.channel().ignoresCap());
  }

  public ChannelEstimate estimate(TerminalContext terminal) {
    return terminal
        .filter()
        .estimate(suspensions.pauseS(terminal), terminal.channel().ignoresCap());
  }

  public FleetEstimate fleetEstimate() {
    return estimator.estimate(caution);
  }

  void setRoster(TerminalContext[] roster) {
    terminals = roster;
    updateEstimates();
  }

  void remove(TerminalContext terminal) {
    suspensions.remove(terminal);
  }

  void learn(TerminalContext terminal, Expectation burst, boolean decoded, OptionalDouble snrDb) {
    boolean wasSuspended = terminal.channel().isSuspended();
    boolean wasFlagged = terminal.channel().ignoresCap();
    if (snrDb.isPresent()) {
      hasNewMeasurements = true;
      measure(terminal, burst, decoded, snrDb.getAsDouble() - burst.forecastDb());
      errorSamples = Math.min(errorSamples + 1, ERROR_RATE_MEMORY);
      errorRate += ((decoded ? 0 : 1) - errorRate) / errorSamples;
      // A probe is sent in spite of the odds, so its failure says nothing about the margins.
      if (isClosedLoop() && !wasSuspended) {
        setCaution(caution + CAUTION_STEP * ((decoded ? 0 : 1) - targetErrorRate.getAsDouble()));
      }
    } else if (decoded) {
      suspensions.clear(terminal, nowS);
    } else if (!terminal.presence().isAsleep()) {
      suspensions.miss(terminal, burst.frame(), terminal.filter().isHeard(), nowS);
    }
    updateRestrictions(terminal);
    if (terminal.channel().ignoresCap() && !wasFlagged) {
      warnings.warnAbout(
          terminal.id(),
          "a terminal keeps arriving above its cap",
          "it is planned for at full power until its agent restarts");
    }
    if (terminal.channel().isSuspended() && !wasSuspended) {
      String cause =
          snrDb.isEmpty()
              ? "nothing was heard of its bursts"
              : "it arrives %s dB below its forecast"
                  .formatted(Math.round(burst.forecastDb() - snrDb.getAsDouble()));
      warnings.warnAbout(terminal.id(), "a terminal is suspended, and only probed for now", cause);
    }
  }

  /** Takes up what an earlier run learned. Call it before the first outcome. */
  void restore(FleetEstimate fleet, Map<TerminalContext, ChannelEstimate> estimates) {
    Map<ChannelEstimator.Filter, ChannelEstimate> byFilter = new LinkedHashMap<>();
    estimates.forEach(
        (terminal, estimate) -> {
          byFilter.put(terminal.filter(), estimate);
          restoreRestrictions(terminal, estimate);
        });
    estimator.restore(fleet, byFilter);
    setCaution(fleet.caution());
    updateEstimates();
  }

  /** Takes up what was learned about a terminal before it left the roster. */
  void restore(TerminalContext terminal, ChannelEstimate estimate) {
    estimator.restore(terminal.filter(), estimate, fleetEstimate());
    restoreRestrictions(terminal, estimate);
  }

  private void restoreRestrictions(TerminalContext terminal, ChannelEstimate estimate) {
    suspensions.restore(terminal, estimate.pauseS());
    if (estimate.ignoresCap()) {
      terminal.capViolations().flag();
    }
    updateRestrictions(terminal);
  }

  private void measure(
      TerminalContext terminal, Expectation burst, boolean decoded, double errorDb) {
    terminal.capViolations().measure(burst.backoffDb(), errorDb, estimator);
    estimator.measure(terminal.filter(), errorDb);
    double learnedDb = estimator.errorDb(terminal.filter());
    double fullPowerDb = burst.forecastDb() + burst.backoffDb() + learnedDb;
    boolean hopeless =
        fullPowerDb < leastUsefulDb || (learnedDb < AMISS_DB && fullPowerDb < HOPELESS_SNR_DB);
    if (isClosedLoop() && hopeless) {
      suspensions.suspend(terminal, nowS);
    } else if (!isClosedLoop() && !decoded && errorDb < AMISS_DB) {
      // An open loop won't lower the rate, so this terminal is as good as unheard.
      suspensions.miss(terminal, burst.frame(), true, nowS);
    } else {
      suspensions.clear(terminal, nowS);
    }
  }

  private void setCaution(double factor) {
    caution = Math.max(LEAST_CAUTION, Math.min(MOST_CAUTION, factor));
  }

  private void updateEstimates() {
    hasNewMeasurements = false;
    if (isClosedLoop()) {
      for (TerminalContext terminal : terminals) {
        double uncertaintyDb = caution * estimator.uncertaintyDb(terminal.filter());
        terminal.channel().setEstimate(estimator.errorDb(terminal.filter()), uncertaintyDb);
      }
    }
  }

  private void updateRestrictions(TerminalContext terminal) {
    boolean isFlagged = terminal.capViolations().isFlagged();
    if (terminal.channel().restrict(suspensions.isSuspended(terminal), isFlagged)) {
      onRestriction.accept(terminal);
    }
  }
}
