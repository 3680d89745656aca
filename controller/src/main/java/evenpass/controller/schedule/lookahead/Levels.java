package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;

/** Gives the level that a terminal ends with if it gets some more bits. */
interface Levels {
  double after(int terminal, double bits);

  static Levels of(Outlook outlook) {
    return (terminal, bits) -> (outlook.creditBits(terminal) + bits) / outlook.weight(terminal);
  }
}
