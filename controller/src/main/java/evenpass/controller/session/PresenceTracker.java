package evenpass.controller.session;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Sleep;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.visibility.Terminal;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Carries the latest statuses of one roster over to its dispatcher, on the slot thread. */
final class PresenceTracker {
  private static final Set<TerminalStatus.State> FAULTS =
      EnumSet.of(TerminalStatus.State.CLOCK, TerminalStatus.State.RADIO);

  private static final Backlog IDLE = new Backlog(0, 0, 0, true);
  private static final Backlog BUSY = new Backlog(Double.POSITIVE_INFINITY, 0, 0, true);

  private final List<Terminal> terminals;
  private final StatusTable statusTable;
  private final Dispatcher dispatcher;
  private final StatusTable.@Nullable LastStatus[] applied;
  private final WarningLog warnings;
  private final IntFunction<Obstacle> obstacles;
  private final Map<String, Integer> indices = new HashMap<>();

  /** The terminals whose status can still lapse. Most sleepers' can't. */
  private final BitSet watched = new BitSet();

  /** The terminals that are in touch or asleep, and last reported a fault of the clock or radio. */
  private final BitSet silent = new BitSet();

  /** Until this time no status lapses, so only the new ones are looked at. */
  private long allCurrentUntilMs = Long.MIN_VALUE;

  private final BitSet due = new BitSet();
  private long updatedMs;

  /** Of the sleepers that have been heard, how many more are busy than are not. */
  private int busyMajority;

  private boolean assumesBusy;

  PresenceTracker(
      List<Terminal> terminals,
      StatusTable statusTable,
      Dispatcher dispatcher,
      IntFunction<Obstacle> obstacles,
      WarningLog warnings) {
    this.obstacles = obstacles;
    this.warnings = warnings;
    this.terminals = terminals;
    this.statusTable = statusTable;
    this.dispatcher = dispatcher;
    applied = new StatusTable.LastStatus[terminals.size()];
    for (int terminal = 0; terminal < applied.length; terminal++) {
      indices.put(terminals.get(terminal).id(), terminal);
    }
    watched.set(0, applied.length);
  }

  void update(long nowMs) {
    updatedMs = nowMs;
    statusTable.drainChanged(id -> Optional.ofNullable(indices.get(id)).ifPresent(due::set));
    if (nowMs > allCurrentUntilMs) {
      due.or(watched);
      allCurrentUntilMs = Long.MAX_VALUE;
    }
    for (int terminal = due.nextSetBit(0); terminal >= 0; terminal = due.nextSetBit(terminal + 1)) {
      StatusTable.LastStatus heard = statusTable.latest(terminals.get(terminal).id());
      if (heard != null) {
        apply(terminal, heard);
      }
      watched.set(terminal, heard != null && heard.isCurrent(nowMs));
      if (heard != null && watched.get(terminal)) {
        allCurrentUntilMs = Math.min(allCurrentUntilMs, heard.currentUntilMs());
      }
    }
    due.clear();
    if (assumesBusy != busyMajority > 0) {
      assumesBusy = !assumesBusy;
      assumeForUnheardSleepers();
    }
  }

  /** Returns the session of the agent that the dispatcher takes to be there. */
  int session(int terminal) {
    return requireNonNull(applied[terminal]).status().session();
  }

  /** Returns how many agents are silent in this state. A sleeper counts until its next call. */
  long countSilent(TerminalStatus.State state) {
    return silent.stream()
        .filter(terminal -> requireNonNull(applied[terminal]).status().state() == state)
        .count();
  }

  private void apply(int terminal, StatusTable.LastStatus heard) {
    StatusTable.LastStatus before = applied[terminal];
    applied[terminal] = heard;
    TerminalStatus report = heard.status();
    boolean sleeps = heard.extended().sleep() != Sleep.NEVER;
    boolean isNews =
        before == null || heard.heardMs() != before.heardMs() || !report.equals(before.status());
    if (isNews) {
      busyMajority += vote(heard) - vote(before);
    }
    if (before != null && before.status().session() != report.session()) {
      // A sleeper has a new session each time that it wakes, and asks for appointments about daily.
      if (heard.extended().sleep() == Sleep.SLEEPS) {
        dispatcher.learner().release(terminal);
      } else {
        dispatcher.learner().forgive(terminal);
      }
    }
    if (before == null || before.status().state() != report.state()) {
      warnIfSilent(terminals.get(terminal).id(), heard);
    }
    if (heard.extended().isClockUndecided()
        && (before == null || !before.extended().isClockUndecided())) {
      warnings.warnAbout(
          terminals.get(terminal).id(),
          "a terminal is silent because the link's delay leaves it undecided whether its clock is"
              + " right",
          "check control.rate_bps and control.downlink_bps, or raise its --clock-tolerance-ms");
    }
    silent.set(terminal, FAULTS.contains(report.state()) && (sleeps || heard.isCurrent(updatedMs)));
    if (!heard.isReady(updatedMs)) {
      if (!sleeps) {
        dispatcher.ledger().leave(terminal);
      } else if (isNews || dispatcher.ledger().accounts()[terminal].isPresent()) {
        dispatcher
            .ledger()
            .sleep(
                terminal,
                Sleep.isBusy(report.backlogBits()) ? Backlogs.reportedIn(heard.extended()) : IDLE);
      }
    } else if (isNews) {
      if (before != null && !dispatcher.ledger().accounts()[terminal].isPresent()) {
        dispatcher.learner().reconsider(terminal);
      }
      dispatcher
          .ledger()
          .arrive(
              terminal, orInfinite(report.maxPowerDbm()), Backlogs.reportedIn(heard.extended()));
      statusTable.noteObstacle(
          terminals.get(terminal).id(), report.session(), obstacles.apply(terminal));
    }
  }

  /**
   * After a start, a sleeper that has yet to rise is taken to be like most of those that have
   * called.
   */
  private void assumeForUnheardSleepers() {
    for (int terminal = 0; terminal < applied.length; terminal++) {
      if (applied[terminal] == null && terminals.get(terminal).sleeps()) {
        dispatcher.ledger().sleep(terminal, assumesBusy ? BUSY : IDLE);
      }
    }
  }

  private static int vote(StatusTable.@Nullable LastStatus heard) {
    if (heard == null || heard.extended().sleep() == Sleep.NEVER) {
      return 0;
    }
    return Sleep.isBusy(heard.status().backlogBits()) ? 1 : -1;
  }

  private void warnIfSilent(String id, StatusTable.LastStatus heard) {
    switch (heard.status().state()) {
      case CLOCK ->
          warnings.warnAbout(
              id,
              "a terminal is silent because its clock is off",
              "its status arrived with a time "
                  + Math.abs(heard.aheadMs())
                  + (heard.aheadMs() > 0 ? " ms ahead of ours" : " ms behind ours"));
      case RADIO ->
          warnings.warnAbout(
              id, "a terminal is silent because its radio failed", "its agent's log says how");
      default -> {}
    }
  }

  private static double orInfinite(@Nullable Number value) {
    return value == null ? Double.POSITIVE_INFINITY : value.doubleValue();
  }
}
