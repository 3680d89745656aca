package evenpass.controller.page;

import evenpass.common.budget.Decibels;
import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.session.FlightObserver;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.orekit.frames.Frame;

/**
 * Keeps the last slots, and a few figures about each terminal's bursts. It has no lock, so a reader
 * can't hold up the slot thread.
 */
final class RecentBursts implements FlightObserver {
  static final int SLOTS_SHOWN = 12;

  /** How long a slot is kept at least, so that there are always some to show. */
  private static final int KEPT_MS = 10_000;

  /** How long a slot is kept for outcomes that are missing. The ledger waits as long. */
  private static final int OUTCOME_WAIT_MS = 60_000;

  /** An outcome is overdue this long after its slot. */
  private static final int OVERDUE_MS = 5000;

  /** Fewer failed bursts in a row may be bad luck. */
  private static final int MIN_FAILED_BURSTS = 3;

  static final long NEVER = Long.MIN_VALUE;

  /**
   * One terminal's bursts since the controller started.
   *
   * @param lastGrantMs when the slot of its last grant begins
   * @param lastDecodedMs when that of its last decoded burst began
   * @param silentInARow how many of its last grants passed with nothing heard
   * @param unreadableInARow how many of its last bursts failed the radio link's check
   * @param unreported how many were granted since its last outcome came
   * @param dueMs when the first of those is overdue
   * @param energyJ what it radiates if it sends every burst at its cap
   */
  record BurstHistory(
      long lastGrantMs,
      long lastDecodedMs,
      int lostInARow,
      int silentInARow,
      int unreadableInARow,
      int unreported,
      long dueMs,
      double energyJ) {
    static final BurstHistory NONE = new BurstHistory(NEVER, NEVER, 0, 0, 0, 0, 0, 0);

    /** Two grants that are less far apart than this are taken to be in one pass. */
    static final long SAME_PASS_MS = Duration.ofHours(1).toMillis();

    /** The last bursts of a good pass are often lost, as the satellite sets. */
    boolean decodedNothingInLastPass() {
      return lastGrantMs != NEVER && lastDecodedMs < lastGrantMs - SAME_PASS_MS;
    }

    private BurstHistory granted(long startMs, int slotMs, double burstJ) {
      long firstDueMs = unreported > 0 ? dueMs : startMs + slotMs + OVERDUE_MS;
      return new BurstHistory(
          startMs,
          lastDecodedMs,
          lostInARow,
          silentInARow,
          unreadableInARow,
          unreported + 1,
          firstDueMs,
          energyJ + burstJ);
    }

    private BurstHistory reported(long startMs, int slotMs, Outcome outcome) {
      boolean decoded = outcome.decoded();
      return new BurstHistory(
          lastGrantMs,
          decoded ? startMs : lastDecodedMs,
          decoded ? 0 : lostInARow + 1,
          decoded || outcome.snrDb().isPresent() ? 0 : silentInARow + 1,
          decoded ? 0 : unreadableInARow,
          lastGrantMs > startMs ? 1 : 0,
          lastGrantMs + slotMs + OVERDUE_MS,
          energyJ);
    }

    private BurstHistory heardInOpenSlot(long startMs, double burstJ) {
      return new BurstHistory(lastGrantMs, startMs, 0, 0, 0, unreported, dueMs, energyJ + burstJ);
    }

    private BurstHistory unreadable() {
      return new BurstHistory(
          lastGrantMs,
          lastDecodedMs,
          lostInARow,
          0,
          unreadableInARow + 1,
          unreported,
          dueMs,
          energyJ);
    }
  }

  record GrantedSlot(SlotPlan plan, Map<String, Outcome> outcomes) {}

  private final Map<String, BurstHistory> histories = new ConcurrentHashMap<>();
  private final ConcurrentNavigableMap<Long, GrantedSlot> slots = new ConcurrentSkipListMap<>();

  private final ConcurrentNavigableMap<Long, List<OpenBurst>> openSlots =
      new ConcurrentSkipListMap<>();
  private final boolean hasReceiver;
  private final int slotMs;
  private final LongSupplier wallMs;
  private final ToIntFunction<String> droppedInARow;

  // When the modem's last outcome came, and when the slot that it was about began.
  private volatile long lastReportMs = NEVER;
  private volatile long lastReportedSlotMs = NEVER;

  /** That of the last frame. */
  private volatile @Nullable Scenario scenario;

  RecentBursts(
      boolean hasReceiver, int slotMs, LongSupplier wallMs, ToIntFunction<String> droppedInARow) {
    this.droppedInARow = droppedInARow;
    this.hasReceiver = hasReceiver;
    this.slotMs = slotMs;
    this.wallMs = wallMs;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A scenario is replaced as a whole, and may be large.
  public void decided(Frame frame) {
    if (frame.scenario() != scenario) {
      scenario = frame.scenario();
      histories.keySet().retainAll(frame.scenario().indices().keySet());
    }
    openSlots.tailMap(frame.firstWireSlot() + frame.firstSlot()).clear();
    Timing timing = frame.scenario().timing();
    for (SlotPlan plan : frame.plans()) {
      slots.tailMap(plan.slot()).clear(); // A clock that steps back brings slots round again.
      slots.put(plan.slot(), new GrantedSlot(plan, new ConcurrentHashMap<>()));
      for (SlotPlan.Entry burst : plan.bursts()) {
        double burstJ = Decibels.toWatts(burst.capDbm()) * timing.burstS();
        histories.compute(
            burst.terminal(),
            (id, before) ->
                Objects.requireNonNullElse(before, BurstHistory.NONE)
                    .granted(plan.start().toEpochMilli(), slotMs, burstJ));
      }
    }
    while (slots.size() > SLOTS_SHOWN + KEPT_MS / slotMs
        && !awaitsOutcomes(slots.firstEntry().getValue())) {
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
      long startMs = slot.plan().start().toEpochMilli();
      lastReportMs = wallMs.getAsLong();
      lastReportedSlotMs = startMs;
      histories.computeIfPresent(
          outcome.terminal(), (id, before) -> before.reported(startMs, slotMs, outcome));
    }
  }

  @Override
  public void heard(OpenBurst burst) {
    // Only a frame opens a slot, so there has been one.
    double burstJ =
        Decibels.toWatts(burst.powerDbm()) * Objects.requireNonNull(scenario).timing().burstS();
    histories.put(
        burst.terminal(), history(burst.terminal()).heardInOpenSlot(burst.slot() * slotMs, burstJ));
    openSlots.computeIfAbsent(burst.slot(), slot -> new CopyOnWriteArrayList<>()).add(burst);
    // The latest may be too recent to be shown.
    while (openSlots.size() > SLOTS_SHOWN + 1) {
      openSlots.pollFirstEntry();
    }
  }

  @Override
  public void couldNotRead(String terminal) {
    histories.put(terminal, history(terminal).unreadable());
  }

  boolean hasReceiver() {
    return hasReceiver;
  }

  /** Tells whether a burst is overdue, and the modem has reported on nobody since. */
  boolean isModemSilentSince(BurstHistory history) {
    long nowMs = wallMs.getAsLong();
    return hasReceiver
        && history.unreported() > 0
        && history.dueMs() < nowMs
        && lastReportMs < Math.min(history.lastGrantMs(), nowMs - slotMs - OVERDUE_MS);
  }

  /** Returns why nothing of a terminal's last bursts has arrived, if that is so. */
  Optional<TerminalProblem> failure(String terminal) {
    BurstHistory history = history(terminal);
    boolean isLeftOut =
        history.unreported() >= MIN_FAILED_BURSTS && history.dueMs() < lastReportedSlotMs;
    if (isLeftOut || isModemSilentSince(history)) {
      return Optional.of(TerminalProblem.UNREPORTED);
    }
    if (history.unreadableInARow() >= MIN_FAILED_BURSTS) {
      return Optional.of(TerminalProblem.UNREADABLE);
    }
    // Over IP a terminal is granted only while its statuses show that it is there.
    Scenario flown = scenario;
    if (flown != null && flown.usesRadioLink() && history.silentInARow() >= MIN_FAILED_BURSTS) {
      return Optional.of(TerminalProblem.UNHEARD);
    }
    if (history.lostInARow() >= MIN_FAILED_BURSTS) {
      return Optional.of(TerminalProblem.LOST);
    }
    return droppedInARow.applyAsInt(terminal) >= MIN_FAILED_BURSTS
        ? Optional.of(TerminalProblem.UNREADABLE)
        : Optional.empty();
  }

  /** Returns a clause that tells of the terminal's failure, if it has one. */
  Optional<String> describeFailure(String terminal) {
    return failure(terminal)
        .map(
            failure ->
                switch (failure) {
                  case UNREPORTED -> "the modem has reported nothing of its last bursts";
                  case UNHEARD ->
                      "nothing was heard in its last "
                          + history(terminal).silentInARow()
                          + " slots";
                  case LOST ->
                      "its last " + history(terminal).lostInARow() + " bursts were not decoded";
                  default -> "the bytes of its last bursts were damaged, or made with another key";
                });
  }

  private boolean awaitsOutcomes(GrantedSlot slot) {
    return hasReceiver
        && slot.outcomes().size() < slot.plan().bursts().size()
        && slot.plan().start().toEpochMilli() > wallMs.getAsLong() - OUTCOME_WAIT_MS;
  }

  BurstHistory history(String terminal) {
    return histories.getOrDefault(terminal, BurstHistory.NONE);
  }

  /** Returns the last slots with grants before this one on the wire, the latest first. */
  List<GrantedSlot> before(long wireSlot) {
    return slots.headMap(wireSlot).descendingMap().values().stream().limit(SLOTS_SHOWN).toList();
  }

  /** Returns the bursts of the last open slots that had any, before this one on the wire. */
  Collection<List<OpenBurst>> openBefore(long wireSlot) {
    return openSlots.headMap(wireSlot).values();
  }
}
