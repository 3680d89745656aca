package evenpass.agent.session;

import java.util.random.RandomGenerator;

/** Decides when the next status is due. Times are on the steady clock. */
final class StatusTimer {
  /** Keeps news, and the round trips that settle the clock check, from becoming a flood. */
  private static final int MIN_GAP_MS = 100;

  /** The controller ignores a status that follows the last one more closely than 20 ms. */
  private static final int MIN_GAP_AFTER_REPLY_MS = 25;

  private static final int MIN_RETRY_MS = 1000;

  /** After this many quick tries the fault is a lasting one, so the usual interval applies. */
  private static final int QUICK_TRIES = 8;

  /** The controller counts a terminal as gone after 3.5 intervals. */
  private static final int MAX_POSTPONED_INTERVALS = 3;

  /** A NAT may forget a UDP mapping 30 s after the last datagram that went out. */
  private static final int KEEP_ALIVE_MS = 25_000;

  private final RandomGenerator random;
  private int intervalMs;
  private int retryMs = MIN_RETRY_MS;
  private long sentMs;
  private long keptAliveMs = Long.MIN_VALUE;
  private long dueMs;
  private int unanswered;
  private int unsettled;

  StatusTimer(int intervalMs, RandomGenerator random, long nowMs) {
    this.intervalMs = intervalMs;
    this.random = random;
    sentMs = nowMs - MIN_GAP_MS;
    dueMs = nowMs;
  }

  long dueMs() {
    return dueMs;
  }

  int intervalMs() {
    return intervalMs;
  }

  /** Sets the interval that begins with the next status. */
  void setInterval(int ms) {
    intervalMs = ms;
  }

  /**
   * A grant shows that the controller is there and knows the agent, so a routine status can wait.
   */
  void postpone(long nowMs) {
    boolean isRoutine = unanswered == 0 && dueMs - sentMs > intervalMs / 2;
    if (isRoutine) {
      dueMs = Math.min(nowMs + intervalMs, sentMs + (long) MAX_POSTPONED_INTERVALS * intervalMs);
    }
  }

  /** Tells whether something must go out now to keep the way back open, and notes that it does. */
  boolean takeKeepAlive(long nowMs) {
    boolean isDue = nowMs - Math.max(sentMs, keptAliveMs) >= KEEP_ALIVE_MS;
    keptAliveMs = isDue ? nowMs : keptAliveMs;
    return isDue;
  }

  void sent(long nowMs) {
    sentMs = nowMs;
    if (unanswered > 1) {
      unsettled = 0; // After an outage the clock check begins anew, and needs its quick tries.
    }
    unanswered = Math.min(unanswered + 1, QUICK_TRIES);
    dueMs = nowMs + jitter(unanswered < QUICK_TRIES ? Math.min(retryMs, intervalMs) : intervalMs);
  }

  /** Makes a retry wait longer than a reply takes, even when the wait is shortened at random. */
  void noteRoundTrip(long roundTripMs) {
    retryMs = (int) Math.max(MIN_RETRY_MS, roundTripMs * 3 / 2);
  }

  /**
   * Takes the reply to a status that is not the last one sent. Another status now would keep two
   * under way, and on a slow link each would wait behind the other and spoil the clock check.
   */
  void answeredEarlier() {
    unanswered = 1;
  }

  void answered(boolean isSettled, long nowMs) {
    unanswered = 0;
    unsettled = isSettled ? 0 : Math.min(unsettled + 1, QUICK_TRIES);
    boolean isRoutine = isSettled || unsettled == QUICK_TRIES;
    int gapMs = isRoutine ? jitter(intervalMs) : Math.min(intervalMs, unsettled * MIN_GAP_MS);
    dueMs = Math.max(sentMs + gapMs, nowMs + MIN_GAP_AFTER_REPLY_MS);
  }

  /** Makes a status due as soon as one may be sent, since there is news for the controller. */
  void hurry() {
    dueMs = Math.min(dueMs, sentMs + MIN_GAP_MS);
  }

  /** Makes a status due soon, and allows a new run of quick ones to settle the state. */
  void restartQuickTries() {
    unsettled = 0;
    hurry();
  }

  /**
   * Shortens a wait at random, so that a fleet that lost its link together doesn't stay in step.
   */
  private int jitter(int waitMs) {
    return waitMs - random.nextInt(waitMs / 4);
  }
}
