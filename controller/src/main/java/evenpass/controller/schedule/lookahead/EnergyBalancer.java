package evenpass.controller.schedule.lookahead;

/** Keeps a terminal within its energy budget, by lowering some bursts to pay for others. */
record EnergyBalancer(MutablePlan plan, EnergyBudgets budgets) {
  /** Brings a new plan within the budgets, by lowering all of a terminal's bursts alike. */
  void fitPlan() {
    SlotsByTerminal own = plan.slotsByTerminal();
    for (int terminal : plan.snrs().contenders()) {
      if (budgets.isExceededBy(terminal) && budgets.budget(terminal) > 0) {
        double moreDb = FastMath.toDb(1 + budgets.excess(terminal) / budgets.budget(terminal));
        for (int i = 0; i < own.count(terminal); i++) {
          lower(own.slot(terminal, i), terminal, moreDb);
          plan.keep();
        }
      }
      // A radio that can't go low enough must send less often, as must one over its duty cycle.
      while ((budgets.isExceededBy(terminal) || budgets.hasTooManyBursts(terminal))
          && own.count(terminal) > 0) {
        SlotBursts draft = plan.draft(own.slot(terminal, own.count(terminal) - 1));
        draft.remove(draft.positionOf(terminal));
        plan.keep();
      }
    }
  }

  /** Drafts less power for another burst of each terminal that the drafts put over budget. */
  void payForDrafts(SplitMix64 random) {
    plan.chargeDrafts();
    int index = 0;
    for (SlotBursts draft = plan.drafted(0); draft != null; draft = plan.drafted(++index)) {
      for (int position = 0; position < draft.size(); position++) {
        int terminal = draft.terminal(position);
        if (budgets.isExceededBy(terminal) && !pay(terminal, random)) {
          return;
        }
      }
    }
  }

  private boolean pay(int terminal, SplitMix64 random) {
    int bursts = plan.slotsByTerminal().count(terminal);
    if (bursts == 0) {
      return false;
    }
    int slot = plan.slotsByTerminal().slot(terminal, random.below(bursts));
    SlotBursts payer = plan.bursts(slot);
    double energy = EnergyBudgets.energy(payer.backoffDb(payer.positionOf(terminal)));
    double left = energy - budgets.excess(terminal);
    if (left <= 0 || !plan.canDraft(slot)) {
      return false;
    }
    lower(slot, terminal, FastMath.toDb(energy / left));
    plan.chargeDrafts();
    return true;
  }

  private void lower(int slot, int terminal, double byDb) {
    SlotBursts draft = plan.draft(slot);
    int position = draft.positionOf(terminal);
    double backoffDb =
        plan.input().rates().roundUpBackoffDb(terminal, draft.backoffDb(position) + byDb);
    draft.set(position, terminal, plan.snrs().snr(slot, terminal), backoffDb);
  }
}
