package evenpass.controller.schedule.lookahead;

import org.jspecify.annotations.Nullable;

/** Drafts small random changes to a plan. Each method returns false if it drafted nothing. */
final class RandomMoves {
  private static final LookaheadSettings.Moves SETTINGS = LookaheadSettings.DEFAULT.moves();

  private final MutablePlan plan;
  private final @Nullable PlannedWaits waits;
  private final @Nullable EnergyBudgets budgets;
  private final @Nullable EnergyBalancer balancer;
  private final WindowSnrs snrs;
  private final FastRateModel rates;
  private final SlotsByTerminal slotsByTerminal;
  private final MoveSampler sampler;
  private final SplitMix64 random;

  RandomMoves(MutablePlan plan, MoveSampler sampler, SplitMix64 random) {
    this.plan = plan;
    this.sampler = sampler;
    this.random = random;
    waits = plan.waits();
    budgets = plan.budgets();
    balancer = budgets == null ? null : new EnergyBalancer(plan, budgets);
    snrs = plan.snrs();
    rates = plan.input().rates();
    slotsByTerminal = plan.slotsByTerminal();
  }

  boolean draft() {
    boolean drafted = draftMove();
    if (drafted && balancer != null) {
      balancer.payForDrafts(random);
    }
    return drafted;
  }

  private boolean draftMove() {
    if (waits != null && waits.totalExcessSlots() > 0 && random.chance(SETTINGS.overdueShare())) {
      int terminal = sampler.anyTerminal();
      return waits.waitsTooLong(terminal) && grant(terminal);
    }
    double kind = random.fraction();
    boolean needy =
        kind < SETTINGS.grantShare() + SETTINGS.swapShare()
            || random.chance(SETTINGS.needyBurstChance());
    int terminal = needy ? sampler.needyTerminal() : sampler.anyTerminal();
    if (kind < SETTINGS.grantShare() || slotsByTerminal.count(terminal) == 0) {
      return grant(terminal);
    }
    if (kind < SETTINGS.grantShare() + SETTINGS.swapShare()
        && slotsByTerminal.count(terminal) < MutablePlan.MAX_DRAFTS) {
      return swap(terminal);
    }
    int slot = slotsByTerminal.slot(terminal, random.below(slotsByTerminal.count(terminal)));
    return alter(slot, plan.bursts(slot).positionOf(terminal));
  }

  private boolean alter(int slot, int position) {
    double kind = random.fraction();
    if (kind < SETTINGS.tradeShare()) {
      return trade(slot, position);
    }
    if (kind < SETTINGS.tradeShare() + SETTINGS.reorderShare()) {
      return reorder(slot, position);
    }
    if (kind < SETTINGS.tradeShare() + SETTINGS.reorderShare() + SETTINGS.powerChangeShare()) {
      return changePower(slot, position);
    }
    plan.draft(slot).remove(position);
    return true;
  }

  /** Gives a terminal one more burst, at another's expense if the slot is full. */
  private boolean grant(int terminal) {
    int slot = sampler.goodSlot(terminal);
    if (snrs.snr(slot, terminal) == 0) {
      return false;
    }
    int held = plan.bursts(slot).positionOf(terminal);
    if (held >= 0) {
      return reorder(slot, held);
    }
    SlotBursts draft = plan.draft(slot);
    if (draft.isFull()) {
      int position = random.below(draft.size());
      takeOver(slot, draft, position, terminal, random.chance(SETTINGS.backoffChance()));
      draft.move(position, sampler.similarPosition(position, draft.size()));
    } else {
      insert(slot, draft, terminal);
    }
    return true;
  }

  /**
   * Has two terminals exchange all their bursts. One large burst for two small ones can't be had by
   * single moves, because someone would starve on the way.
   */
  private boolean swap(int terminal) {
    SlotBursts rivals = plan.bursts(sampler.goodSlot(terminal));
    if (rivals.size() == 0) {
      return false;
    }
    int rival = rivals.terminal(random.below(rivals.size()));
    if (slotsByTerminal.count(terminal) + slotsByTerminal.count(rival) > MutablePlan.MAX_DRAFTS
        || !canTakeAll(terminal, rival)
        || !canTakeAll(rival, terminal)) {
      return false;
    }
    boolean sameSnr = random.chance(SETTINGS.backoffChance());
    takeAll(terminal, rival, sameSnr);
    takeAll(rival, terminal, sameSnr);
    return true;
  }

  /** Moves a burst to another slot, in exchange for one of that slot's unless there is room. */
  private boolean trade(int slot, int position) {
    int terminal = plan.bursts(slot).terminal(position);
    int otherSlot =
        waits != null && random.chance(SETTINGS.nearTradeShare())
            ? sampler.slotNear(slot, waits.limitSlots(), plan.slots())
            : sampler.goodSlot(terminal);
    SlotBursts rivals = plan.bursts(otherSlot);
    if (!canJoin(otherSlot, terminal)) {
      return otherSlot != slot && reorderBoth(slot, position, otherSlot);
    }
    if (!rivals.isFull() && random.below(rivals.size() + 1) == 0) {
      plan.draft(slot).remove(position);
      insert(otherSlot, plan.draft(otherSlot), terminal);
      return true;
    }
    int otherPosition = sampler.similarPosition(position, rivals.size());
    int rival = rivals.terminal(otherPosition);
    if (!canJoin(slot, rival)) {
      return false;
    }
    boolean sameSnr = random.chance(SETTINGS.backoffChance());
    takeOver(slot, plan.draft(slot), position, rival, sameSnr);
    takeOver(otherSlot, plan.draft(otherSlot), otherPosition, terminal, sameSnr);
    return true;
  }

  /** Has two terminals change places in two slots that they share: a trade for a small fleet. */
  private boolean reorderBoth(int slot, int position, int otherSlot) {
    SlotBursts bursts = plan.bursts(slot);
    int partner = sampler.otherPosition(position, bursts.size());
    int otherPosition = plan.bursts(otherSlot).positionOf(bursts.terminal(position));
    int otherPartner = plan.bursts(otherSlot).positionOf(bursts.terminal(partner));
    if (partner == position || otherPosition < 0 || otherPartner < 0) {
      return false;
    }
    plan.draft(slot).exchange(position, partner);
    plan.draft(otherSlot).exchange(otherPosition, otherPartner);
    return true;
  }

  private boolean reorder(int slot, int position) {
    int target = sampler.otherPosition(position, plan.bursts(slot).size());
    if (target == position) {
      return false;
    }
    SlotBursts draft = plan.draft(slot);
    if (random.chance(0.5)) {
      draft.move(position, target);
    } else {
      int terminal = draft.terminal(position);
      boolean sameSnr = random.chance(SETTINGS.backoffChance());
      takeOver(slot, draft, position, draft.terminal(target), sameSnr);
      takeOver(slot, draft, target, terminal, sameSnr);
    }
    return true;
  }

  private boolean changePower(int slot, int position) {
    double sizeDb =
        random.fraction()
            * SETTINGS.maxPowerChangeDb()
            / (1 << random.below(SETTINGS.powerChangeOctaves()));
    return plan.draftBackoff(
        slot, position, random.sign() * Math.max(sizeDb, rates.model().powerStepDb()));
  }

  private boolean canJoin(int slot, int terminal) {
    return snrs.snr(slot, terminal) > 0 && plan.bursts(slot).positionOf(terminal) < 0;
  }

  private boolean canTakeAll(int taker, int giver) {
    for (int i = 0; i < slotsByTerminal.count(giver); i++) {
      if (!canJoin(slotsByTerminal.slot(giver, i), taker)) {
        return false;
      }
    }
    return true;
  }

  private void takeAll(int taker, int giver, boolean sameSnr) {
    for (int i = 0; i < slotsByTerminal.count(giver); i++) {
      int slot = slotsByTerminal.slot(giver, i);
      SlotBursts draft = plan.draft(slot);
      takeOver(slot, draft, draft.positionOf(giver), taker, sameSnr);
    }
  }

  /**
   * Hands a position to a terminal. Arriving at the same SNR leaves the other bursts as they are.
   */
  private void takeOver(int slot, SlotBursts draft, int position, int terminal, boolean sameSnr) {
    double snr = snrs.snr(slot, terminal);
    double backoffDb =
        sameSnr ? FastMath.toDb(snr / draft.snr(position)) : usualBackoffDb(terminal);
    draft.set(position, terminal, snr, rates.roundBackoffDb(terminal, backoffDb));
  }

  /** A new burst has full power, or an even share of the energy where that is limited. */
  private double usualBackoffDb(int terminal) {
    return budgets == null
        ? 0
        : budgets.evenBackoffDb(terminal, Math.max(1, slotsByTerminal.count(terminal)));
  }

  /** Adds a burst anywhere in the order. */
  private void insert(int slot, SlotBursts draft, int terminal) {
    double backoffDb =
        random.chance(SETTINGS.backoffChance())
            ? random.exponential() * SETTINGS.maxPowerChangeDb()
            : usualBackoffDb(terminal);
    int position = random.below(draft.size() + 1);
    draft.insert(
        position, terminal, snrs.snr(slot, terminal), rates.roundBackoffDb(terminal, backoffDb));
  }
}
