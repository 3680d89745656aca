package evenpass.controller.fleet;

import evenpass.common.budget.Decibels;

/** The powers that a terminal can send at, and what the controller expects to hear of them. */
public final class Channel {
  private final double minPowerDbm;
  private double rosterPowerDbm;
  private double devicePowerDbm = Double.POSITIVE_INFINITY;
  private double fullPowerDbm;
  private double errorDb;
  private double uncertaintyDb;
  private double gain;
  private boolean suspended;
  private boolean ignoresCap;

  Channel(double rosterPowerDbm, double minPowerDbm) {
    this.minPowerDbm = minPowerDbm;
    setRosterPower(rosterPowerDbm);
  }

  private Channel(Channel original) {
    minPowerDbm = original.minPowerDbm;
    rosterPowerDbm = original.rosterPowerDbm;
    devicePowerDbm = original.devicePowerDbm;
    fullPowerDbm = original.fullPowerDbm;
    errorDb = original.errorDb;
    uncertaintyDb = original.uncertaintyDb;
    gain = original.gain;
    suspended = original.suspended;
    ignoresCap = original.ignoresCap;
  }

  Channel copy() {
    return new Channel(this);
  }

  /** Returns the lower of the roster's limit and the device's own, as the wire can carry it. */
  public double fullPowerDbm() {
    return fullPowerDbm;
  }

  /** A terminal that ignores its cap is planned for at full power, so that it surprises nobody. */
  public double maxBackoffDb() {
    return ignoresCap ? 0 : Math.max(0, fullPowerDbm - minPowerDbm);
  }

  /** Returns the factor that turns the forecast into the SNR expected at full power. */
  public double gain() {
    return gain;
  }

  public double uncertaintyDb() {
    return uncertaintyDb;
  }

  /** Tells whether it can't be heard, and so is only probed. */
  public boolean isSuspended() {
    return suspended;
  }

  public boolean ignoresCap() {
    return ignoresCap;
  }

  void setRosterPower(double dbm) {
    rosterPowerDbm = dbm;
    limitPower();
  }

  /** Takes the device's own limit, and tells whether that changes the full power. */
  boolean setDevicePower(double dbm) {
    double beforeDbm = fullPowerDbm;
    if (dbm != devicePowerDbm) {
      devicePowerDbm = dbm;
      limitPower();
    }
    return fullPowerDbm != beforeDbm;
  }

  /** Sets what has been learned about the error of the forecast. */
  void setEstimate(double meanDb, double deviationDb) {
    errorDb = meanDb;
    uncertaintyDb = deviationDb;
    gain = Decibels.toRatio(errorDb + (fullPowerDbm - rosterPowerDbm));
  }

  /** Sets both restrictions, and tells whether either has changed. */
  boolean restrict(boolean nowSuspended, boolean nowIgnoresCap) {
    boolean changed = suspended != nowSuspended || ignoresCap != nowIgnoresCap;
    suspended = nowSuspended;
    ignoresCap = nowIgnoresCap;
    return changed;
  }

  private void limitPower() {
    fullPowerDbm = Math.floor(Math.min(devicePowerDbm, rosterPowerDbm) * 1000 + 1e-7) / 1000;
    setEstimate(errorDb, uncertaintyDb);
  }
}
