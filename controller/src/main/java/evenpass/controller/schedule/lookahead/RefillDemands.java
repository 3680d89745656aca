package evenpass.controller.schedule.lookahead;

/** What decides each terminal's part of a run of steps. */
public interface RefillDemands {

  /** Returns the level that a terminal ends with if it gets these bits. */
  double level(int terminal, double bits);

  /** Returns the most that it has use for, which may be infinite. */
  double wantedBits(int terminal);

  /** Returns how many bursts at full power it has the energy for, which may be infinite. */
  double affordableBursts(int terminal);

  /** Returns the bits that it gets before any level counts. */
  default double owedBits(int terminal) {
    return 0;
  }
}
