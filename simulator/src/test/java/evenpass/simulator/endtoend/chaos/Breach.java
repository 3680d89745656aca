package evenpass.simulator.endtoend.chaos;

/** A promise that a run has broken. */
final class Breach extends AssertionError {
  /**
   * The safety rules in their order, and the promises to come back, to serve everyone, to deliver
   * each message once, and to serve nobody without a key.
   */
  enum Rule {
    POWER,
    OWN_SLOT_ONCE,
    CLOCK,
    N_SIC,
    RATE,
    NO_WAITING,
    RECOVERY,
    NO_STARVING,
    EXACTLY_ONCE,
    KEY
  }

  private final Rule rule;

  Breach(Rule rule, String what) {
    super(rule + ": " + what);
    this.rule = rule;
  }

  Rule rule() {
    return rule;
  }
}
