package evenpass.controller.session;

import evenpass.common.message.ControllerStatus;
import evenpass.common.message.TerminalStatus;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.scenario.Scenario;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Counts how the frames go, and puts the controller's status together. */
final class Telemetry {
  private static final int MOST_FLAGGED_NAMED = 10;
  private static final long RECENT_MERGE_MS = 1_800_000;

  private final Scenario scenario;
  private final Fleet fleet;
  private final PresenceTracker presence;
  private final Map<StatusFigure, Double> figures = new EnumMap<>(StatusFigure.class);
  private List<String> flagged = List.of();

  Telemetry(Scenario scenario, Fleet fleet, PresenceTracker presence) {
    this.scenario = scenario;
    this.fleet = fleet;
    this.presence = presence;
    Stream.of(StatusFigure.values())
        .filter(figure -> scenario.usesRadioLink() || !figure.isOfRadioLink())
        .forEach(figure -> set(figure, 0));
    scenario
        .radioSchedule()
        .ifPresent(
            radio -> {
              set(StatusFigure.DOWNLINK_BPS, radio.downlinkBps());
              set(StatusFigure.OPEN_SLOT_SPREAD, 1);
            });
    set(StatusFigure.SATELLITE, scenario.satelliteNumber());
    set(StatusFigure.N_SIC, scenario.run().nSic());
    set(StatusFigure.SLOT_MS, scenario.timing().slotMs());
  }

  void countFrame(int grants, long fallbackSlots, long leadLeftMs, long cycleNanos) {
    add(StatusFigure.FRAMES, 1);
    add(StatusFigure.GRANTS, grants);
    add(StatusFigure.FALLBACK_SLOTS, fallbackSlots);
    add(StatusFigure.LATE_FRAMES, leadLeftMs < scenario.timing().leadMs() / 2 ? 1 : 0);
    figures.merge(
        StatusFigure.WORST_CYCLE_MS, Math.rint((double) cycleNanos / 1e3) / 1e3, Math::max);
  }

  /** A frame in a gap is longer, and counts as the frames that its slots would have made. */
  void countGapFrame(int slots) {
    int frameSlots = scenario.timing().frameSlots();
    add(StatusFigure.FRAMES, (slots + frameSlots - 1) / frameSlots);
  }

  void add(StatusFigure figure, long count) {
    figures.merge(figure, (double) count, Double::sum);
  }

  void set(StatusFigure figure, Number value) {
    figures.put(figure, value.doubleValue());
  }

  /** Works out the figures that take a look at every terminal. */
  void measureFleet(IntPredicate inView) {
    TerminalContext[] terminals = fleet.terminals();
    List<String> ignoringCaps = new ArrayList<>();
    DoubleStream.Builder ratesBps = DoubleStream.builder();
    int present = 0;
    int suspended = 0;
    double creditBits = 0;
    for (TerminalContext terminal : terminals) {
      creditBits += terminal.account().creditBits();
      if (terminal.channel().ignoresCap()) {
        ignoringCaps.add(terminal.id());
      }
      if (terminal.presence().isPresent()) {
        present += isInTouch(terminal) ? 1 : 0;
        suspended += terminal.channel().isSuspended() ? 1 : 0;
        double rateBps = terminal.service().rateBps();
        if (!Double.isNaN(rateBps) && inView.test(terminal.index())) {
          ratesBps.add(rateBps);
        }
      }
    }
    flagged = ignoringCaps.stream().limit(MOST_FLAGGED_NAMED).toList();
    RateStatistics rates = RateStatistics.of(ratesBps.build().toArray());
    set(StatusFigure.TERMINALS, terminals.length);
    set(StatusFigure.TERMINALS_PRESENT, present);
    set(StatusFigure.TERMINALS_CLOCK, presence.countSilent(TerminalStatus.State.CLOCK));
    set(StatusFigure.TERMINALS_RADIO, presence.countSilent(TerminalStatus.State.RADIO));
    set(StatusFigure.TERMINALS_SUSPENDED, suspended);
    set(StatusFigure.TERMINALS_FLAGGED, ignoringCaps.size());
    set(StatusFigure.MIN_RATE_BPS, Math.rint(rates.leastBps()));
    set(StatusFigure.MEAN_RATE_BPS, Math.rint(rates.meanBps()));
    set(StatusFigure.JAIN_INDEX, rates.jainIndex());
    set(StatusFigure.ERROR_RATE, fleet.learner().errorRate());
    set(StatusFigure.CREDIT_BITS, creditBits);
    measureRecentService(terminals);
  }

  /** Returns the status with the fleet's figures as they were last measured. */
  ControllerStatus status(long nowMs) {
    Stream<Long> mergesMs = fleet.ledger().mergedAtMs().values().stream();
    set(
        StatusFigure.SATELLITES_MERGED,
        mergesMs.filter(ms -> nowMs - ms < RECENT_MERGE_MS).count());
    Map<String, Double> named = new LinkedHashMap<>();
    figures.forEach((figure, value) -> named.put(figure.key(), value));
    return new ControllerStatus(scenario.beam(), nowMs, scenario.run().scheduler(), named, flagged);
  }

  /**
   * The recent rates are of the terminals that want more. If everyone gets all that they want, the
   * rates are everyone's, and the sharing is perfectly fair.
   */
  private void measureRecentService(TerminalContext[] terminals) {
    DoubleStream.Builder wanting = DoubleStream.builder();
    DoubleStream.Builder satisfied = DoubleStream.builder();
    double longestWaitS = 0;
    for (TerminalContext terminal : terminals) {
      Account account = terminal.account();
      double rateBps = terminal.service().recentRateBps();
      if (!account.isAway() && !Double.isNaN(rateBps)) {
        longestWaitS = Math.max(longestWaitS, terminal.unservedS(scenario.timing().slotS()));
        // A terminal that has only just risen has had no chance yet, so its 0 would mean nothing.
        if (rateBps > 0 || account.isPassedOver()) {
          (terminal.wantsMore() ? wanting : satisfied).add(rateBps / account.weight());
        }
      }
    }
    double[] wantingBps = wanting.build().toArray();
    boolean allSatisfied = wantingBps.length == 0;
    RateStatistics rates =
        RateStatistics.of(allSatisfied ? satisfied.build().toArray() : wantingBps);
    set(StatusFigure.RECENT_MIN_RATE_BPS, thousandths(rates.leastBps()));
    set(StatusFigure.RECENT_MEAN_RATE_BPS, thousandths(rates.meanBps()));
    set(StatusFigure.RECENT_JAIN_INDEX, allSatisfied ? 1 : rates.jainIndex());
    set(StatusFigure.TERMINALS_WANTING, wantingBps.length);
    set(StatusFigure.LONGEST_WAIT_S, thousandths(longestWaitS));
  }

  /**
   * On the radio link a terminal may be granted without having been heard, and a sleeper that has
   * nothing left goes without a goodbye.
   */
  private boolean isInTouch(TerminalContext present) {
    boolean hasFinished =
        present.presence().wakesForBacklog() && present.presence().backlogBits() == 0;
    return !scenario.usesRadioLink() || (presence.isInTouch(present.index()) && !hasFinished);
  }

  private static double thousandths(double value) {
    return Math.rint(value * 1000) / 1000;
  }
}
