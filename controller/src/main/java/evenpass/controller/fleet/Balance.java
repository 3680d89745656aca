package evenpass.controller.fleet;

/**
 * What is kept of an account from one run to the next.
 *
 * @param raisedBits the part of the credit that was not granted, but added by the ledger
 * @param owedBits how far it is behind its demand
 * @param passesBehind how many passes it has seen since it last had all that it wanted
 * @param weight the weight under which the credit was earned, and likewise the demand
 */
public record Balance(
    double creditBits,
    double raisedBits,
    double owedBits,
    Participation participation,
    int passesBehind,
    double weight,
    double demandBps) {
  /** That of a terminal which joins a fleet that has a past. */
  public static final Balance NEWCOMER =
      new Balance(0, 0, 0, Participation.AWAY, 0, 1, Double.POSITIVE_INFINITY);

  /**
   * Returns a balance in which what was never delivered counts as raised, and is worked out anew
   * when the terminal is next in touch. A state file need not say which part was raised, and its
   * writer may have raised it to the level of terminals far away.
   */
  public Balance checkedAgainst(Usage usage) {
    double undeliveredBits = creditBits - (double) usage.deliveredBits();
    if (undeliveredBits <= raisedBits || usage.presentS() == 0) {
      return this;
    }
    Participation next = participation == Participation.AWAY ? participation : Participation.IDLE;
    return new Balance(
        creditBits, undeliveredBits, owedBits, next, passesBehind, weight, demandBps);
  }

  /** Returns the same balance for a terminal that has been away. */
  public Balance away() {
    return new Balance(
        creditBits, raisedBits, owedBits, Participation.AWAY, passesBehind, weight, demandBps);
  }
}
