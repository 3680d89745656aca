package evenpass.controller.page;

import java.util.function.Supplier;

/**
 * A terminal's state, and the reason for it. The sentence is made only when it is asked for, since
 * that may search the orbit.
 */
public record Explanation(TerminalState state, Supplier<String> sentence) {

  public String why() {
    return sentence.get();
  }
}
