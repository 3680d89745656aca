package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A schedule under search. It changes by drafts: a caller edits copies of a few different slots,
 * then has them all kept or all dropped by one of the {@code keep} methods.
 */
final class MutablePlan {
  static final int MAX_DRAFTS = 6;

  private final SearchInput input;
  private final WindowSnrs snrs;
  private final FastRateModel rates;
  private final Objective objective;
  private final SlotsByTerminal slotsByTerminal;
  private final @Nullable PlannedWaits waits;
  private final @Nullable EnergyBudgets budgets;
  private final BitDeltas deltas;

  private final SlotBursts[] slots;
  private final SlotBursts[] drafts = new SlotBursts[MAX_DRAFTS];
  private final int[] draftSlots = new int[MAX_DRAFTS];
  private int draftCount;

  /** How many of the drafts the energy budgets have been told of. */
  private int chargedDrafts;

  /** Makes an empty plan. The waits and the budgets are null where there is no such limit. */
  MutablePlan(
      SearchInput input,
      BitTargets targets,
      @Nullable PlannedWaits waits,
      @Nullable EnergyBudgets budgets) {
    this.waits = waits;
    this.budgets = budgets;
    this.input = input;
    snrs = input.snrs();
    rates = input.rates();
    Outlook outlook = input.outlook();
    int burstsPerSlot = input.burstsPerSlot();
    objective = new Objective(input, targets);
    slotsByTerminal = new SlotsByTerminal(outlook.terminals());
    deltas = new BitDeltas(outlook.terminals(), 2 * MAX_DRAFTS * burstsPerSlot);
    slots = new SlotBursts[outlook.slots()];
    Arrays.setAll(slots, slot -> new SlotBursts(burstsPerSlot));
    Arrays.setAll(drafts, draft -> new SlotBursts(burstsPerSlot));
  }

  WindowSnrs snrs() {
    return snrs;
  }

  SearchInput input() {
    return input;
  }

  Objective objective() {
    return objective;
  }

  SlotsByTerminal slotsByTerminal() {
    return slotsByTerminal;
  }

  @Nullable PlannedWaits waits() {
    return waits;
  }

  @Nullable EnergyBudgets budgets() {
    return budgets;
  }

  /** Returns by how many slots in all the terminals wait too long. */
  long excessWaitSlots() {
    return waits == null ? 0 : waits.totalExcessSlots();
  }

  SearchScore score() {
    return objective.score(excessWaitSlots());
  }

  int slots() {
    return slots.length;
  }

  /** Returns a slot's bursts, for reading only. */
  SlotBursts bursts(int slot) {
    return slots[slot];
  }

  List<List<Pick>> schedule() {
    return Arrays.stream(slots).map(SlotBursts::picks).toList();
  }

  /** Takes over a schedule, leaving out the picks that can't be carried out. */
  void adopt(List<List<Pick>> schedule) {
    for (int slot = 0; slot < slots.length; slot++) {
      SlotBursts draft = draft(slot);
      draft.clear();
      for (Pick pick : schedule.get(slot)) {
        int terminal = pick.terminal();
        if (snrs.canPick(slot, terminal) && !draft.isFull() && draft.positionOf(terminal) < 0) {
          double backoffDb = rates.roundBackoffDb(terminal, pick.backoffDb());
          draft.add(terminal, snrs.snr(slot, terminal), backoffDb);
        }
      }
      keep();
    }
  }

  /** Returns a copy of a slot to edit. */
  SlotBursts draft(int slot) {
    SlotBursts draft = drafts[draftCount];
    draftSlots[draftCount++] = slot;
    draft.copy(slots[slot]);
    return draft;
  }

  /** Drafts more backoff for one burst, or less. Returns false if its radio is at the limit. */
  boolean draftBackoff(int slot, int position, double moreDb) {
    int terminal = slots[slot].terminal(position);
    double oldDb = slots[slot].backoffDb(position);
    double newDb = rates.roundBackoffDb(terminal, oldDb + moreDb);
    if (newDb == oldDb) {
      return false;
    }
    draft(slot).set(position, terminal, snrs.snr(slot, terminal), newDb);
    return true;
  }

  /** Returns the draft with this number, or null if there are fewer. */
  @Nullable SlotBursts drafted(int index) {
    return index < draftCount ? drafts[index] : null;
  }

  /** Tells whether a slot can be drafted, because it isn't yet and there is room. */
  boolean canDraft(int slot) {
    for (int i = 0; i < draftCount; i++) {
      if (draftSlots[i] == slot) {
        return false;
      }
    }
    return draftCount < MAX_DRAFTS;
  }

  /** Charges the drafts so far to the energy budgets. They must not be edited after that. */
  void chargeDrafts() {
    for (; budgets != null && chargedDrafts < draftCount; chargedDrafts++) {
      budgets.replace(slots[draftSlots[chargedDrafts]], drafts[chargedDrafts]);
    }
  }

  void keep() {
    evaluateDrafts();
    finishDrafts(true);
  }

  /**
   * Keeps the drafts if they cost the losers at most this many times what the others gain. The
   * limits on energy and waiting take priority.
   */
  void keepIfFair(double tolerance) {
    long moreWaitSlots = evaluateDrafts();
    finishDrafts(
        isWithinBudgets()
            && (moreWaitSlots == 0 ? objective.approves(deltas, tolerance) : moreWaitSlots < 0));
  }

  /** Keeps the drafts, and returns true, if they take no useful bit and break no limit. */
  boolean keepIfHarmless() {
    boolean harmless = evaluateDrafts() <= 0 && isWithinBudgets() && objective.isHarmless(deltas);
    finishDrafts(harmless);
    return harmless;
  }

  /** Returns how many slots the drafts add to the waits that are too long. */
  private long evaluateDrafts() {
    deltas.clear();
    for (int i = 0; i < draftCount; i++) {
      rates.computePayloads(drafts[i]);
      deltas.add(slots[draftSlots[i]], drafts[i]);
    }
    deltas.close();
    chargeDrafts();
    long excessBefore = excessWaitSlots();
    toggleWaits();
    return excessWaitSlots() - excessBefore;
  }

  private void toggleWaits() {
    for (int i = 0; waits != null && i < draftCount; i++) {
      waits.toggle(draftSlots[i], slots[draftSlots[i]], drafts[i]);
    }
  }

  private boolean isWithinBudgets() {
    for (int i = 0; budgets != null && i < draftCount; i++) {
      if (budgets.isExceededIn(drafts[i])) {
        return false;
      }
    }
    return true;
  }

  private void finishDrafts(boolean keep) {
    if (keep) {
      objective.apply(deltas);
      for (int i = 0; i < draftCount; i++) {
        SlotBursts replaced = slots[draftSlots[i]];
        slotsByTerminal.replace(draftSlots[i], replaced, drafts[i]);
        slots[draftSlots[i]] = drafts[i];
        drafts[i] = replaced;
      }
    } else {
      toggleWaits();
      for (int i = 0; budgets != null && i < draftCount; i++) {
        budgets.replace(drafts[i], slots[draftSlots[i]]);
      }
    }
    draftCount = 0;
    chargedDrafts = 0;
  }
}
