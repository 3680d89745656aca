package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;

/**
 * What a coarse plan expects each terminal to get outside one window. The arrays are by terminal.
 *
 * @param problem the window, with only the ledger's credit
 * @param expectedBits the whole bits that other passes are expected to bring
 * @param plannedBits the credit that the coarse plan ends with
 * @param flexibilities how many times smaller later plans can make a difference from that credit
 * @param areDistant whether the other passes are so far off that nobody should wait for them wholly
 */
record FutureShares(
    Outlook problem,
    double[] expectedBits,
    double[] plannedBits,
    double[] flexibilities,
    boolean areDistant) {
  /**
   * Returns the level that a terminal should end with, if it gets these bits in the window. Later
   * plans make up for a difference from the coarse plan as far as they can, but take nothing back.
   */
  double finalLevel(int terminal, double bits) {
    double creditBits = problem.creditBits(terminal) + bits;
    double differenceBits = creditBits + expectedBits[terminal] - plannedBits[terminal];
    return Math.max(creditBits, plannedBits[terminal] + differenceBits / flexibilities[terminal])
        / problem.weight(terminal);
  }
}
