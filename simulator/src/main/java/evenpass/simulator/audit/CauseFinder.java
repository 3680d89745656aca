package evenpass.simulator.audit;

import evenpass.common.budget.Licence;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Cause;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.TerminalResult;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;

/** Finds what kept a terminal from being served at given times. */
final class CauseFinder {
  /** A fault that lasts for this share of the time is the cause. */
  private static final double DECISIVE_SHARE = 0.25;

  /** A fault that lasts for this share is the cause if the terminal was ready for no longer. */
  private static final double LEAST_SHARE = 0.1;

  /** A plan spreads energy and airtime thinly, so one that has used this share is short of them. */
  private static final double MOST_OF_A_LIMIT = 0.85;

  /** A sleeper that was awake for less than this has only started, and gone to sleep. */
  private static final double LEAST_LISTENING_S = 1;

  private final Result result;
  private final PendingData pending;

  private final double leastSnr;
  private final long unsentGrants;
  private final BitSet reportedOutOfEnergy = new BitSet();

  /** The terminals that have sent anything on their control link, or have listened for a beacon. */
  private final BitSet callers = new BitSet();

  CauseFinder(Result result, PendingData pending, List<MissedLimit> reported) {
    this.result = result;
    this.pending = pending;
    reported.stream()
        .filter(limit -> limit.key().equals(MissedLimit.ENERGY_KEY))
        .forEach(limit -> reportedOutOfEnergy.or(limit.terminals()));
    leastSnr = result.scenario().rateModel().leastSnr();
    unsentGrants = result.bursts().size() - result.sent();
    SimulationDetails simulation = result.simulation();
    if (simulation != null) {
      simulation
          .activities()
          .forEach(
              own ->
                  callers.set(
                      own.terminal(),
                      own.sentBytes() > 0
                          || (result.scenario().usesRadioLink()
                              && own.awakeS() >= LEAST_LISTENING_S)));
    }
  }

  /** Returns the cause for times in which the terminal had data. */
  Cause find(int terminal, List<Span> withData) {
    TerminalResult own = result.terminals().get(terminal);
    List<Span> on = pending.whileOn(terminal, withData);
    if (result.flight() != null) {
      return own.grants() + own.openBursts() == 0
          ? Cause.UNKNOWN
          : byBursts(terminal, on).orElse(Cause.WAITING);
    }
    if (slotsInView(terminal, on) == 0) {
      return whyNeverInView(terminal, withData);
    }
    if (own.decoded() == 0 && isNeverStrongEnough(terminal)) {
      return Cause.UNREACHABLE;
    }
    Cause shown = shownState(terminal, on);
    if (result.scenario().usesRadioLink() && (shown == Cause.ABSENT || shown == Cause.ASLEEP)) {
      // The controller can't see why a terminal's only link brings nothing from it.
      Optional<Cause> unseen =
          isDeadAt(terminal, on.get(on.size() - 1).untilSlot() - 1)
              ? Optional.of(Cause.RADIO)
              : byBursts(terminal, on).filter(cause -> cause == Cause.COLLIDED);
      if (unseen.isPresent()) {
        return unseen.get();
      }
    }
    if (shown == Cause.FAILING || shown == Cause.SUSPENDED) {
      return byBursts(terminal, on).filter(cause -> cause != Cause.FAILING).orElse(shown);
    }
    if (!shown.isOrdinary()) {
      return shown;
    }
    if (isOutOfAirtime(terminal)) {
      return Cause.THROTTLED;
    }
    // A terminal that is short of energy gets so few grants that one lost grant is a large share.
    if (own.decoded() > 0 && isOutOfEnergy(terminal)) {
      return Cause.EXHAUSTED;
    }
    return byBursts(terminal, on)
        .orElseGet(() -> isOutOfEnergy(terminal) ? Cause.EXHAUSTED : shown);
  }

  /** Returns the state that a terminal's page showed for these times. */
  Cause shownState(int terminal, List<Span> spans) {
    SimulationDetails simulation = result.simulation();
    if (simulation == null) {
      return Cause.WAITING;
    }
    Map<Cause, Long> slots = simulation.states().slotsByState(terminal, spans, result.visibility());
    long ready = slots.getOrDefault(Cause.WAITING, 0L);
    long weak = slots.getOrDefault(Cause.WEAK, 0L);
    long usable = slotsInView(terminal, spans) - weak;
    Map.Entry<Cause, Long> fault =
        slots.entrySet().stream()
            .filter(state -> !state.getKey().isOrdinary() && state.getValue() > 0)
            .max(Map.Entry.comparingByValue())
            .orElse(null);
    if (fault != null) {
      double share = fault.getValue() >= ready ? LEAST_SHARE : DECISIVE_SHARE;
      if ((double) fault.getValue() >= share * (double) usable) {
        return fault.getKey();
      }
    }
    long asleep = slots.getOrDefault(Cause.ASLEEP, 0L);
    if (asleep > Math.max(ready, weak)) {
      // The page takes a sleeper that it has never heard to be asleep, though it may be calling.
      return !simulation.states().wasHeard(terminal) && callers.get(terminal)
          ? Cause.ABSENT
          : Cause.ASLEEP;
    }
    return weak > ready ? Cause.WEAK : Cause.WAITING;
  }

  private Cause whyNeverInView(int terminal, List<Span> withData) {
    TerminalResult own = result.terminals().get(terminal);
    List<Span> wholeRun = List.of(new Span(0, result.timeline().slots()));
    if (own.wasInView()
        && (slotsInView(terminal, withData) > 0
            || slotsInView(terminal, pending.whileOn(terminal, wholeRun)) == 0)) {
      return Cause.OFF;
    }
    MessageArrivals arrivals = result.arrivals();
    if (arrivals == null || arrivals.schedule().count(terminal) == 0) {
      return withData.isEmpty() ? Cause.IDLE : Cause.INVISIBLE;
    }
    if (own.terminal().demandBps() == 0) {
      return Cause.IDLE;
    }
    long lastSetMs =
        result.visibility().lastSetSlot(terminal) * result.scenario().timing().slotMs();
    long firstMs = arrivals.schedule().createdMs(terminal, 0);
    return arrivals.schedule().traffic().expiryMs(firstMs) < lastSetMs
        ? Cause.EXPIRED
        : Cause.INVISIBLE;
  }

  /**
   * Returns what went wrong with most of the grants and open bursts of these times, if anything
   * did.
   */
  private Optional<Cause> byBursts(int terminal, List<Span> spans) {
    List<BurstRecord> bursts = new ArrayList<>();
    spans.forEach(span -> bursts.addAll(BurstRecord.within(span, pending.bursts(terminal))));
    long grants = bursts.size();
    long sent = bursts.stream().filter(burst -> burst.sent() != null).count();
    long decoded = bursts.stream().filter(BurstRecord::decoded).count();
    if ((double) (grants - decoded) <= DECISIVE_SHARE * (double) grants) {
      return Optional.empty();
    }
    if (sent - decoded >= grants - sent) {
      long collided = bursts.stream().filter(burst -> burst.isOpen() && !burst.decoded()).count();
      return Optional.of(2 * collided > sent - decoded ? Cause.COLLIDED : Cause.FAILING);
    }
    SimulationDetails simulation = result.simulation();
    if (simulation == null) {
      return Optional.of(Cause.UNSENT);
    }
    if (isDeadAt(terminal, bursts.get(bursts.size() - 1).slot())) {
      return Optional.of(Cause.RADIO);
    }
    boolean wereLate = 2 * simulation.lateGrants() >= unsentGrants;
    return Optional.of(wereLate ? Cause.LATE : Cause.UNSENT);
  }

  private boolean isDeadAt(int terminal, long slot) {
    SimulationDetails simulation = result.simulation();
    double timeS = (double) slot * result.scenario().timing().slotS();
    return simulation != null && simulation.devices().dead().covers(terminal, timeS);
  }

  private boolean isOutOfEnergy(int terminal) {
    Terminal own = result.terminals().get(terminal).terminal();
    return Double.isFinite(own.energyJPerDay())
        && (pending.mostJoulesInADay(terminal) >= MOST_OF_A_LIMIT * own.energyJPerDay()
            || reportedOutOfEnergy.get(terminal));
  }

  private boolean isOutOfAirtime(int terminal) {
    Licence licence = result.terminals().get(terminal).terminal().licence();
    double withAnotherS =
        pending.mostAirtimeInAnHourS(terminal) + result.scenario().timing().burstS();
    return licence.limitsAirtime()
        && 1e6 * withAnotherS > MOST_OF_A_LIMIT * (double) licence.airtimeUs();
  }

  private boolean isNeverStrongEnough(int terminal) {
    return result.visibility().views(terminal).stream()
        .flatMapToLong(view -> LongStream.range(view.fromSlot(), view.untilSlot()))
        .noneMatch(slot -> result.timeline().snr(slot, terminal) >= leastSnr);
  }

  private long slotsInView(int terminal, List<Span> spans) {
    return spans.stream().mapToLong(span -> result.visibility().slotsInView(terminal, span)).sum();
  }
}
