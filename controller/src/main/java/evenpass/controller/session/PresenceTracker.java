package evenpass.controller.session;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;
import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Sleep;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.LastStatus;
import evenpass.controller.fleet.TerminalContext;
import java.util.BitSet;
import java.util.Iterator;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries the agents' latest statuses over to the terminals' contexts, on the slot thread. */
final class PresenceTracker {
  private static final Logger LOG = LoggerFactory.getLogger(PresenceTracker.class);

  /** A message that expires within this time can't afford to be gathered with others. */
  private static final double EXPIRING_S = SETTINGS.smallBacklogs().longestWaitS() + 10;

  private final Fleet fleet;
  private final Function<TerminalContext, Obstacle> obstacles;
  private final Predicate<String> canGrantUnasked;
  private final WarningLog warnings;

  /** The terminals whose latest status has changed since the last update. */
  private final Set<TerminalContext> changed = ConcurrentHashMap.newKeySet();

  /** The terminals that are looked at in the next update, in the roster's order. */
  private final BitSet due = new BitSet();

  /** The terminals whose status can still lapse. Most sleepers' can't. */
  private final BitSet inTouch = new BitSet();

  /** The terminals that are in touch or asleep, and last reported a fault of the clock or radio. */
  private final BitSet faulty = new BitSet();

  /** Until this time no status lapses, so only the new ones are looked at. */
  private long allCurrentUntilMs = Long.MAX_VALUE;

  /** Of the sleepers that have been heard, how many more are busy than are not. */
  private int busyMajority;

  private boolean assumesBusy;

  /** The predicate tells whether the link can grant a terminal that it has not heard. */
  PresenceTracker(
      Fleet fleet,
      Function<TerminalContext, Obstacle> obstacles,
      Predicate<String> canGrantUnasked,
      Loop loop) {
    this.canGrantUnasked = canGrantUnasked;
    this.fleet = fleet;
    this.obstacles = obstacles;
    warnings = WarningLog.forRoster(LOG::warn, loop::steadyMs);
  }

  /** Notes that a terminal's latest status has changed. Any thread may call it. */
  void noteChange(TerminalContext terminal) {
    changed.add(terminal);
  }

  /** Takes up the fleet's new roster, in which terminals may have other places and obstacles. */
  void reloaded() {
    inTouch.clear();
    faulty.clear();
    busyMajority = 0;
    for (TerminalContext terminal : fleet.terminals()) {
      LastStatus applied = terminal.agent().applied();
      busyMajority += vote(applied);
      if (applied != null && terminal.presence().isPresent()) {
        terminal.agent().noteObstacle(applied.session(), obstacles.apply(terminal));
      }
    }
    due.set(0, fleet.terminals().length);
    assumesBusy = busyMajority > 0;
    assumeForUnheardSleepers();
  }

  /** Tells whether an update would have anything to do. */
  boolean hasNews(long nowMs) {
    return !changed.isEmpty() || !due.isEmpty() || nowMs > allCurrentUntilMs;
  }

  void update(long nowMs) {
    for (Iterator<TerminalContext> each = changed.iterator(); each.hasNext(); ) {
      TerminalContext terminal = each.next();
      each.remove();
      if (fleet.contains(terminal)) {
        due.set(terminal.index());
      }
    }
    if (nowMs > allCurrentUntilMs) {
      due.or(inTouch);
      allCurrentUntilMs = Long.MAX_VALUE;
    }
    for (int t = due.nextSetBit(0); t >= 0; t = due.nextSetBit(t + 1)) {
      TerminalContext terminal = fleet.terminals()[t];
      LastStatus heard = terminal.agent().latest();
      if (heard != null) {
        apply(terminal, heard, nowMs);
        watch(t, heard, nowMs);
      } else if (!terminal.entry().sleeps()) {
        assumeWithoutStatus(terminal, Double.POSITIVE_INFINITY);
      }
    }
    due.clear();
    if (assumesBusy != busyMajority > 0) {
      assumesBusy = !assumesBusy;
      assumeForUnheardSleepers();
    }
  }

  /** Tells whether the last status of the terminal at this place in the roster still counts. */
  boolean isInTouch(int terminal) {
    return inTouch.get(terminal);
  }

  /** Returns how many agents are silent in this state. A sleeper counts until its next call. */
  long countSilent(TerminalStatus.State state) {
    return faulty.stream()
        .mapToObj(t -> requireNonNull(fleet.terminals()[t].agent().applied()))
        .filter(applied -> applied.status().state() == state)
        .count();
  }

  private void apply(TerminalContext terminal, LastStatus heard, long nowMs) {
    LastStatus before = terminal.agent().applied();
    terminal.agent().setApplied(heard);
    boolean isNews =
        before == null
            || heard.heardMs() != before.heardMs()
            || !heard.status().equals(before.status());
    boolean wasPresent = terminal.presence().isPresent();
    busyMajority += vote(heard) - vote(before);
    warnIfSilent(terminal.id(), before, heard);
    if (before != null && before.session() != heard.session()) {
      // A sleeper has a new session each time that it wakes, and can't stay awake to be probed. Its
      // flag is cleared only when it asks for appointments, which is about daily.
      if (heard.extended().sleep() == Sleep.SLEEPS) {
        fleet.learner().clearSuspension(terminal);
      } else {
        fleet.learner().clearRestrictions(terminal);
      }
    }
    if (heard.isReady(nowMs)) {
      if (isNews) {
        arrive(terminal, heard, before != null && !wasPresent);
      }
    } else if (!heard.sleeps() && heard.status().backlogBits() == null) {
      assumeWithoutStatus(terminal, limitDbm(heard));
    } else if (!heard.sleeps()) {
      fleet.leave(terminal);
    } else if (isNews || wasPresent) {
      fleet.sleep(terminal, isBusy(heard) ? backlog(heard) : Backlog.EMPTY);
    }
  }

  private void arrive(TerminalContext terminal, LastStatus heard, boolean isBack) {
    if (isBack) {
      fleet.learner().probeSoon(terminal); // It may be suspended only because its link had failed.
    }
    Long airtimeMs = heard.extended().airtimeLeftMs();
    fleet.reportAirtime(terminal, airtimeMs, heard.arrivedWallMs());
    // An agent with no airtime reports no backlog whatever it has, for the sake of earlier
    // releases.
    boolean hidesBacklog =
        airtimeMs != null && !terminal.airtime().hasBurst() && backlog(heard).bits() == 0;
    fleet.arrive(
        terminal,
        limitDbm(heard),
        hidesBacklog ? terminal.presence().backlog() : backlog(heard),
        heard.sleeps());
    terminal.agent().noteObstacle(heard.session(), obstacles.apply(terminal));
  }

  /**
   * On the radio link, a terminal that never sleeps is granted without asking until it says that it
   * doesn't always have data. A busy fleet would otherwise spend the start of each pass getting in.
   */
  private void assumeWithoutStatus(TerminalContext terminal, double limitDbm) {
    if (canGrantUnasked.test(terminal.id())) {
      fleet.arrive(terminal, limitDbm, Backlog.ENDLESS, false);
    } else {
      fleet.leave(terminal);
    }
  }

  private static double limitDbm(LastStatus heard) {
    return Objects.requireNonNullElse(heard.status().maxPowerDbm(), Double.POSITIVE_INFINITY);
  }

  private void watch(int terminal, LastStatus heard, long nowMs) {
    TerminalStatus.State state = heard.status().state();
    boolean isFault = state == TerminalStatus.State.CLOCK || state == TerminalStatus.State.RADIO;
    boolean isCurrent = heard.isCurrent(nowMs);
    faulty.set(terminal, isFault && (isCurrent || heard.sleeps()));
    inTouch.set(terminal, isCurrent);
    if (isCurrent) {
      allCurrentUntilMs = Math.min(allCurrentUntilMs, heard.currentUntilMs());
    }
  }

  /** A sleeper that has not called yet is taken to be like most of those that have. */
  private void assumeForUnheardSleepers() {
    for (TerminalContext terminal : fleet.terminals()) {
      if (terminal.agent().applied() == null && terminal.entry().sleeps()) {
        fleet.sleep(terminal, assumesBusy ? Backlog.ENDLESS : Backlog.EMPTY);
      }
    }
  }

  private static int vote(@Nullable LastStatus heard) {
    if (heard == null || !heard.sleeps()) {
      return 0;
    }
    return isBusy(heard) ? 1 : -1;
  }

  private static boolean isBusy(LastStatus heard) {
    return Sleep.isBusy(heard.status().backlogBits());
  }

  private static Backlog backlog(LastStatus heard) {
    return Backlog.reportedIn(heard.extended(), EXPIRING_S);
  }

  private void warnIfSilent(String id, @Nullable LastStatus before, LastStatus heard) {
    TerminalStatus.State state = heard.status().state();
    boolean isNewState = before == null || before.status().state() != state;
    if (isNewState && state == TerminalStatus.State.CLOCK) {
      String offset =
          Math.abs(heard.aheadMs())
              + (heard.aheadMs() > 0 ? " ms ahead of ours" : " ms behind ours");
      warnings.warnAbout(
          id,
          "a terminal is silent because its clock is off",
          "its status arrived with a time " + offset);
    }
    if (isNewState && state == TerminalStatus.State.RADIO) {
      warnings.warnAbout(
          id, "a terminal is silent because its radio failed", "its agent's log says how");
    }
    if (heard.extended().isClockUndecided()
        && (before == null || !before.extended().isClockUndecided())) {
      warnings.warnAbout(
          id,
          "a terminal is silent because the link's delay leaves it undecided whether its clock is"
              + " right",
          "check control.rate_bps and control.downlink_bps, or raise its --clock-tolerance-ms");
    }
  }
}
