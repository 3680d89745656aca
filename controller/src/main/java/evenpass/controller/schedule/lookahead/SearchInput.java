package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;

/** What every part of one window's search reads. */
record SearchInput(Outlook outlook, WindowSnrs snrs, FastRateModel rates) {
  /** Returns the terminals that have use for bits and can be heard at some time. */
  int[] contenders() {
    return snrs.contenders();
  }

  /** Returns how many bursts a slot has room and terminals for. */
  int burstsPerSlot() {
    return Math.min(outlook.nSic(), contenders().length);
  }
}
