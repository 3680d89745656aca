package evenpass.controller.fleet;

/** Whether a terminal is in touch, asleep or gone, and what it has waiting. */
public final class Presence {
  private boolean present;
  private boolean sleeps;
  private boolean wasHeard;
  private boolean reportedNothing;
  private Backlog backlog = Backlog.ENDLESS;

  Presence(boolean sleepsByRoster) {
    setSleepsByRoster(sleepsByRoster);
  }

  Presence copy() {
    Presence copy = new Presence(sleeps);
    copy.present = present;
    copy.wasHeard = wasHeard;
    copy.reportedNothing = reportedNothing;
    copy.backlog = backlog;
    return copy;
  }

  /** Tells whether its agent is ready and in touch. */
  public boolean isPresent() {
    return present;
  }

  /**
   * Tells whether it stays awake only until its backlog is sent, so that any delay costs energy.
   */
  public boolean wakesForBacklog() {
    return sleeps && Double.isFinite(backlog.bits());
  }

  public Backlog backlog() {
    return backlog;
  }

  /** Returns what it has waiting, which is infinite unless it says. */
  public double backlogBits() {
    return backlog.bits();
  }

  public boolean hasUrgentData() {
    return backlog.urgentBits() > 0;
  }

  boolean isAsleep() {
    return !present && sleeps;
  }

  /** Tells whether it sleeps with nothing to send, so that it misses no turn. */
  boolean isAsleepAndIdle() {
    return isAsleep() && backlog.bits() == 0;
  }

  boolean reportedNothing() {
    return reportedNothing;
  }

  void arrive(Backlog reported, boolean agentSleeps) {
    present = true;
    wasHeard = true;
    sleeps = agentSleeps;
    reportedNothing = reported.bits() <= 0;
    backlog = reported;
  }

  void leave() {
    present = false;
  }

  /** Notes that it has gone to sleep, and what it is expected to have when it wakes. */
  void sleep(Backlog expected) {
    present = false;
    wasHeard = true;
    sleeps = true;
    backlog = expected;
  }

  void takeFromBacklog(long bits) {
    backlog = backlog.after(bits);
  }

  /**
   * The roster's word counts until the agent is heard. A sleeper calls when it has something to
   * send, so until then there is nothing to plan for.
   */
  void setSleepsByRoster(boolean sleepsByRoster) {
    if (!wasHeard) {
      sleeps = sleepsByRoster;
      backlog = sleeps ? Backlog.EMPTY : Backlog.ENDLESS;
    }
  }
}
