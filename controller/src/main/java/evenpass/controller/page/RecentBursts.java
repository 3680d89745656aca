package evenpass.controller.page;

import evenpass.common.budget.Decibels;
import evenpass.controller.cycle.FlightObserver;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the last slots, and a few figures about each terminal's bursts. It has no lock, so a reader
 * can't hold up the slot thread.
 */
final class RecentBursts implements FlightObserver {
  static final int SLOTS_SHOWN = 12;

  /** How long a slot is kept at least, for its outcomes. */
  private static final int KEPT_MS = 10_000;

  /**
   * One terminal's bursts since the controller started.
   *
   * @param lastGrantMs when the slot of its last grant begins
   * @param energyJ what it radiates if it sends every burst at its cap
   */
  record BurstHistory(long lastGrantMs, int lostInARow, double energyJ) {
    static final BurstHistory NONE = new BurstHistory(Long.MIN_VALUE, 0, 0);

    /** Fewer lost bursts in a row may be bad luck. */
    private static final int TELLING_LOSSES = 3;

    boolean keepsFailing() {
      return lostInARow >= TELLING_LOSSES;
    }
  }

  record GrantedSlot(SlotPlan plan, Map<String, Outcome> outcomes) {}

  private final Map<String, BurstHistory> histories = new ConcurrentHashMap<>();
  private final ConcurrentNavigableMap<Long, GrantedSlot> slots = new ConcurrentSkipListMap<>();

  /** Only the slot thread uses it. */
  private @Nullable Scenario scenario;

  @Override
  @SuppressWarnings("ReferenceEquality") // A scenario is replaced as a whole, and may be large.
  public void decided(Frame frame) {
    if (frame.scenario() != scenario) {
      scenario = frame.scenario();
      histories.keySet().retainAll(scenario.indices().keySet());
    }
    Timing timing = frame.scenario().timing();
    for (SlotPlan plan : frame.plans()) {
      slots.tailMap(plan.slot()).clear(); // A clock that steps back brings slots round again.
      slots.put(plan.slot(), new GrantedSlot(plan, new ConcurrentHashMap<>()));
      for (SlotPlan.Entry burst : plan.bursts()) {
        histories.merge(
            burst.terminal(),
            new BurstHistory(
                plan.start().toEpochMilli(), 0, Decibels.toWatts(burst.capDbm()) * timing.burstS()),
            (before, added) ->
                new BurstHistory(
                    added.lastGrantMs(), before.lostInARow(), before.energyJ() + added.energyJ()));
      }
    }
    while (slots.size() > SLOTS_SHOWN + KEPT_MS / timing.slotMs()) {
      slots.pollFirstEntry();
    }
  }

  @Override
  public void reported(Outcome outcome) {
    GrantedSlot slot = slots.get(outcome.slot());
    if (slot != null
        && slot.plan().bursts().stream()
            .anyMatch(burst -> burst.terminal().equals(outcome.terminal()))
        && slot.outcomes().putIfAbsent(outcome.terminal(), outcome) == null) {
      histories.computeIfPresent(
          outcome.terminal(),
          (id, before) ->
              new BurstHistory(
                  before.lastGrantMs(),
                  outcome.decoded() ? 0 : before.lostInARow() + 1,
                  before.energyJ()));
    }
  }

  BurstHistory history(String terminal) {
    return histories.getOrDefault(terminal, BurstHistory.NONE);
  }

  /** Returns the last slots with grants before this one on the wire, the latest first. */
  List<GrantedSlot> before(long wireSlot) {
    return slots.headMap(wireSlot).descendingMap().values().stream().limit(SLOTS_SHOWN).toList();
  }
}
