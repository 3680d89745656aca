package evenpass.controller.fleet;

/** Whether a terminal is in touch, asleep or gone, and what it has waiting. */
public final class Presence {
  private boolean present;
  private boolean sleeps;
  private boolean wasHeard;
  private boolean reportedNothing;
  private Backlog backlog = Backlog.ENDLESS;

  // These repeat the backlog's values, since every frame reads them for the whole fleet.
  private double backlogBits;
  private boolean hasUrgentData;

  Presence(boolean sleepsByRoster) {
    setSleepsByRoster(sleepsByRoster);
  }

  Presence copy() {
    Presence copy = new Presence(sleeps);
    copy.present = present;
    copy.wasHeard = wasHeard;
    copy.reportedNothing = reportedNothing;
    copy.setBacklog(backlog);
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
    return sleeps && Double.isFinite(backlogBits);
  }

  public Backlog backlog() {
    return backlog;
  }

  /** Returns what it has waiting, which is infinite unless it says. */
  public double backlogBits() {
    return backlogBits;
  }

  public boolean hasUrgentData() {
    return hasUrgentData;
  }

  /** Tells whether it sleeps with nothing to send, so that it misses no turn. */
  boolean isAsleepAndIdle() {
    return !present && sleeps && backlogBits == 0;
  }

  boolean reportedNothing() {
    return reportedNothing;
  }

  void arrive(Backlog reported, boolean agentSleeps) {
    present = true;
    wasHeard = true;
    sleeps = agentSleeps;
    reportedNothing = reported.bits() <= 0;
    setBacklog(reported);
  }

  void leave() {
    present = false;
  }

  /** Notes that it has gone to sleep, and what it is expected to have when it wakes. */
  void sleep(Backlog expected) {
    present = false;
    wasHeard = true;
    sleeps = true;
    setBacklog(expected);
  }

  void takeFromBacklog(long bits) {
    setBacklog(backlog.after(bits));
  }

  /**
   * The roster's word counts until the agent is heard. A sleeper calls when it has something to
   * send, so until then there is nothing to plan for.
   */
  void setSleepsByRoster(boolean sleepsByRoster) {
    if (!wasHeard) {
      sleeps = sleepsByRoster;
      setBacklog(sleeps ? Backlog.EMPTY : Backlog.ENDLESS);
    }
  }

  private void setBacklog(Backlog value) {
    backlog = value;
    backlogBits = value.bits();
    hasUrgentData = value.urgentBits() > 0;
  }
}
