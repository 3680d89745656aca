package evenpass.controller.lookahead;

/** Drafts small random changes to a plan, leaning towards those that are likely to be kept. */
final class Moves {
  // The shares of the kinds of move. The rest are removals.
  private static final double TRADES = 0.45;
  private static final double GRANTS = 0.25;
  private static final double REORDERS = 0.14;
  private static final double POWER_CHANGES = 0.15;

  private static final double SAME_POSITION = 0.6;
  private static final double SAME_SNR = 0.2;
  private static final double NEIGHBOUR = 0.6;
  private static final double MAX_POWER_CHANGE_DB = 16;
  private static final int POWER_CHANGE_OCTAVES = 8;
  private static final int TERMINAL_DRAWS = 3;
  private static final int SLOT_DRAWS = 2;

  private final Plan plan;
  private final Views views;
  private final FastModem modem;
  private final Dice dice;

  Moves(Plan plan, Dice dice) {
    this.plan = plan;
    this.dice = dice;
    views = plan.views();
    modem = plan.modem();
  }

  /** Drafts one change, or returns false if the one that was drawn can't be made. */
  boolean draft() {
    double draw = dice.fraction();
    int slot = dice.below(plan.slots());
    int size = plan.bursts(slot).size();
    if (draw < GRANTS || size == 0) {
      return grant();
    }
    int position = dice.below(size);
    if (draw < GRANTS + TRADES) {
      return trade(slot, position);
    }
    if (draw < GRANTS + TRADES + REORDERS) {
      return reorder(slot, position);
    }
    if (draw < GRANTS + TRADES + REORDERS + POWER_CHANGES) {
      return changePower(slot, position);
    }
    plan.draft(slot).remove(position);
    return true;
  }

  /** Gives a needy terminal one more burst, at another's expense if the slot is full. */
  private boolean grant() {
    int terminal = needyTerminal();
    int slot = goodSlot(terminal);
    double snr = views.snr(slot, terminal);
    int held = plan.bursts(slot).positionOf(terminal);
    if (held >= 0) {
      return reorder(slot, held);
    }
    if (snr == 0) {
      return false;
    }
    Bursts draft = plan.draft(slot);
    if (draft.isFull()) {
      int position = dice.below(draft.size());
      takeOver(draft, position, terminal, snr, dice.chance(SAME_SNR));
      draft.move(position, near(position, draft.size()));
    } else {
      add(draft, terminal, snr);
    }
    return true;
  }

  /** Moves a burst to another slot, in exchange for one of that slot's unless there is room. */
  private boolean trade(int slot, int position) {
    int terminal = plan.bursts(slot).terminal(position);
    int otherSlot = goodSlot(terminal);
    Bursts others = plan.bursts(otherSlot);
    double snr = views.snr(otherSlot, terminal);
    if (snr == 0 || otherSlot == slot) {
      return false;
    }
    if (others.positionOf(terminal) >= 0) {
      return reorderBoth(slot, position, otherSlot);
    }
    if (others.size() == 0 || (!others.isFull() && dice.chance(0.5))) {
      plan.draft(slot).remove(position);
      add(plan.draft(otherSlot), terminal, snr);
      return true;
    }
    int otherPosition = near(position, others.size());
    int other = others.terminal(otherPosition);
    double otherSnr = views.snr(slot, other);
    if (otherSnr == 0 || plan.bursts(slot).positionOf(other) >= 0) {
      return false;
    }
    boolean sameSnr = dice.chance(SAME_SNR);
    takeOver(plan.draft(slot), position, other, otherSnr, sameSnr);
    takeOver(plan.draft(otherSlot), otherPosition, terminal, snr, sameSnr);
    return true;
  }

  /** Has two terminals change places in both of the slots that they share. */
  private boolean reorderBoth(int slot, int position, int otherSlot) {
    Bursts bursts = plan.bursts(slot);
    int partner = elsewhere(position, bursts.size());
    int first = plan.bursts(otherSlot).positionOf(bursts.terminal(position));
    int second = plan.bursts(otherSlot).positionOf(bursts.terminal(partner));
    if (second < 0 || first == second) {
      return false;
    }
    plan.draft(slot).exchange(position, partner);
    plan.draft(otherSlot).exchange(first, second);
    return true;
  }

  private boolean reorder(int slot, int position) {
    int target = elsewhere(position, plan.bursts(slot).size());
    if (target == position) {
      return false;
    }
    Bursts draft = plan.draft(slot);
    if (dice.chance(0.5)) {
      draft.move(position, target);
    } else {
      int terminal = draft.terminal(position);
      int other = draft.terminal(target);
      boolean sameSnr = dice.chance(SAME_SNR);
      takeOver(draft, position, other, views.snr(slot, other), sameSnr);
      takeOver(draft, target, terminal, views.snr(slot, terminal), sameSnr);
    }
    return true;
  }

  private boolean changePower(int slot, int position) {
    Bursts bursts = plan.bursts(slot);
    double changeDb =
        dice.fraction() * MAX_POWER_CHANGE_DB / (1 << dice.below(POWER_CHANGE_OCTAVES));
    double wantedDb =
        bursts.backoffDb(position) + dice.sign() * Math.max(changeDb, modem.powerStepDb());
    double backoffDb = modem.roundBackoffDb(bursts.terminal(position), wantedDb);
    if (backoffDb == bursts.backoffDb(position)) {
      return false;
    }
    plan.draftBackoff(slot, position, backoffDb);
    return true;
  }

  /** Adds a burst anywhere in the order. */
  private void add(Bursts draft, int terminal, double snr) {
    double backoffDb = dice.chance(SAME_SNR) ? dice.exponential() * MAX_POWER_CHANGE_DB : 0;
    draft.add(terminal, snr, modem.roundBackoffDb(terminal, backoffDb));
    draft.move(draft.size() - 1, dice.below(draft.size()));
  }

  /**
   * Hands a position to a terminal. Arriving at the same SNR leaves the other bursts as they are.
   */
  private void takeOver(Bursts draft, int position, int terminal, double snr, boolean sameSnr) {
    double backoffDb =
        sameSnr ? modem.roundBackoffDb(terminal, FastMath.toDb(snr / draft.snr(position))) : 0;
    draft.set(position, terminal, snr, backoffDb);
  }

  private int needyTerminal() {
    int[] contenders = views.contenders();
    int best = contenders[dice.below(contenders.length)];
    for (int draws = dice.below(2 * TERMINAL_DRAWS); draws > 0; draws--) {
      int terminal = contenders[dice.below(contenders.length)];
      if (plan.fairness().need(terminal) > plan.fairness().need(best)) {
        best = terminal;
      }
    }
    return best;
  }

  private int goodSlot(int terminal) {
    int best = views.randomSlot(terminal, dice);
    for (int draws = dice.below(2 * SLOT_DRAWS); draws > 0; draws--) {
      int slot = views.randomSlot(terminal, dice);
      if (views.snr(slot, terminal) > views.snr(best, terminal)) {
        best = slot;
      }
    }
    return best;
  }

  /** Returns a position that is likely to carry about as much as this one. */
  private int near(int position, int size) {
    int same = Math.min(position, size - 1);
    return dice.chance(SAME_POSITION) ? same : elsewhere(same, size);
  }

  /** Returns another position if there is one, most often a neighbour. */
  private int elsewhere(int position, int size) {
    int neighbour = position + dice.sign();
    if (neighbour >= 0 && neighbour < size && dice.chance(NEIGHBOUR)) {
      return neighbour;
    }
    return (position + 1 + dice.below(size - 1)) % size;
  }
}
