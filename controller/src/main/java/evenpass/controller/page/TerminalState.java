package evenpass.controller.page;

import java.util.Locale;
import java.util.function.Supplier;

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
  THROTTLED,
  BLOCKED,
  FAILING,
  SUSPENDED,
  CLOCK,
  RADIO,
  REFUSED,
  UNAUTHORIZED;

  Explanation because(String why) {
    return because(() -> why);
  }

  Explanation because(Supplier<String> why) {
    return new Explanation(this, why);
  }

  public String word() {
    return name().toLowerCase(Locale.ROOT);
  }
}
