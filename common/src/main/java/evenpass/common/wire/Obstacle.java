package evenpass.common.wire;

/**
 * Why an agent that is ready gets no grants. The order of the constants is their code on the wire.
 */
public enum Obstacle {
  NONE("nothing keeps it from being served"),
  OUT_OF_VIEW("it is out of the satellite's view"),
  TOO_WEAK("its signal is too weak for the lowest rate"),
  SUSPENDED("its bursts are not heard, so it gets only a probe now and then"),
  NO_ENERGY("its energy limit for 24 hours leaves too little for a burst"),
  NO_DEMAND("the roster gives it a demand of 0"),
  NOT_STARTED("the controller has not started, and may be waiting for its clock to be set"),
  NO_AIRTIME("its duty cycle leaves too little of the hour for a burst");

  private final String clause;

  Obstacle(String clause) {
    this.clause = clause;
  }

  /** Returns the words that follow "because". */
  public String clause() {
    return clause;
  }
}
