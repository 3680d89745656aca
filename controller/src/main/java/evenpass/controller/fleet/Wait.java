package evenpass.controller.fleet;

/**
 * Counts the slots that a terminal spends in view with something to send. A grant ends a wait, and
 * the wait goes on if that burst is lost.
 */
public final class Wait {
  /**
   * A terminal may have used only this part of its limit when it sets, since many may rise with it.
   */
  private static final double USED_AT_SETTING = 0.75;

  /** All the slots that have been counted. The other two fields are readings of this count. */
  private long counted;

  private long waitBegan;
  private long lastDelivered;

  /** Returns the longest wait with which a terminal may go out of view under a limit. */
  public static long limitAtSetting(long limitSlots) {
    return (long) (USED_AT_SETTING * (double) limitSlots);
  }

  Wait copy() {
    Wait copy = new Wait();
    copy.counted = counted;
    copy.waitBegan = waitBegan;
    copy.lastDelivered = lastDelivered;
    return copy;
  }

  /** Returns the length of the wait that is going on. */
  public long slots() {
    return counted - waitBegan;
  }

  /** Returns all the slots counted so far. Taken at a grant, it tells when that burst was. */
  public long totalSlots() {
    return counted;
  }

  public void count(long slots) {
    counted += slots;
  }

  /** Notes that the terminal has nothing to wait for. */
  void clear() {
    waitBegan = counted;
    lastDelivered = counted;
  }

  long slotsSinceDelivery() {
    return counted - lastDelivered;
  }

  void end() {
    waitBegan = counted;
  }

  /** Takes the outcome of the burst that was granted at this reading of {@link #totalSlots}. */
  void settle(long grantedAt, boolean decoded) {
    if (decoded) {
      lastDelivered = Math.max(lastDelivered, grantedAt);
      waitBegan = Math.max(waitBegan, grantedAt);
    } else if (waitBegan == grantedAt) {
      waitBegan = lastDelivered;
    }
  }
}
