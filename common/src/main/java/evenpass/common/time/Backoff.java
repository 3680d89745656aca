package evenpass.common.time;

/** How long to leave a failed device alone: longer each time, until it has worked for a while. */
public final class Backoff {
  private static final long FIRST_MS = 500;

  /** Short enough that a mended radio sends again within 10 s, at the longest lead. */
  private static final long LONGEST_MS = 4000;

  private static final long RESET_AFTER_MS = 30_000;

  private long waitMs;
  private long failedMs;

  /** Takes the steady time of a fault, and returns the wait before the next try. */
  public long afterFault(long nowMs) {
    boolean first = waitMs == 0 || nowMs - failedMs > RESET_AFTER_MS;
    waitMs = first ? FIRST_MS : Math.min(LONGEST_MS, 2 * waitMs);
    failedMs = nowMs;
    return waitMs;
  }
}
