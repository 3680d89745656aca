package evenpass.controller.fleet;

import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import org.jspecify.annotations.Nullable;

/**
 * How many bursts a terminal's duty cycle still allows. A grant counts whether or not its burst was
 * heard, since it may have been sent.
 *
 * <p>This controller doesn't know what was granted before its start or by another satellite, nor
 * whether the agent has a lower limit than the roster. So it also counts what the agent's last
 * report shows beyond its own grants.
 */
public final class AirtimeAccount {
  /** A status may have been sent this long before it arrived. */
  private static final long STATUS_DELAY_MS = 1000;

  /** A report is rounded down to a millisecond. */
  private static final long ROUNDING_US = 1000;

  private final long burstUs;
  private Licence licence;
  private Airtime granted = Airtime.NONE;
  private long elsewhereUs;
  private long elsewhereUntilMs;
  private boolean hasBurst;

  AirtimeAccount(Licence licence, long burstUs) {
    this.licence = licence;
    this.burstUs = burstUs;
    update(0);
  }

  AirtimeAccount copy() {
    AirtimeAccount copy = new AirtimeAccount(licence, burstUs);
    copy.granted = granted;
    copy.elsewhereUs = elsewhereUs;
    copy.elsewhereUntilMs = elsewhereUntilMs;
    copy.hasBurst = hasBurst;
    return copy;
  }

  public boolean isLimited() {
    return licence.limitsAirtime() || elsewhereUs > 0;
  }

  /** Tells whether a burst was allowed at the last update. */
  public boolean hasBurst() {
    return hasBurst;
  }

  /** Returns how many bursts are allowed at this time of the wall clock, if no more are granted. */
  public long burstsAt(long wallMs) {
    return isLimited() ? leftUs(wallMs) / burstUs : Integer.MAX_VALUE;
  }

  /** Gives back the airtime that was used more than an hour before this time. */
  public void update(long wallMs) {
    hasBurst = burstsAt(wallMs) > 0;
  }

  /** Counts a grant for the slot that lies between these times. */
  public void charge(long startMs, long endMs) {
    if (isLimited()) {
      granted = granted.plus(endMs + Airtime.CONTROLLER_MARGIN_MS, burstUs);
      update(startMs);
    }
  }

  /**
   * Takes what an agent says is left, which is null if it keeps no duty cycle.
   *
   * @return whether that is far from what was assumed
   */
  boolean report(@Nullable Long leftMs, long wallMs) {
    if (leftMs == null && elsewhereUs == 0) {
      return false;
    }
    long before = burstsAt(wallMs);
    // Only the grants that the agent is sure to be counting still are taken off.
    long ownUs = granted.usedUs(wallMs + Airtime.CONTROLLER_MARGIN_MS + Airtime.MERGED_MS);
    long beyondUs = leftMs == null ? 0 : licence.airtimeUs() - 1000 * leftMs - ownUs;
    beyondUs = beyondUs < ROUNDING_US ? 0 : beyondUs;
    // Grants that were still on their way are not in the report, which then shows too much left.
    boolean mayMissGrants =
        leftMs != null
            && granted.lastEndMs() - Airtime.CONTROLLER_MARGIN_MS > wallMs - STATUS_DELAY_MS;
    elsewhereUs = mayMissGrants ? Math.max(elsewhereUs, beyondUs) : beyondUs;
    elsewhereUntilMs = wallMs + Licence.WINDOW_MS + Airtime.CONTROLLER_MARGIN_MS;
    update(wallMs);
    long after = burstsAt(wallMs);
    return 4 * Math.abs(after - before) > Math.max(after, before);
  }

  /** Until the next update, all that is on record counts against the new limit. */
  void setLicence(Licence changed) {
    if (elsewhereUs > 0) {
      elsewhereUs = Math.max(0, elsewhereUs + changed.airtimeUs() - licence.airtimeUs());
    }
    licence = changed;
    update(0);
  }

  private long leftUs(long wallMs) {
    long usedUs = granted.usedUs(wallMs) + (wallMs < elsewhereUntilMs ? elsewhereUs : 0);
    return Math.max(0, licence.airtimeUs() - usedUs);
  }
}
