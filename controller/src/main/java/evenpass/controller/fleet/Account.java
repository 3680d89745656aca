package evenpass.controller.fleet;

import evenpass.common.budget.Decibels;
import evenpass.controller.visibility.Terminal;

/** All that a scheduler may know about one terminal, apart from the forecast. */
public final class Account {
  private final Terminal terminal;
  private final double minPowerDbm;

  // Copies of the terminal's, since every slot reads them for the whole fleet.
  private final double weight;
  private final double demandBps;

  private boolean present;
  private boolean suspended;
  private Participation standing = Participation.CURRENT;
  private int passesBehind;
  private boolean ignoresCap;
  private double fullPowerDbm;
  private double errorDb;
  private double uncertaintyDb;
  private double gain;
  private double creditBits;
  private double raisedBits;
  private double pendingBits;
  private double owedBits;
  private Backlog backlog;

  // Copies of the backlog's, since every frame reads them for the whole fleet.
  private double backlogBits;
  private boolean hasUrgentData;

  private boolean reportedNothing;
  private long waitedSlots;
  private EnergyUse energyUse = EnergyUse.NONE;
  private double energyLeftJ;

  Account(Terminal terminal, double minPowerDbm) {
    this.terminal = terminal;
    this.minPowerDbm = minPowerDbm;
    weight = terminal.weight();
    demandBps = terminal.demandBps();
    energyLeftJ = terminal.energyJPerDay();
    // A sleeper wakes when it has something to send, so until then there is nothing to plan for.
    backlog =
        new Backlog(terminal.sleeps() ? 0 : Double.POSITIVE_INFINITY, 0, 0, terminal.sleeps());
    backlogBits = backlog.bits();
    limitPower(terminal.maxPowerDbm());
  }

  /** Returns a copy that another thread may read and credit. */
  public Account copy() {
    Account copy = new Account(terminal, minPowerDbm);
    copy.present = present;
    copy.suspended = suspended;
    copy.standing = standing;
    copy.ignoresCap = ignoresCap;
    copy.fullPowerDbm = fullPowerDbm;
    copy.errorDb = errorDb;
    copy.uncertaintyDb = uncertaintyDb;
    copy.gain = gain;
    copy.creditBits = creditBits;
    copy.pendingBits = pendingBits;
    copy.owedBits = owedBits;
    copy.setBacklog(backlog);
    copy.reportedNothing = reportedNothing;
    copy.waitedSlots = waitedSlots;
    copy.energyUse = energyUse;
    copy.energyLeftJ = energyLeftJ;
    return copy;
  }

  public Terminal terminal() {
    return terminal;
  }

  public double weight() {
    return weight;
  }

  /** Tells whether its agent is ready and in touch. */
  public boolean isPresent() {
    return present;
  }

  /** Tells whether it can be granted now. */
  public boolean isServable() {
    return present && !suspended && backlogBits() > 0;
  }

  /** Tells whether a plan should count on it. One that has yet to rise has no way to say hello. */
  public boolean isExpected() {
    return !suspended && (present || standing != Participation.AWAY);
  }

  /** Returns the lower of the roster's limit and the device's own, as the wire can carry it. */
  public double fullPowerDbm() {
    return fullPowerDbm;
  }

  /** Returns the factor that turns the forecast into the SNR expected at full power. */
  public double gain() {
    return gain;
  }

  public double uncertaintyDb() {
    return uncertaintyDb;
  }

  /** One that ignores its cap is planned for at full power, so that it surprises nobody. */
  public double maxBackoffDb() {
    return ignoresCap ? 0 : Math.max(0, fullPowerDbm - minPowerDbm);
  }

  public double creditBits() {
    return creditBits;
  }

  /** Returns the part of the credit whose outcome is not known yet. */
  public double pendingBits() {
    return pendingBits;
  }

  /** Returns the most that it has use for from now until this much later. */
  public double wantedBits(double seconds) {
    double demandBits = hasDemand() ? owedBits + demandBps * seconds : backlogBits();
    return Math.max(0, Math.min(backlogBits(), demandBits));
  }

  /** Returns what its radio has waiting, which is infinite unless it says. */
  public double backlogBits() {
    return backlogBits;
  }

  public boolean hasUrgentData() {
    return hasUrgentData;
  }

  public Backlog backlog() {
    return backlog;
  }

  /**
   * Tells whether it may have something to send. After a burst that is unknown until its next
   * status.
   */
  public boolean mayBeWaiting() {
    return demandBps > 0
        && (present ? !reportedNothing : backlogBits() > 0 && standing != Participation.AWAY);
  }

  /**
   * Returns for how many slots in view it has gone without a burst. It is counted only under a
   * limit.
   */
  public long waitedSlots() {
    return waitedSlots;
  }

  public void setWaitedSlots(long slots) {
    waitedSlots = slots;
  }

  public boolean hasEnergyLimit() {
    return Double.isFinite(energyLeftJ);
  }

  public EnergyUse energyUse() {
    return energyUse;
  }

  /** Returns what its limit leaves it to radiate, which is infinite if it has none. */
  public double energyLeftJ() {
    return energyLeftJ;
  }

  /** Sets what it has radiated, and works out what that leaves at this time of the wall clock. */
  public void setEnergyUse(EnergyUse use, long nowMs) {
    energyUse = use;
    energyLeftJ = energyLeftAtJ(nowMs);
  }

  /** Returns what its limit leaves at this time of the wall clock, also between passes. */
  public double energyLeftAtJ(long nowMs) {
    return Math.max(0, terminal.energyJPerDay() - energyUse.joulesInDayBefore(nowMs));
  }

  /** Books a grant. */
  public void credit(long bits) {
    creditBits += (double) bits;
    pendingBits += (double) bits;
    owedBits -= hasDemand() ? (double) bits : 0;
    setBacklog(backlog.after(bits));
  }

  /** Takes over the grants in flight of the same terminal's account under an earlier roster. */
  public void resumePending(Account earlier) {
    pendingBits = earlier.pendingBits;
  }

  /** Closes a grant, and takes it back if it was lost. The radio reports its backlog by itself. */
  void settle(long bits, boolean delivered) {
    pendingBits -= (double) bits;
    if (!delivered) {
      setCredit(creditBits - (double) bits);
      owedBits += hasDemand() ? (double) bits : 0;
    }
  }

  /** Books what another satellite has delivered, which meets its demand up to this far ahead. */
  void creditFromElsewhere(long bits, double rememberedBits, double mostAdvanceS) {
    setCredit(creditBits + rememberedBits);
    if (hasDemand()) {
      owedBits = Math.max(owedBits - (double) bits, Math.min(owedBits, -demandBps * mostAdvanceS));
    }
  }

  boolean hasDemand() {
    return Double.isFinite(demandBps);
  }

  /** Adds what its demand comes to in this time, as far as what it is owed stays within a limit. */
  void accrueDemand(double seconds, double mostOwedS) {
    if (hasDemand()) {
      owedBits = Math.min(owedBits + demandBps * seconds, demandBps * mostOwedS);
    }
  }

  /** Returns the credit for each unit of weight, which is what fairness evens out. */
  public double level() {
    return creditBits / weight;
  }

  /** Returns the part of the credit that was granted. */
  double earnedBits() {
    return creditBits - raisedBits;
  }

  /** Raises what it has earned to a level, in place of any earlier raise. */
  void raiseEarnedTo(double level) {
    double earnedBits = earnedBits();
    creditBits = Math.max(earnedBits, Math.floor(level * weight));
    raisedBits = creditBits - earnedBits;
  }

  void moveTo(double level) {
    double bits = Math.floor(level * weight);
    raisedBits = Math.max(0, raisedBits + bits - creditBits);
    setCredit(bits);
  }

  void scaleCredit(double factor) {
    raisedBits = Math.floor(factor * raisedBits);
    setCredit(Math.floor(factor * creditBits));
  }

  Participation standing() {
    return standing;
  }

  void setStanding(Participation value) {
    standing = value;
  }

  /** Tells whether it can be served again after it has been away or idle. */
  boolean isReturning() {
    return standing != Participation.CURRENT && isServable();
  }

  /** Tells whether it would take more than it gets. */
  boolean wantsMore() {
    return isPassedOver()
        || (standing == Participation.CURRENT && Double.isInfinite(wantedBits(0)));
  }

  /** Tells whether whole passes have gone by since it last had all that it wanted. */
  boolean isPassedOver() {
    return passesBehind >= Ledger.PASSES_UNTIL_WANTING;
  }

  void noteSatisfied() {
    passesBehind = -1; // The pass that is under way doesn't count.
  }

  /** Counts a pass that it has seen. */
  void endPass() {
    passesBehind = Math.min(passesBehind + 1, Ledger.PASSES_UNTIL_WANTING);
  }

  /** Returns whether this changes what a plan should be, leaving its backlog aside. */
  boolean arrive(double limitDbm, Backlog reported) {
    double before = fullPowerDbm;
    boolean unexpected = !present && standing == Participation.AWAY;
    limitPower(Math.min(limitDbm, terminal.maxPowerDbm()));
    present = true;
    setBacklog(reported);
    reportedNothing = reported.bits() <= 0;
    return unexpected || before != fullPowerDbm;
  }

  /** Returns whether this changes what a plan should be. */
  boolean leave() {
    boolean changed = present && standing == Participation.AWAY;
    present = false;
    return changed;
  }

  /** Notes what a terminal that sleeps will have when it wakes. */
  void sleep(Backlog expected) {
    setBacklog(expected);
  }

  /** Tells whether it sleeps with no wish to be served, so that it misses nothing. */
  boolean isAsleep() {
    return !present && backlog.sleeps() && backlogBits() == 0;
  }

  public Balance balance() {
    return new Balance(
        creditBits, raisedBits, owedBits, standing, Math.max(0, passesBehind), weight, demandBps);
  }

  /** A new weight or demand holds from now on, and gives no claim on the past. */
  void restore(Balance balance) {
    double earnedBits = balance.creditBits() - balance.raisedBits();
    double bits = Math.rint(balance.creditBits() * (weight / balance.weight()));
    raisedBits = Math.max(0, bits - earnedBits);
    setCredit(bits);
    boolean sameDemand = balance.demandBps() == demandBps;
    owedBits = sameDemand ? balance.owedBits() : 0;
    standing = sameDemand ? balance.standing() : Participation.AWAY;
    passesBehind = balance.passesBehind();
  }

  public boolean isSuspended() {
    return suspended;
  }

  /** Returns whether this changes what a plan should be. */
  boolean restrict(boolean nowSuspended, boolean nowIgnoresCap) {
    boolean changed = suspended != nowSuspended || ignoresCap != nowIgnoresCap;
    suspended = nowSuspended;
    ignoresCap = nowIgnoresCap;
    return changed;
  }

  /** Sets what has been learned about the error of its forecast. */
  public void believe(double meanDb, double deviationDb) {
    errorDb = meanDb;
    uncertaintyDb = deviationDb;
    gain = Decibels.toRatio(errorDb + (fullPowerDbm - terminal.maxPowerDbm()));
  }

  private void setBacklog(Backlog value) {
    backlog = value;
    backlogBits = value.bits();
    hasUrgentData = value.urgentBits() > 0;
  }

  private void setCredit(double bits) {
    creditBits = Math.max(0, bits);
    raisedBits = Math.min(raisedBits, creditBits);
  }

  private void limitPower(double dbm) {
    fullPowerDbm = Math.floor(dbm * 1000 + 1e-7) / 1000;
    believe(errorDb, uncertaintyDb);
  }
}
