package evenpass.controller.page;

import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.visibility.Contacts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A controller as a whole: its health, its passes and its last slots.
 *
 * @param satellites all those that the server shows
 * @param states how many terminals are in each state
 */
record OverviewJson(
    Instant time,
    String scenario,
    String beam,
    String scheduler,
    @Nullable String satellite,
    List<String> satellites,
    List<String> problems,
    Map<String, Double> figures,
    Map<String, Long> states,
    @Nullable PassTimes pass,
    @Nullable PassTimes nextPass,
    List<PastSlot> slots) {

  record PassTimes(Instant start, Instant end) {}

  /** Its access is "granted" or "open". An open one has only the bursts that came through. */
  record PastSlot(long slot, Instant start, List<PastBurst> bursts, String access) {}

  /** Whether it was decoded is null until the modem has reported that. */
  record PastBurst(String terminal, double capDbm, long payloadBits, @Nullable Boolean decoded) {}

  static OverviewJson of(FleetSnapshot snapshot, Monitor own, List<Monitor> all) {
    // A slot's outcomes come after its end, so the one that has just ended is left out.
    long endSlot = snapshot.timeMs() / snapshot.scenario().timing().slotMs() - 1;
    return new OverviewJson(
        Instant.ofEpochMilli(snapshot.timeMs()),
        snapshot.scenario().name(),
        snapshot.status().beam(),
        snapshot.status().scheduler(),
        own.name().isEmpty() ? null : own.name(),
        all.stream().map(Monitor::name).filter(name -> !name.isEmpty()).toList(),
        own.problems(snapshot),
        snapshot.status().figures(),
        countStates(snapshot),
        snapshot.currentContact().map(contact -> times(snapshot, contact)).orElse(null),
        snapshot.nextContact().map(contact -> times(snapshot, contact)).orElse(null),
        pastSlots(snapshot, endSlot));
  }

  private static List<PastSlot> pastSlots(FleetSnapshot snapshot, long endSlot) {
    int slotMs = snapshot.scenario().timing().slotMs();
    return Stream.concat(
            snapshot.bursts().before(endSlot).stream().map(OverviewJson::pastSlot),
            snapshot.bursts().openBefore(endSlot).stream()
                .map(List::copyOf)
                .filter(bursts -> !bursts.isEmpty())
                .map(bursts -> openSlot(bursts, slotMs)))
        .sorted(Comparator.comparingLong(PastSlot::slot).reversed())
        .limit(RecentBursts.SLOTS_SHOWN)
        .toList();
  }

  private static PastSlot openSlot(List<OpenBurst> bursts, int slotMs) {
    long slot = bursts.get(0).slot();
    return new PastSlot(
        slot,
        Instant.ofEpochMilli(slot * slotMs),
        bursts.stream()
            .map(burst -> new PastBurst(burst.terminal(), burst.powerDbm(), burst.bits(), true))
            .toList(),
        "open");
  }

  private static Map<String, Long> countStates(FleetSnapshot snapshot) {
    Map<TerminalState, Long> counts = new EnumMap<>(TerminalState.class);
    for (int terminal = 0; terminal < snapshot.terminals().size(); terminal++) {
      counts.merge(snapshot.explain(terminal).state(), 1L, Long::sum);
    }
    Map<String, Long> byWord = new LinkedHashMap<>();
    counts.forEach((state, count) -> byWord.put(state.word(), count));
    return byWord;
  }

  private static PassTimes times(FleetSnapshot snapshot, Contacts.Segment contact) {
    return new PassTimes(snapshot.time(contact.firstSlot()), snapshot.time(contact.endSlot()));
  }

  private static PastSlot pastSlot(RecentBursts.GrantedSlot slot) {
    List<PastBurst> bursts = new ArrayList<>();
    for (SlotPlan.Entry burst : slot.plan().bursts()) {
      Outcome outcome = slot.outcomes().get(burst.terminal());
      Boolean decoded = outcome == null ? null : outcome.decoded();
      bursts.add(new PastBurst(burst.terminal(), burst.capDbm(), burst.payloadBits(), decoded));
    }
    return new PastSlot(slot.plan().slot(), slot.plan().start(), bursts, "granted");
  }
}
