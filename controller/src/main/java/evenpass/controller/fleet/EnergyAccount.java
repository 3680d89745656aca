package evenpass.controller.fleet;

/** What a terminal may radiate in any 24 hours, and what is left of that. */
public final class EnergyAccount {
  private double limitJ;
  private EnergyUse use = EnergyUse.NONE;
  private double leftJ;

  EnergyAccount(double limitJ) {
    this.limitJ = limitJ;
    leftJ = limitJ;
  }

  EnergyAccount copy() {
    EnergyAccount copy = new EnergyAccount(limitJ);
    copy.use = use;
    copy.leftJ = leftJ;
    return copy;
  }

  public boolean isLimited() {
    return Double.isFinite(limitJ);
  }

  /** Returns the limit, which is infinite if there is none. */
  public double limitJ() {
    return limitJ;
  }

  public EnergyUse use() {
    return use;
  }

  /** Returns what was left at the last update. */
  public double leftJ() {
    return leftJ;
  }

  /** Returns what is left at this time of the wall clock. */
  public double leftAtJ(long wallMs) {
    return Math.max(0, limitJ - use.joulesInDayBefore(wallMs));
  }

  /** Gives back the energy that was radiated more than a day before this time. */
  public void update(long wallMs) {
    leftJ = leftAtJ(wallMs);
  }

  /** Sets what the terminal has radiated, and works out what that leaves at this time. */
  public void setUse(EnergyUse radiated, long wallMs) {
    use = radiated;
    update(wallMs);
  }

  /** Until the next update, all that is on record counts against the new limit. */
  void setLimit(double joules) {
    limitJ = joules;
    update(0);
  }
}
