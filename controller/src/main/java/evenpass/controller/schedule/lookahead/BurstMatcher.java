package evenpass.controller.schedule.lookahead;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;

/**
 * Finds a burst for as many unserved terminals as possible, by the augmenting paths of bipartite
 * matching. Where terminals are in view only briefly, that may take a long chain of terminals each
 * making room for the one before, which random moves would not find.
 */
final class BurstMatcher {
  private static final int NONE = -1;

  private final MutablePlan plan;
  private final BitTargets targets;

  /** For each slot that a search has reached, the terminal that would move into it. */
  private final int[] entrants;

  /** For each terminal on a chain, the slot that it would leave. */
  private final int[] leftSlots;

  BurstMatcher(MutablePlan plan, BitTargets targets) {
    this.plan = plan;
    this.targets = targets;
    entrants = new int[plan.slots()];
    leftSlots = new int[plan.input().outlook().terminals()];
  }

  void serveTheUnserved() {
    Arrays.fill(entrants, NONE);
    for (int terminal : plan.input().contenders()) {
      Interruption.check();
      // After a failure the marks stay, because those slots are dead ends for the next one too.
      if (targets.isUnserved(terminal)
          && plan.slotsByTerminal().count(terminal) == 0
          && findBurst(terminal)) {
        Arrays.fill(entrants, NONE);
      }
    }
  }

  /** Searches breadth first for a slot with room, or with a burst that its terminal can spare. */
  private boolean findBurst(int newcomer) {
    Queue<Integer> movers = new ArrayDeque<>();
    movers.add(newcomer);
    leftSlots[newcomer] = NONE;
    while (!movers.isEmpty()) {
      int mover = movers.remove();
      for (int slot : plan.snrs().slots(mover)) {
        if (entrants[slot] != NONE) {
          continue;
        }
        entrants[slot] = mover;
        SlotBursts bursts = plan.bursts(slot);
        if (!bursts.isFull()) {
          shift(slot, NONE);
          return true;
        }
        for (int position = 0; position < bursts.size(); position++) {
          int holder = bursts.terminal(position);
          if (!targets.isUnserved(holder) || plan.slotsByTerminal().count(holder) > 1) {
            shift(slot, holder);
            return true;
          }
          leftSlots[holder] = slot;
          movers.add(holder);
        }
      }
    }
    return false;
  }

  /** Moves everyone along a chain, from the slot at its end back to the newcomer. */
  private void shift(int lastSlot, int displaced) {
    int leaver = displaced;
    for (int slot = lastSlot; slot != NONE; slot = leftSlots[leaver]) {
      SlotBursts draft = plan.draft(slot);
      if (leaver != NONE) {
        draft.remove(draft.positionOf(leaver));
      }
      leaver = entrants[slot];
      draft.add(leaver, plan.snrs().snr(slot, leaver), 0);
      plan.keep();
    }
  }
}
