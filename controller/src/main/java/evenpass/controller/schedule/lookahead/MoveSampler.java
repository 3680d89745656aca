package evenpass.controller.schedule.lookahead;

import java.util.Arrays;

/** Draws the terminals, slots and positions for moves, leaning towards the promising ones. */
final class MoveSampler {
  private static final LookaheadSettings.Sampling SETTINGS = LookaheadSettings.DEFAULT.sampling();

  private final WindowSnrs snrs;
  private final Objective objective;
  private final SplitMix64 random;
  private int[] shortlist;

  MoveSampler(WindowSnrs snrs, Objective objective, SplitMix64 random) {
    this.snrs = snrs;
    this.objective = objective;
    this.random = random;
    shortlist = snrs.contenders();
  }

  /**
   * Limits {@link #needyTerminal} to those who are neediest now. In a fleet of thousands the best
   * of a few draws is seldom one of the worst-served, and it is they who set the least rate.
   *
   * @param breadth the share of the full shortlist that is kept
   */
  void shortlistTheNeediest(double breadth) {
    int[] all = snrs.contenders();
    int length = Math.max(SETTINGS.minShortlist(), (int) (SETTINGS.shortlistShare() * all.length));
    if (all.length > length) {
      int kept = Math.max(SETTINGS.minNarrowedShortlist(), (int) (length * breadth));
      double[] needs = Arrays.stream(all).mapToDouble(objective::need).sorted().toArray();
      double leastNeed = needs[all.length - kept];
      shortlist = Arrays.stream(all).filter(t -> objective.need(t) >= leastNeed).toArray();
    }
  }

  int anyTerminal() {
    return anyOf(snrs.contenders());
  }

  int needyTerminal() {
    int best = anyOf(shortlist);
    for (int more = random.below(SETTINGS.maxTerminalDraws()); more > 0; more--) {
      int terminal = anyOf(shortlist);
      best = objective.need(terminal) > objective.need(best) ? terminal : best;
    }
    return best;
  }

  /** Returns a slot in which a terminal is likely to be heard well. */
  int goodSlot(int terminal) {
    int best = snrs.randomSlot(terminal, random);
    double bestSnr = snrs.snr(best, terminal);
    for (int more = random.below(SETTINGS.maxSlotDraws()); more > 0; more--) {
      int slot = snrs.randomSlot(terminal, random);
      double snr = snrs.snr(slot, terminal);
      if (snr > bestSnr) {
        best = slot;
        bestSnr = snr;
      }
    }
    return best;
  }

  /** Returns a slot of the window within reach of this one, and most often much nearer. */
  int slotNear(int slot, long reach, int slots) {
    int distance =
        1 + (int) ((double) Math.min(reach, slots) * random.fraction() * random.fraction());
    return Math.max(0, Math.min(slots - 1, slot + random.sign() * distance));
  }

  /**
   * Returns a position in a slot of this size that is likely to carry about as much as this one.
   */
  int similarPosition(int position, int size) {
    int same = Math.min(position, size - 1);
    return random.chance(SETTINGS.samePositionChance()) ? same : otherPosition(same, size);
  }

  /** Returns another position, most often a neighbour, or this one in a slot of one burst. */
  int otherPosition(int position, int size) {
    int neighbour = position + random.sign();
    if (neighbour >= 0 && neighbour < size && random.chance(SETTINGS.neighbourChance())) {
      return neighbour;
    }
    return (position + 1 + random.below(size - 1)) % size;
  }

  private int anyOf(int[] terminals) {
    return terminals[random.below(terminals.length)];
  }
}
