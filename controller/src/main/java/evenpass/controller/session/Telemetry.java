package evenpass.controller.session;

import evenpass.common.message.ControllerStatus;
import evenpass.common.message.TerminalStatus;
import evenpass.common.statistics.RateStatistics;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.ServiceMeter;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.scenario.Scenario;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Counts how the cycle goes, and puts the controller's status together. */
final class Telemetry {
  private static final int MOST_FLAGGED_NAMED = 10;
  private static final long RECENT_MERGE_MS = 1_800_000;

  private final Map<StatusFigure, Double> figures = new EnumMap<>(StatusFigure.class);

  Telemetry() {
    Stream.of(StatusFigure.values()).forEach(figure -> set(figure, 0));
  }

  void published(int grants, long fallbackSlots, boolean late, long cycleNanos) {
    add(StatusFigure.FRAMES, 1);
    add(StatusFigure.GRANTS, grants);
    add(StatusFigure.FALLBACK_SLOTS, fallbackSlots);
    add(StatusFigure.LATE_FRAMES, late ? 1 : 0);
    figures.merge(
        StatusFigure.WORST_CYCLE_MS, Math.rint((double) cycleNanos / 1e3) / 1e3, Math::max);
  }

  void add(StatusFigure figure, long count) {
    figures.merge(figure, (double) count, Double::sum);
  }

  void set(StatusFigure figure, Number value) {
    figures.put(figure, value.doubleValue());
  }

  ControllerStatus status(
      Scenario scenario,
      Dispatcher dispatcher,
      PresenceTracker presence,
      IntPredicate isInView,
      long nowMs) {
    Account[] accounts = dispatcher.ledger().accounts();
    List<String> flagged = new ArrayList<>();
    int present = 0;
    int suspended = 0;
    double creditBits = 0;
    // One plain loop, since this runs each second over the whole fleet.
    for (int terminal = 0; terminal < accounts.length; terminal++) {
      Account account = accounts[terminal];
      present += account.isPresent() ? 1 : 0;
      suspended += account.isPresent() && account.isSuspended() ? 1 : 0;
      creditBits += account.creditBits();
      if (dispatcher.learner().ignoresCap(terminal)) {
        flagged.add(account.terminal().id());
      }
    }
    RateStatistics inView = RateStatistics.of(dispatcher.ledger().meter().ratesBps(isInView));
    set(
        StatusFigure.SATELLITE,
        scenario.member().map(member -> member.satellite().number()).orElse(0));
    set(
        StatusFigure.SATELLITES_MERGED,
        dispatcher.ledger().mergedAtMs().values().stream()
            .filter(atMs -> nowMs - atMs < RECENT_MERGE_MS)
            .count());
    set(StatusFigure.N_SIC, scenario.run().nSic());
    set(StatusFigure.SLOT_MS, scenario.timing().slotMs());
    set(StatusFigure.TERMINALS, accounts.length);
    set(StatusFigure.TERMINALS_PRESENT, present);
    set(StatusFigure.TERMINALS_CLOCK, presence.countSilent(TerminalStatus.State.CLOCK));
    set(StatusFigure.TERMINALS_RADIO, presence.countSilent(TerminalStatus.State.RADIO));
    set(StatusFigure.TERMINALS_SUSPENDED, suspended);
    set(StatusFigure.TERMINALS_FLAGGED, flagged.size());
    set(StatusFigure.MIN_RATE_BPS, Math.rint(inView.leastBps()));
    set(StatusFigure.MEAN_RATE_BPS, Math.rint(inView.meanBps()));
    set(StatusFigure.JAIN_INDEX, inView.jainIndex());
    measureRecentService(dispatcher.ledger().meter());
    set(StatusFigure.ERROR_RATE, dispatcher.learner().errorRate());
    set(StatusFigure.CREDIT_BITS, creditBits);
    Map<String, Double> named = new LinkedHashMap<>();
    figures.forEach((figure, value) -> named.put(figure.key(), value));
    return new ControllerStatus(
        scenario.beam(),
        nowMs,
        scenario.run().scheduler(),
        named,
        flagged.stream().limit(MOST_FLAGGED_NAMED).toList());
  }

  /**
   * If everyone gets all that they want, the rates are theirs, and the sharing is perfectly fair.
   */
  private void measureRecentService(ServiceMeter meter) {
    double[] wantingBps = meter.recentWantingRatesBps();
    boolean allSatisfied = wantingBps.length == 0;
    RateStatistics rates =
        RateStatistics.of(allSatisfied ? meter.recentSatisfiedRatesBps() : wantingBps);
    set(StatusFigure.RECENT_MIN_RATE_BPS, thousandths(rates.leastBps()));
    set(StatusFigure.RECENT_MEAN_RATE_BPS, thousandths(rates.meanBps()));
    set(StatusFigure.RECENT_JAIN_INDEX, allSatisfied ? 1 : rates.jainIndex());
    set(StatusFigure.TERMINALS_WANTING, wantingBps.length);
    set(StatusFigure.LONGEST_WAIT_S, thousandths(meter.longestWaitS()));
  }

  private static double thousandths(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}
