package evenpass.simulator.air;

/** The breaches of the safety rules that the receiver can tell. */
public enum Violation {
  TOO_LOUD("sent above its cap"),
  OUT_OF_TURN("sent in a slot that was not granted to it, or twice"),
  WRONG_CARRIER("sent on a carrier that no satellite listens to"),
  TWO_AT_ONCE("sent on two carriers at once"),
  WRONG_PAYLOAD("sent another payload or mode than was granted"),
  TOO_MANY_GRANTS("was granted a slot twice, or one that already had N_SIC bursts"),
  OUT_OF_VIEW("was granted a slot while out of view"),
  RATE_TOO_HIGH("was granted a rate that the channel can't carry"),
  IMPOSSIBLE_GRANT("was granted a power or a mode that the hardware doesn't have"),
  ABOVE_EIRP("sent above its max_eirp_dbm"),
  ABOVE_DUTY_CYCLE("sent for more of an hour than its duty_cycle"),
  MISTIMED("sent too early or too late for its slot"),
  OFF_FREQUENCY("allowed for the wrong Doppler shift"),
  GRANTED_AND_OPEN("a slot was both granted and open"),
  OPENED_TOO_EARLY("a slot was opened over 3 s ahead"),
  DOWNLINK_TOO_FAST("a packet began on the downlink before the last had ended"),
  WRONG_MESSAGE("had a message delivered twice, or one that it did not make");

  private final String description;

  Violation(String description) {
    this.description = description;
  }

  /** Returns words that follow a terminal's id, or that stand alone if it concerns no terminal. */
  public String description() {
    return description;
  }
}
