package evenpass.controller.scenario.input;

import org.jspecify.annotations.Nullable;

/**
 * Tells a watcher when to read a file again although it hasn't changed. An I/O error may pass and
 * leave no trace on the file, so a reading that failed is repeated, ever more rarely.
 */
public final class ReadRetry {
  private static final int MAX_POLLS_BETWEEN = 256;

  private @Nullable String failure;
  private long polls;

  /** Call it once for each poll. */
  public boolean isDue() {
    if (failure == null) {
      return false;
    }
    polls++;
    return Long.bitCount(polls) == 1 || polls % MAX_POLLS_BETWEEN == 0;
  }

  /** Notes a failed reading, and tells whether its cause is new, and so worth logging. */
  public boolean failed(String cause) {
    boolean isNew = !cause.equals(failure);
    failure = cause;
    return isNew;
  }

  /** Forgets any failure, as when a reading has succeeded or the file has changed. */
  public void reset() {
    failure = null;
    polls = 0;
  }
}
