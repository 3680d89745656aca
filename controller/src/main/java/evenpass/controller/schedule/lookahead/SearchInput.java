package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;

/** What every part of one window's search reads. */
record SearchInput(
    Outlook outlook, WindowSnrs snrs, FastRateModel rates, LookaheadSettings settings) {
  /** Returns the terminals that have use for bits and can be heard at some time. */
  int[] contenders() {
    return snrs.contenders();
  }

  /** Returns the level that a terminal has once it gets these bits. */
  double level(int terminal, double bits) {
    return (outlook.creditBits(terminal) + bits) / outlook.weight(terminal);
  }
}
