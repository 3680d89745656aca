package evenpass.controller.page;

import evenpass.common.budget.Decibels;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.RoundTrip;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.Sleep;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.page.RecentBursts.BurstHistory;
import evenpass.controller.session.TerminalFacts;
import evenpass.controller.session.TerminalFacts.LastContact;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds out why one terminal is or isn't being served. Of several reasons it gives the one that
 * must be mended first.
 */
final class Explainer {
  private static final String CLOCK_UNDECIDED =
      "the control link's delay leaves it undecided whether its clock is right";

  private static final Explanation BLOCKED =
      TerminalState.BLOCKED.because(
          "Its messages stay in its queue, because the controller has no --inbox that it can write,"
              + " or its modem gives no bytes.");

  /**
   * A terminal counts as served for this long after a grant, or for three frames if that is longer.
   */
  private static final int SERVED_MS = 10_000;

  /** A sleeper calls about daily for new appointments, even with nothing to send. */
  static final long LONGEST_SLEEP_MS = Duration.ofDays(4).toMillis();

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final FleetSnapshot snapshot;
  private final int index;
  private final TerminalFacts facts;
  private final String id;
  private final @Nullable LastContact contact;
  private final BurstHistory history;

  Explainer(FleetSnapshot snapshot, int index) {
    this.snapshot = snapshot;
    this.index = index;
    facts = snapshot.terminals().get(index);
    id = facts.terminal().id();
    contact = facts.contact();
    history = snapshot.bursts().history(id);
  }

  Explanation explain() {
    FleetKeys keys = snapshot.keys();
    if (keys != null && !keys.admits(id)) {
      return TerminalState.UNAUTHORIZED.because(
          keys.revoked().contains(id)
              ? "Its key has been revoked."
              : "It has no key, which 'evenpass keys' makes from the roster.");
    }
    if (snapshot.position() == null) {
      return TerminalState.PAUSED.because(notServed(Obstacle.NOT_STARTED));
    }
    if (snapshot.scenario().usesRadioLink() && hasFailure(TerminalProblem.UNREADABLE)) {
      return TerminalState.FAILING.because(
          "Its bursts arrive, but are damaged or made with another key.");
    }
    if (snapshot.isGrantedUnasked(index)) {
      return grantedUnasked();
    }
    if (contact == null
        || !contact.isCurrent()
        || hasOnlyCalledForAppointments(contact)
        || (snapshot.sleeps(index) && snapshot.hasNoCauseToCall(index))) {
      return outOfTouch();
    }
    if (contact.extended().isClockUndecided()) {
      return TerminalState.CONNECTING.because("It is silent because " + CLOCK_UNDECIDED + ".");
    }
    return switch (contact.extended().status().state()) {
      case READY -> hindrance().orElseGet(() -> servable(contact));
      case RADIO ->
          TerminalState.RADIO.because(
              "It is silent because its radio failed, and its agent's log says how.");
      case CLOCK -> TerminalState.CLOCK.because(() -> describeClock(contact.aheadMs()));
      case REFUSED ->
          TerminalState.REFUSED.because(
              "Its agent is refused, because it is set to another beam or a second agent has its"
                  + " id.");
      case CONNECTING, LEAVING ->
          TerminalState.CONNECTING.because(
              "Its agent is calling, but is still opening its radio or waiting for the replies that"
                  + " check its clock.");
    };
  }

  /** A sleeper with nothing to send needs one reply, and goes back to sleep with no goodbye. */
  private boolean hasOnlyCalledForAppointments(LastContact last) {
    return last.extended().sleep() == Sleep.ASKS
        && last.extended().status().state() == TerminalStatus.State.CONNECTING
        && snapshot.timeMs() - last.arrivedMs() > RoundTrip.LONGEST_MS;
  }

  /** A real link works only in view, so silence from a terminal that is out of view is no fault. */
  private Explanation outOfTouch() {
    if (snapshot.sleeps(index)) {
      long silentSinceMs = contact == null ? snapshot.time(0).toEpochMilli() : contact.arrivedMs();
      if (snapshot.timeMs() - silentSinceMs < LONGEST_SLEEP_MS) {
        return contact == null ? asleep() : afterLastCall(contact);
      }
    } else if (contact != null
        && contact.extended().status().state() == TerminalStatus.State.LEAVING) {
      return TerminalState.STOPPED.because(
          () -> "Its agent stopped or lost its connection at " + time(contact.arrivedMs()) + ".");
    } else if (facts.snr() == 0) {
      return outOfView();
    } else if (snapshot.hasNoCauseToCall(index)) {
      return TerminalState.IDLE.because(
          () -> "It has had nothing to report since " + lastHeard() + ", or else it is off.");
    }
    return TerminalState.ABSENT.because(
        () -> "Its agent has not been heard since " + lastHeard() + ".");
  }

  /** A terminal that is off, hears no beacon or has another fleet's key leaves its slots empty. */
  private Explanation grantedUnasked() {
    boolean isInReach = facts.obstacle() == Obstacle.NONE || facts.obstacle() == Obstacle.SUSPENDED;
    if (isInReach && hasFailure(TerminalProblem.UNHEARD)) {
      return TerminalState.ABSENT.because(
          () ->
              "It is granted slots unasked, but has not been heard since "
                  + lastHeard()
                  + ". It may be off, hear no beacon, or have another fleet's key.");
    }
    return hindrance()
        .or(
            () ->
                snapshot
                    .bursts()
                    .describeFailure(id)
                    .map(
                        why ->
                            TerminalState.FAILING.because(
                                "It is granted slots unasked, but " + why + ".")))
        .orElseGet(
            () ->
                TerminalState.WAITING.because(
                    () ->
                        "It has not been heard since "
                            + lastHeard()
                            + ". It is taken to have data, and is granted slots unasked in its"
                            + " turn."));
  }

  private boolean hasFailure(TerminalProblem failure) {
    return snapshot.bursts().failure(id).equals(Optional.of(failure));
  }

  private String lastHeard() {
    return contact == null ? "the controller started" : time(contact.arrivedMs());
  }

  /**
   * A sleeper's calls last only seconds, so what went wrong in the last one is shown until the
   * next.
   */
  private Explanation afterLastCall(LastContact last) {
    if (last.extended().isClockUndecided()) {
      return failedCall(TerminalState.CONNECTING, CLOCK_UNDECIDED);
    }
    return switch (last.extended().status().state()) {
      case RADIO -> failedCall(TerminalState.RADIO, "its radio failed");
      case CLOCK -> failedCall(TerminalState.CLOCK, "its clock was off");
      case REFUSED ->
          failedCall(
              TerminalState.REFUSED,
              "its agent is set to another beam or a second agent has its id");
      case READY, CONNECTING, LEAVING -> afterReadyCall(last);
    };
  }

  private Explanation afterReadyCall(LastContact last) {
    if (snapshot.isBlocked(facts)) {
      return BLOCKED;
    }
    boolean hasData = !Objects.equals(last.extended().status().backlogBits(), 0L);
    if (hasData && facts.obstacle() == Obstacle.NO_AIRTIME) {
      return TerminalState.THROTTLED.because(
          "It is asleep, because " + Obstacle.NO_AIRTIME.clause() + ".");
    }
    boolean wasLeftWaiting =
        hasData && history.lastGrantMs() < last.arrivedMs() - BurstHistory.SAME_PASS_MS;
    Obstacle obstacle = wasLeftWaiting ? last.obstacle() : Obstacle.NONE;
    return switch (obstacle) {
      case TOO_WEAK -> failedCall(TerminalState.WEAK, obstacle.clause());
      case SUSPENDED -> failedCall(TerminalState.SUSPENDED, obstacle.clause());
      case NO_ENERGY -> failedCall(TerminalState.EXHAUSTED, obstacle.clause());
      case NO_AIRTIME -> failedCall(TerminalState.THROTTLED, obstacle.clause());
      case NO_DEMAND -> failedCall(TerminalState.SATISFIED, obstacle.clause());
      case NONE, OUT_OF_VIEW, NOT_STARTED ->
          snapshot
              .bursts()
              .describeFailure(id)
              .map(why -> TerminalState.FAILING.because("It is asleep, and " + why + "."))
              .orElseGet(this::asleep);
    };
  }

  private static Explanation failedCall(TerminalState state, String reason) {
    return state.because(
        "It is asleep, and was not served in its last call, because " + reason + ".");
  }

  private Explanation asleep() {
    String start =
        contact == null
            ? "It has not called since the controller started, and is taken to be asleep"
            : "It is asleep";
    return TerminalState.ASLEEP.because(() -> start + " until " + wakeTime() + ".");
  }

  private String wakeTime() {
    return snapshot
        .nextAppointment(index)
        .map(time -> TIME.format(time) + " at least, unless it has something urgent")
        .orElse("it is in view and has something to send");
  }

  /** Returns what would keep even a ready terminal from being served, if anything would. */
  private Optional<Explanation> hindrance() {
    return Optional.ofNullable(
        switch (facts.obstacle()) {
          case NOT_STARTED -> TerminalState.PAUSED.because(notServed(facts.obstacle()));
          case OUT_OF_VIEW -> outOfView();
          case TOO_WEAK -> TerminalState.WEAK.because(this::describeWeakSignal);
          case SUSPENDED ->
              TerminalState.SUSPENDED.because(
                  "It is suspended because its bursts are not heard or arrive far too weak, and"
                      + " gets only a probe now and then.");
          case NO_ENERGY -> TerminalState.EXHAUSTED.because(notServed(facts.obstacle()));
          case NO_AIRTIME -> TerminalState.THROTTLED.because(notServed(facts.obstacle()));
          case NO_DEMAND -> TerminalState.SATISFIED.because(notServed(facts.obstacle()));
          case NONE -> null;
        });
  }

  private Explanation servable(LastContact last) {
    if (snapshot.isBlocked(facts)) {
      return BLOCKED;
    }
    // A burst in an open slot needs no grant.
    boolean hasRecentBurst =
        Math.max(history.lastGrantMs(), history.lastDecodedMs())
            > snapshot.timeMs() - Math.max(SERVED_MS, 3 * snapshot.scenario().timing().frameMs());
    Optional<String> failure = snapshot.bursts().describeFailure(id);
    if (failure.isPresent() && (hasRecentBurst || facts.wantedBits() > 0)) {
      return TerminalState.FAILING.because("It gets grants, but " + failure.get() + ".");
    }
    if (hasRecentBurst) {
      return TerminalState.SERVED.because(
          facts.ignoresCap()
              ? "It is being served, but only at full power, because it keeps arriving above its"
                  + " cap."
              : snapshot.bursts().hasReceiver()
                  ? "It is being served."
                  : "It is being served, as far as a controller without --receiver can tell.");
    }
    if (facts.wantedBits() > 0) {
      return TerminalState.WAITING.because(
          "It is ready and has data, and waits for its turn or for a better moment of the pass.");
    }
    return Objects.equals(last.extended().status().backlogBits(), 0L)
            || Double.isInfinite(facts.terminal().demandBps())
        ? TerminalState.IDLE.because("It has nothing to send.")
        : TerminalState.SATISFIED.because("It has had all that its demand_bps allows so far.");
  }

  private Explanation outOfView() {
    if (facts.isAssignedElsewhere()) {
      return TerminalState.ELSEWHERE.because("It is another satellite's turn to serve it.");
    }
    return TerminalState.INVISIBLE.because(this::describeNextRise);
  }

  private static String describeClock(long aheadMs) {
    return "It is silent because its clock is off: its status arrived with a time %s ms %s the controller's."
        .formatted(Math.abs(aheadMs), aheadMs > 0 ? "ahead of" : "behind");
  }

  private String describeWeakSignal() {
    return String.format(
        Locale.ROOT,
        "Its signal is too weak: it is expected at %.1f dB, and the lowest rate needs %.1f dB.",
        Decibels.fromRatio(facts.snr()),
        Decibels.fromRatio(snapshot.scenario().rateModel().leastSnr()));
  }

  private String describeNextRise() {
    Instant rise = snapshot.nextRise(index).orElse(null);
    if (rise == null) {
      return snapshot.hasEnd()
          ? "It is out of view, and no pass over it is forecast before this run ends."
          : "It is out of view, and no pass over it is forecast.";
    }
    return rise.toEpochMilli() > snapshot.timeMs()
        ? "It is out of view until " + TIME.format(rise) + "."
        : "It is out of this satellite's view.";
  }

  private static String notServed(Obstacle obstacle) {
    return "It is not served, because " + obstacle.clause() + ".";
  }

  private static String time(long ms) {
    return TIME.format(Instant.ofEpochMilli(ms));
  }
}
