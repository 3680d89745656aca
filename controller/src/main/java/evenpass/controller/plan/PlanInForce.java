package evenpass.controller.plan;

import evenpass.controller.schedule.Pick;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** The picks for the coming slots, from whichever job planned each slot last. */
final class PlanInForce {
  /**
   * @param picks nothing where the scheduler's answer was of no use
   * @param request what the job that planned the slot was asked for
   */
  record PlannedSlot(Optional<List<Pick>> picks, PlanRequest request) {}

  private final NavigableMap<Long, PlannedSlot> slots = new TreeMap<>();

  /** Null if the plan has changed since this was last worked out. */
  private @Nullable Map<Integer, NavigableSet<Long>> slotsByTerminal;

  @Nullable PlannedSlot at(long slot) {
    return slots.get(slot);
  }

  /** Returns the picks for a run of slots, which are empty where there is no plan. */
  List<List<Pick>> picks(long firstSlot, long endSlot) {
    return LongStream.range(firstSlot, endSlot).mapToObj(this::picks).toList();
  }

  /** Returns the first slot after this one in which a terminal sends, or the largest long. */
  long nextSlotOf(int terminal, long slot) {
    if (slotsByTerminal == null) {
      slotsByTerminal = new HashMap<>();
      for (long planned : slots.keySet()) {
        for (Pick pick : picks(planned)) {
          slotsByTerminal.computeIfAbsent(pick.terminal(), t -> new TreeSet<>()).add(planned);
        }
      }
    }
    Long next =
        slotsByTerminal.getOrDefault(terminal, Collections.emptyNavigableSet()).higher(slot);
    return next == null ? Long.MAX_VALUE : next;
  }

  void adopt(PlanRequest request, List<Optional<List<Pick>>> answer) {
    slotsByTerminal = null;
    for (int i = 0; i < answer.size(); i++) {
      slots.put(request.firstSlot() + i, new PlannedSlot(answer.get(i), request));
    }
  }

  void forgetBefore(long slot) {
    slots.headMap(slot).clear();
  }

  void clear() {
    slots.clear();
    slotsByTerminal = null;
  }

  private List<Pick> picks(long slot) {
    PlannedSlot planned = slots.get(slot);
    return planned == null ? List.of() : planned.picks().orElse(List.of());
  }
}
