package evenpass.controller.visibility;

/**
 * An unbroken time in which one satellite serves a terminal, in milliseconds.
 *
 * @param satellite its catalogue number in a constellation, and otherwise 0
 */
public record ViewWindow(long fromMs, long untilMs, int satellite) {
  public long lengthMs() {
    return untilMs - fromMs;
  }
}
