package evenpass.controller.fleet;

import evenpass.controller.visibility.Terminal;

/**
 * The part of a terminal's context that scheduling decisions read. The planner's thread works on
 * copies of it.
 */
public sealed class SchedulingState permits TerminalContext {
  private Terminal entry;
  private final Presence presence;
  private final Account account;
  private final Channel channel;
  private final Wait wait;
  private final EnergyAccount energy;
  private final AirtimeAccount airtime;

  SchedulingState(Terminal entry, double minPowerDbm, long burstUs) {
    this.entry = entry;
    presence = new Presence(entry.sleeps());
    account = new Account(entry.weight(), entry.demandBps());
    channel = new Channel(entry.maxPowerDbm(), minPowerDbm);
    wait = new Wait();
    energy = new EnergyAccount(entry.energyJPerDay());
    airtime = new AirtimeAccount(entry.licence(), burstUs);
  }

  private SchedulingState(SchedulingState original) {
    entry = original.entry;
    presence = original.presence.copy();
    account = original.account.copy();
    channel = original.channel.copy();
    wait = original.wait.copy();
    energy = original.energy.copy();
    airtime = original.airtime.copy();
  }

  /** Returns a copy that another thread may read and change. */
  public SchedulingState copy() {
    return new SchedulingState(this);
  }

  public String id() {
    return entry.id();
  }

  /** Returns what the roster says about the terminal. */
  public Terminal entry() {
    return entry;
  }

  public Presence presence() {
    return presence;
  }

  public Account account() {
    return account;
  }

  public Channel channel() {
    return channel;
  }

  public Wait waiting() {
    return wait;
  }

  public EnergyAccount energy() {
    return energy;
  }

  public AirtimeAccount airtime() {
    return airtime;
  }

  /** Tells whether it is in touch, has data and is not suspended. It may still be out of view. */
  public boolean isReadyWithData() {
    return presence.isPresent() && presence.backlogBits() > 0 && !channel.isSuspended();
  }

  /**
   * Tells whether a plan should count on it. A terminal that is not yet in view can't send a
   * status, so the plan assumes that it will be there unless it has missed its turns.
   */
  public boolean isExpected() {
    return !channel.isSuspended() && (presence.isPresent() || !account.isAway());
  }

  /**
   * Tells whether it may have something to send. A terminal whose backlog has just been granted may
   * have more, until its next status says otherwise.
   */
  public boolean mayBeWaiting() {
    return account.demandBps() > 0
        && (presence.isPresent()
            ? !presence.reportedNothing()
            : presence.backlogBits() > 0 && !account.isAway());
  }

  /** Returns the most that it has use for from now until this much later. */
  public double wantedBits(double seconds) {
    return Math.max(0, Math.min(presence.backlogBits(), account.demandedBits(seconds)));
  }

  /** Tells whether it would take more than it gets. */
  public boolean wantsMore() {
    return account.isPassedOver() || (account.isCurrent() && Double.isInfinite(wantedBits(0)));
  }

  /** Credits a grant, takes it off the backlog, and ends the wait. */
  public void grant(long bits) {
    account.credit(bits);
    presence.takeFromBacklog(bits);
    wait.end();
  }

  /** Takes up a changed row of the roster. */
  void update(Terminal changed) {
    entry = changed;
    account.changeTerms(changed.weight(), changed.demandBps());
    channel.setRosterPower(changed.maxPowerDbm());
    energy.setLimit(changed.energyJPerDay());
    airtime.setLicence(changed.licence());
    presence.setSleepsByRoster(changed.sleeps());
  }
}
