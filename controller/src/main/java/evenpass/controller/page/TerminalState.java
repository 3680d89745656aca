package evenpass.controller.page;

import java.util.Locale;

/**
 * Whether a terminal is served, or why not. docs/page.md lists the words, and scripts depend on
 * them.
 */
public enum TerminalState {
  SERVED,
  WAITING,
  IDLE,
  SATISFIED,
  ASLEEP,
  INVISIBLE,
  ELSEWHERE,
  CONNECTING,
  PAUSED,
  STOPPED,
  ABSENT,
  WEAK,
  EXHAUSTED,
  BLOCKED,
  FAILING,
  SUSPENDED,
  CLOCK,
  RADIO,
  REFUSED,
  UNAUTHORIZED;

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
