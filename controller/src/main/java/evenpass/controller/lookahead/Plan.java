package evenpass.controller.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;

/**
 * A schedule under search. It changes by drafts: a caller edits copies of one or two slots, then
 * has them kept or dropped by one of the {@code keep} methods.
 */
final class Plan {
  private static final int MAX_DRAFTS = 2;

  private final Views views;
  private final FastModem modem;
  private final Fairness fairness;
  private final Bursts[] slots;
  private final Bursts[] drafts = new Bursts[MAX_DRAFTS];
  private final int[] draftSlots = new int[MAX_DRAFTS];
  private int draftCount;

  /** Starts from a schedule, leaving out the picks that can't be carried out. */
  Plan(Outlook outlook, Views views, FastModem modem, Claims claims, List<List<Pick>> start) {
    this.views = views;
    this.modem = modem;
    int capacity = Math.min(outlook.nSic(), views.contenders().length);
    fairness = new Fairness(claims, 2 * MAX_DRAFTS * capacity);
    slots = new Bursts[outlook.slots()];
    Arrays.setAll(slots, slot -> new Bursts(capacity));
    Arrays.setAll(drafts, draft -> new Bursts(capacity));
    for (int slot = 0; slot < slots.length; slot++) {
      Bursts draft = draft(slot);
      for (Pick pick : start.get(slot)) {
        int terminal = pick.terminal();
        double snr = views.contends(terminal) ? views.snr(slot, terminal) : 0;
        if (snr > 0 && !draft.isFull() && draft.positionOf(terminal) < 0) {
          draft.add(terminal, snr, modem.roundBackoffDb(terminal, pick.backoffDb()));
        }
      }
      keep();
    }
  }

  Views views() {
    return views;
  }

  FastModem modem() {
    return modem;
  }

  Fairness fairness() {
    return fairness;
  }

  int slots() {
    return slots.length;
  }

  /** Returns a slot's bursts, for reading only. */
  Bursts bursts(int slot) {
    return slots[slot];
  }

  /** Returns a copy of a slot to edit. */
  Bursts draft(int slot) {
    Bursts draft = drafts[draftCount];
    draftSlots[draftCount++] = slot;
    draft.copy(slots[slot]);
    return draft;
  }

  /** Drafts another power for one burst. */
  void draftBackoff(int slot, int position, double backoffDb) {
    int terminal = slots[slot].terminal(position);
    draft(slot).set(position, terminal, views.snr(slot, terminal), backoffDb);
  }

  void keep() {
    weighDrafts();
    settle(true);
  }

  /** Keeps the drafts if they cost the losers at most this many times what the others gain. */
  boolean keepIfFair(double tolerance) {
    weighDrafts();
    return settle(fairness.approves(tolerance));
  }

  /** Keeps the drafts if they take no useful bit from anyone. */
  boolean keepIfHarmless() {
    weighDrafts();
    return settle(fairness.isHarmless());
  }

  List<List<Pick>> schedule() {
    return Arrays.stream(slots).map(Bursts::picks).toList();
  }

  private void weighDrafts() {
    for (int i = 0; i < draftCount; i++) {
      modem.load(drafts[i]);
      fairness.replace(slots[draftSlots[i]], drafts[i]);
    }
    fairness.close();
  }

  private boolean settle(boolean kept) {
    if (kept) {
      fairness.keep();
      for (int i = 0; i < draftCount; i++) {
        Bursts replaced = slots[draftSlots[i]];
        slots[draftSlots[i]] = drafts[i];
        drafts[i] = replaced;
      }
    }
    draftCount = 0;
    return kept;
  }
}
