package evenpass.simulator.audit;

import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Cause;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import evenpass.simulator.result.Shortfall.Effect;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.TerminalResult;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the terminals that got less than they should have, and sorts them by cause. */
final class ShortfallAudit {
  private final Result result;
  private final PendingData pending;
  private final CauseFinder causes;
  private final @Nullable MessageArrivals arrivals;
  private final @Nullable MessageDeadlines deadlines;
  private final Map<Effect, Map<Cause, BitSet>> found = new EnumMap<>(Effect.class);

  ShortfallAudit(Result result, PendingData pending, CauseFinder causes) {
    this.result = result;
    this.pending = pending;
    this.causes = causes;
    arrivals = result.arrivals();
    deadlines =
        arrivals == null
            ? null
            : new MessageDeadlines(
                arrivals.schedule(), result.visibility(), result.scenario().timing().slotMs());
  }

  /** Returns them by their effect, and then the largest first. A terminal is in one at most. */
  List<Shortfall> shortfalls() {
    for (int terminal = 0; terminal < result.terminals().size(); terminal++) {
      examine(terminal);
    }
    List<Shortfall> shortfalls = new ArrayList<>();
    found.forEach(
        (effect, byCause) ->
            byCause.forEach(
                (cause, terminals) -> shortfalls.add(new Shortfall(effect, cause, terminals))));
    shortfalls.sort(
        Comparator.comparing(Shortfall::effect)
            .thenComparingInt(shortfall -> -shortfall.terminals().cardinality()));
    return shortfalls;
  }

  private void examine(int terminal) {
    TerminalResult own = result.terminals().get(terminal);
    long delivered =
        arrivals != null && arrivals.covers(terminal)
            ? arrivals.delivered(terminal)
            : own.decoded();
    if (delivered == 0) {
      Cause cause = causes.find(terminal, pending.of(terminal));
      boolean sentParts = cause.isOrdinary() && wasDecodedWithData(terminal);
      add(Effect.NOTHING, sentParts ? Cause.INCOMPLETE : cause, terminal);
      return;
    }
    if (arrivals != null && deadlines != null && deadlines.hasDue(terminal)) {
      MessageDeadlines known = deadlines;
      int[] late = known.late(terminal, arrivals);
      if (late.length > 0) {
        List<Span> spans =
            pending.ofMessages(
                arrivals.schedule(), terminal, late, index -> known.dueMs(terminal, index));
        add(Effect.LATE, causes.find(terminal, spans), terminal);
      }
      return;
    }
    if (!own.isSatisfied() && (own.hasFiniteNeed() || wasHeldUp(terminal))) {
      add(Effect.LESS, causes.find(terminal, pending.of(terminal)), terminal);
    }
  }

  /**
   * A terminal that always has data never gets all that it wants, so it counts only if a fault held
   * it up.
   */
  private boolean wasHeldUp(int terminal) {
    SimulationDetails simulation = result.simulation();
    return simulation != null
        && !simulation.states().wasAlwaysReady(terminal)
        && !causes
            .shownState(terminal, pending.whileOn(terminal, pending.of(terminal)))
            .isOrdinary();
  }

  /** On the radio link a burst from before its terminal had data holds only a status. */
  private boolean wasDecodedWithData(int terminal) {
    return pending.of(terminal).stream()
        .flatMap(span -> BurstRecord.within(span, pending.bursts(terminal)).stream())
        .anyMatch(BurstRecord::decoded);
  }

  private void add(Effect effect, Cause cause, int terminal) {
    found
        .computeIfAbsent(effect, any -> new EnumMap<>(Cause.class))
        .computeIfAbsent(cause, any -> new BitSet())
        .set(terminal);
  }
}
