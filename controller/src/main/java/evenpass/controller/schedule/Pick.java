package evenpass.controller.schedule;

/**
 * A scheduler's choice of one burst.
 *
 * @param terminal the terminal's index in the {@link Outlook}
 * @param backoffDb how far below full power it sends; rounded to a step that the radio has
 */
public record Pick(int terminal, double backoffDb) {
  /**
   * Checks the values.
   *
   * @param terminal 0 or more
   * @param backoffDb finite, and 0 or more
   * @throws IllegalArgumentException if a value is out of its range
   */
  public Pick {
    if (terminal < 0) {
      throw new IllegalArgumentException("terminal must be 0 or more, but is " + terminal);
    }
    // A NaN would pass every later comparison against a limit.
    if (!(backoffDb >= 0 && Double.isFinite(backoffDb))) {
      throw new IllegalArgumentException("backoff must be 0 dB or more, but is " + backoffDb);
    }
  }

  /**
   * {@return a burst with no backoff}
   *
   * @param terminal the terminal's index in the {@link Outlook}
   * @throws IllegalArgumentException if that is negative
   */
  public static Pick atFullPower(int terminal) {
    return new Pick(terminal, 0);
  }
}
