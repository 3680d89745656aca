package evenpass.controller.fleet;

/** One terminal's entry in the {@link Ledger}: its credit, and what it is owed for its demand. */
public final class Account {
  /** After this many passes in which it never had all that it wanted, a terminal wants more. */
  private static final int PASSES_UNTIL_WANTING = 2;

  private double weight;
  private double demandBps;
  private double creditBits;
  private double raisedBits;
  private double pendingBits;
  private double owedBits;
  private Participation participation = Participation.CURRENT;
  private int passesBehind;

  // The rest is the ledger's working memory, which is neither copied nor saved.

  /** The time in view that the terminal has missed lately. */
  double missedS;

  /** The level up to which it is known to be a light user. */
  double lightUpTo = Double.NEGATIVE_INFINITY;

  /** It was levelled by this controller, and has not been granted since. */
  boolean levelled;

  /** Another satellite has found it to be back, and it is yet to be levelled here. */
  boolean backElsewhere;

  Account(double weight, double demandBps) {
    this.weight = weight;
    this.demandBps = demandBps;
  }

  Account copy() {
    Account copy = new Account(weight, demandBps);
    copy.creditBits = creditBits;
    copy.pendingBits = pendingBits;
    copy.owedBits = owedBits;
    copy.participation = participation;
    return copy;
  }

  public double weight() {
    return weight;
  }

  /** Returns the most that the terminal needs, which is infinite unless the roster says. */
  public double demandBps() {
    return demandBps;
  }

  public double creditBits() {
    return creditBits;
  }

  /** Returns the part of the credit whose outcome is not known yet. */
  public double pendingBits() {
    return pendingBits;
  }

  /** Returns the credit for each unit of weight, which is what fairness evens out. */
  public double level() {
    return creditBits / weight;
  }

  public boolean isAway() {
    return participation == Participation.AWAY;
  }

  /** Tells whether whole passes have gone by since it last had all that it wanted. */
  public boolean isPassedOver() {
    return passesBehind >= PASSES_UNTIL_WANTING;
  }

  public Balance balance() {
    int passes = Math.max(0, passesBehind);
    return new Balance(creditBits, raisedBits, owedBits, participation, passes, weight, demandBps);
  }

  boolean isCurrent() {
    return participation == Participation.CURRENT;
  }

  void setParticipation(Participation value) {
    participation = value;
  }

  boolean hasDemand() {
    return Double.isFinite(demandBps);
  }

  /** Returns what its demand will have come to this much later, which is infinite without one. */
  double demandedBits(double seconds) {
    return hasDemand() ? owedBits + demandBps * seconds : Double.POSITIVE_INFINITY;
  }

  /** Adds what its demand comes to in this time, as far as what it is owed stays within a limit. */
  void accrueDemand(double seconds, double mostOwedS) {
    if (hasDemand()) {
      owedBits = Math.min(demandedBits(seconds), demandBps * mostOwedS);
    }
  }

  void credit(long bits) {
    creditBits += (double) bits;
    pendingBits += (double) bits;
    owedBits -= hasDemand() ? (double) bits : 0;
  }

  /** Closes a grant, and takes it back if it was lost. */
  void settle(long bits, boolean delivered) {
    pendingBits -= (double) bits;
    if (!delivered) {
      setCredit(creditBits - (double) bits);
      owedBits += hasDemand() ? (double) bits : 0;
    }
  }

  /** Books what another satellite has delivered, which meets its demand up to this far ahead. */
  void creditFromElsewhere(long bits, double rememberedBits, double mostAdvanceS) {
    setCredit(creditBits + rememberedBits);
    if (hasDemand()) {
      owedBits = Math.max(owedBits - (double) bits, Math.min(owedBits, -demandBps * mostAdvanceS));
    }
  }

  /** Returns the part of the credit that was granted. */
  double earnedBits() {
    return creditBits - raisedBits;
  }

  /** Raises what it has earned to a level, in place of any earlier raise. */
  void raiseEarnedTo(double level) {
    double earnedBits = earnedBits();
    creditBits = Math.max(earnedBits, Math.floor(level * weight));
    raisedBits = creditBits - earnedBits;
  }

  void moveTo(double level) {
    double bits = Math.floor(level * weight);
    raisedBits = Math.max(0, raisedBits + bits - creditBits);
    setCredit(bits);
  }

  void scaleCredit(double factor) {
    raisedBits = Math.floor(factor * raisedBits);
    setCredit(Math.floor(factor * creditBits));
  }

  void noteSatisfied() {
    passesBehind = -1; // The pass that is under way doesn't count.
  }

  /** Counts a pass that the terminal has seen. */
  void endPass() {
    passesBehind = Math.min(passesBehind + 1, PASSES_UNTIL_WANTING);
  }

  void changeTerms(double newWeight, double newDemandBps) {
    if (newWeight != weight || newDemandBps != demandBps) {
      Balance before = balance();
      weight = newWeight;
      demandBps = newDemandBps;
      restore(before);
    }
  }

  /** A weight or a demand that differs holds from now on, and gives no claim on the past. */
  void restore(Balance balance) {
    double earnedBits = balance.creditBits() - balance.raisedBits();
    double bits = Math.rint(balance.creditBits() * (weight / balance.weight()));
    raisedBits = Math.max(0, bits - earnedBits);
    setCredit(bits);
    boolean sameDemand = balance.demandBps() == demandBps;
    owedBits = sameDemand ? balance.owedBits() : 0;
    participation = sameDemand ? balance.participation() : Participation.AWAY;
    passesBehind = balance.passesBehind();
    lightUpTo = Double.NEGATIVE_INFINITY;
  }

  private void setCredit(double bits) {
    creditBits = Math.max(0, bits);
    raisedBits = Math.min(raisedBits, creditBits);
  }
}
