package evenpass.agent.sleep;

import evenpass.common.wire.Appointment;
import evenpass.common.wire.SleepState;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * Decides when a sleeping terminal next calls the controller, from its appointments and from how
 * its last calls went. It does no input or output. Times are the time of day in milliseconds.
 */
final class SleepSchedule {
  /** How a call went. */
  enum CallResult {
    /** Nothing is left to send. */
    DONE,
    /** Some data has got through, and more is left. */
    UNFINISHED,
    /** The controller answered, but nothing got through. */
    UNSERVED,
    /** The terminal has used up its energy limit. */
    NO_ENERGY,
    UNANSWERED
  }

  /** A call that begins less than this before the satellite sets would not finish. */
  private static final int LAST_CALL_MS = 3000;

  /** Messages that follow each other closely share a call. */
  private static final int PAUSE_AFTER_CALL_MS = 30_000;

  private static final int URGENT_PAUSE_MS = 1000;

  /** A controller that has just given no appointments is not asked again for them at once. */
  private static final int RENEWAL_PAUSE_MS = 300_000;

  /** Energy comes back a day after it was spent, so a neighbouring pass is hardly better. */
  private static final long NO_ENERGY_WAIT_MS = 2 * 3_600_000;

  /** Fewer failed calls are ordinary near the horizon, or in a crowd. */
  private static final int FAILED_CALLS_UNTIL_FAILING = 3;

  /**
   * No pass of a low orbit is longer. In a longer appointment, waiting for its middle gains
   * nothing.
   */
  private static final long LONGEST_PASS_MS = 600_000;

  /** This many are all the calls of two or three passes. */
  private static final int UNANSWERED_UNTIL_SEARCH = 7;

  /** With a clock that is further off than this, a terminal may miss its appointments. */
  private static final long MAX_CLOCK_ERROR_MS = 60_000;

  /** A clock that shows this much earlier than when the appointments were made has been reset. */
  private static final long CLOCK_RESET_MS = 3_600_000;

  private static final long HOUR_MS = 3_600_000;

  private final Consumer<SleepState> store;
  private final RandomGenerator random;
  private final boolean savesBattery;
  private SleepState state;

  private long lastCallEndMs = Long.MIN_VALUE;
  private CallResult lastResult = CallResult.UNANSWERED;
  private boolean hasNewUrgentMessage;

  /** The start and the end of the last call that was answered, or was made in an appointment. */
  private long lastCallBeganMs = Long.MIN_VALUE;

  private long retryFromMs = Long.MIN_VALUE;

  /** The wait after that call if it left anything to send, and otherwise 0. */
  private long retryMs;

  private long searchGapMs;
  private long postponedAtMs;
  private long postponedMs;

  /** When the queue last went from empty to holding a message. */
  private long backlogSinceMs = Long.MIN_VALUE;

  /**
   * The store is given each change of the state. A terminal that doesn't save its battery never
   * lengthens the wait after a failed call.
   */
  SleepSchedule(
      SleepState state, boolean savesBattery, Consumer<SleepState> store, RandomGenerator random) {
    this.state = state;
    this.savesBattery = savesBattery;
    this.store = store;
    this.random = random;
  }

  /**
   * Replaces the appointments with those of a reply, which was sent at {@code sentMs} by the
   * controller's clock. The end of the last one is the time until which every pass is listed. New
   * appointments end a search, unless our clock is too wrong to keep them.
   */
  void take(List<Appointment> appointments, long sentMs, long nowMs) {
    long endS = appointments.get(appointments.size() - 1).untilS();
    List<Appointment> passes =
        appointments.stream().filter(each -> each.untilS() > each.fromS()).toList();
    SleepState next =
        SleepState.of(sentMs / 1000, endS, passes).withFailedCalls(state.failedCalls());
    boolean endsSearch = Math.abs(nowMs - sentMs) <= MAX_CLOCK_ERROR_MS;
    replace(
        endsSearch ? next : next.withSearch(0, state.searchingSinceS(), state.searchedUntilS()));
  }

  void replace(SleepState next) {
    if (!next.equals(state)) {
      state = next;
      store.accept(next);
    }
  }

  /** Notes that the terminal has something to send, after it had nothing. */
  void noteFirstMessage(long nowMs) {
    backlogSinceMs = nowMs;
  }

  /** An urgent message is worth one call, however many have failed. */
  void noteUrgentMessage() {
    hasNewUrgentMessage = true;
  }

  /** Tells whether the last few calls have got nothing through. */
  boolean isFailing() {
    return state.failedCalls() >= FAILED_CALLS_UNTIL_FAILING;
  }

  /** Tells whether a call that is made anyway should ask for new appointments. */
  boolean wantsRenewal(long nowMs) {
    return isSearching(nowMs) || nowMs >= (state.madeS() * 1000 + renewalMs()) / 2;
  }

  /** Tells whether the appointments are used up, or have proved wrong. */
  boolean isSearching(long nowMs) {
    return state.searchingSinceS() > 0 || !isValid(nowMs);
  }

  /** Returns the appointment that is under way. */
  Optional<Appointment> current(long nowMs) {
    for (Appointment appointment : state.appointments()) {
      if (nowMs < appointment.untilS() * 1000) {
        return appointment.fromS() * 1000 <= nowMs ? Optional.of(appointment) : Optional.empty();
      }
    }
    return Optional.empty();
  }

  /** Returns when to call next, which is {@code wallMs} if a call is due. */
  long nextCallMs(Urgency urgency, long wallMs) {
    boolean isPostponed = wallMs >= postponedAtMs && wallMs < postponedAtMs + postponedMs;
    long nowMs = isPostponed ? postponedAtMs + postponedMs : wallMs;
    // The clock may have been set back.
    lastCallEndMs = Math.min(lastCallEndMs, nowMs);
    lastCallBeganMs = Math.min(lastCallBeganMs, nowMs);
    retryFromMs = Math.min(retryFromMs, nowMs);
    backlogSinceMs = Math.min(backlogSinceMs, nowMs);
    long callMs =
        isSearching(nowMs) ? nextSearchCallMs(urgency, nowMs) : state.validUntilS() * 1000;
    for (Appointment appointment : state.appointments()) {
      long earliestMs = Math.max(nowMs, earliestCallMs(urgency, appointment));
      if (earliestMs <= appointment.untilS() * 1000 - LAST_CALL_MS) {
        callMs = Math.min(callMs, earliestMs);
      }
    }
    return Math.max(nowMs, callMs);
  }

  /** Puts off a call that met a crowd. That says nothing about whether it would be served. */
  void postpone(long nowMs, long waitMs) {
    postponedAtMs = nowMs;
    postponedMs = waitMs;
  }

  /** Takes the result of a call that began and ended at these times. */
  void noteCall(CallResult result, long beganMs, long nowMs) {
    boolean isServed = result == CallResult.DONE || result == CallResult.UNFINISHED;
    boolean isAnswered = result != CallResult.UNANSWERED;
    // A search expects most of its calls to find no satellite.
    boolean hasFailed = !isServed && (isAnswered || current(beganMs).isPresent());
    int failedCalls = isServed || !savesBattery ? 0 : state.failedCalls();
    if (hasFailed && savesBattery) {
      int least = result == CallResult.NO_ENERGY ? FAILED_CALLS_UNTIL_FAILING : 0;
      failedCalls = Math.max(least, Math.min(failedCalls, Integer.MAX_VALUE - 1) + 1);
    }
    if (isServed || hasFailed) {
      retryMs = retryMs(result, failedCalls);
      lastCallBeganMs = beganMs;
      retryFromMs = nowMs;
      hasNewUrgentMessage = false;
    }
    lastCallEndMs = nowMs;
    lastResult = result;

    int unanswered =
        isAnswered ? 0 : Math.min(state.unansweredCalls() + 1, UNANSWERED_UNTIL_SEARCH);
    boolean searches =
        !isValid(nowMs)
            || unanswered == UNANSWERED_UNTIL_SEARCH
            || (state.searchingSinceS() > 0 && !isServed);
    SleepState next =
        searches ? continueSearch(unanswered, isServed, nowMs) : state.withSearch(unanswered, 0, 0);
    replace(next.withFailedCalls(failedCalls));
  }

  private long retryMs(CallResult result, int failedCalls) {
    if (result == CallResult.DONE) {
      return 0;
    }
    long waitMs = RetryTimes.waitMs(failedCalls);
    if (result == CallResult.NO_ENERGY) {
      waitMs = Math.max(waitMs, NO_ENERGY_WAIT_MS);
    }
    return waitMs + random.nextLong(waitMs / 4);
  }

  private SleepState continueSearch(int unanswered, boolean isServed, long nowMs) {
    long idleMs = Math.abs(nowMs - state.searchedUntilS() * 1000);
    // The terminal has been off, or its clock has been set. The search begins again.
    boolean isNew =
        state.searchingSinceS() == 0
            || idleMs > 3 * HOUR_MS + 2 * RetryTimes.waitMs(state.failedCalls());
    long sinceMs = isNew ? nowMs : Math.min(nowMs, state.searchingSinceS() * 1000);
    if (isServed) {
      // A controller that serves but makes no appointments is of an earlier release. Its passes
      // can only be found by searching, so the gaps must stay short.
      sinceMs = Math.max(sinceMs, nowMs - SearchTimes.FIRST_DAY_MS);
    }
    searchGapMs = SearchTimes.gapMs(nowMs - sinceMs, random);
    // A write for every call would wear the flash memory out.
    long untilS = isNew || idleMs > HOUR_MS ? nowMs / 1000 : state.searchedUntilS();
    return state.withSearch(unanswered, Math.max(0, sinceMs / 1000), Math.max(0, untilS));
  }

  private boolean isValid(long nowMs) {
    return nowMs >= state.madeS() * 1000 - CLOCK_RESET_MS && nowMs < state.validUntilS() * 1000;
  }

  /**
   * Returns when to ask for new appointments: once half of them or half of their time has gone by,
   * and at the latest when the last one begins.
   */
  private long renewalMs() {
    List<Appointment> all = state.appointments();
    long renewalS = (state.madeS() + state.validUntilS()) / 2;
    if (!all.isEmpty() && all.get(all.size() - 1).fromS() > state.madeS()) {
      long middleEndsS = all.get((all.size() - 1) / 2).untilS();
      renewalS = Math.min(renewalS, Math.min(middleEndsS, all.get(all.size() - 1).fromS()));
    }
    return 1000 * renewalS;
  }

  private long earliestCallMs(Urgency urgency, Appointment appointment) {
    long fromMs = appointment.fromS() * 1000;
    long wakeMs = appointment.wakeS() * 1000;
    long untilMs = appointment.untilS() * 1000;
    // Each terminal keeps its own delay, or sensors that report on the hour would call at once.
    long ownDelayMs = Math.min(wakeMs - fromMs, (untilMs - Math.max(wakeMs, backlogSinceMs)) / 2);
    long earliestMs =
        switch (urgency) {
          case NONE -> Math.max(wakeMs, renewalMs() + wakeMs - fromMs);
          case ORDINARY -> backlogSinceMs > wakeMs ? backlogSinceMs + ownDelayMs : wakeMs;
          case AT_ONCE -> fromMs;
        };
    if (backsOff()) {
      // There may be no second try in this pass, so it calls when the satellite is highest. That
      // also leaves the most room for a wrong clock.
      long lengthMs = Math.min(untilMs - fromMs, LONGEST_PASS_MS);
      earliestMs = Math.max(earliestMs, fromMs + lengthMs * 3 / 8 + (wakeMs - fromMs) / 2);
    }
    return lastCallBeganMs >= fromMs || backsOff()
        ? Math.max(earliestMs, retryFromMs + pauseMs(urgency))
        : earliestMs;
  }

  private long nextSearchCallMs(Urgency urgency, long nowMs) {
    long gapMs =
        switch (lastResult) {
          // The satellite may still be there, so a message need not wait.
          case DONE, UNFINISHED ->
              urgency == Urgency.NONE ? searchGapMs : Math.min(searchGapMs, pauseMs(urgency));
          case UNSERVED, NO_ENERGY -> Math.max(searchGapMs, pauseMs(urgency));
          case UNANSWERED -> searchGapMs;
        };
    long callMs = Math.max(nowMs, lastCallEndMs + gapMs);
    if (backsOff()) {
      // Retries are made in the appointments anyway, so the search calls only between them.
      for (Appointment appointment : state.appointments()) {
        if (callMs >= appointment.fromS() * 1000) {
          callMs = Math.max(callMs, appointment.untilS() * 1000);
        }
      }
    }
    return callMs;
  }

  private boolean backsOff() {
    return isFailing() && !hasNewUrgentMessage;
  }

  private long pauseMs(Urgency urgency) {
    if (retryMs > 0) {
      return hasNewUrgentMessage ? Math.min(retryMs, RetryTimes.FIRST_MS) : retryMs;
    }
    return switch (urgency) {
      case NONE -> RENEWAL_PAUSE_MS;
      case ORDINARY -> PAUSE_AFTER_CALL_MS;
      case AT_ONCE -> URGENT_PAUSE_MS;
    };
  }
}
