package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import java.util.function.IntToDoubleFunction;

/**
 * What decides each terminal's share when a {@link Refiller} fills slots.
 *
 * @param owedBits what it gets before any level counts
 * @param wantedBits the most that it has use for, which may be infinite
 * @param affordableBursts how many bursts at full power it has energy for, which may be infinite
 */
record RefillDemands(
    Levels levels,
    IntToDoubleFunction owedBits,
    IntToDoubleFunction wantedBits,
    IntToDoubleFunction affordableBursts) {
  /** Gives the level that a terminal ends with if it gets these bits. */
  interface Levels {
    double after(int terminal, double bits);
  }

  static Levels levels(Outlook outlook) {
    return (terminal, bits) -> (outlook.creditBits(terminal) + bits) / outlook.weight(terminal);
  }
}
