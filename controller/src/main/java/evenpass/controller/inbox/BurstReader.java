package evenpass.controller.inbox;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.BurstKey;
import evenpass.common.burst.Fragment;
import evenpass.common.error.WarningLog;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.QueueStatus;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.receiver.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fragments in the bursts that were granted to agents with a queue, and checks each
 * burst's tag or checksum. Apart from {@link #droppedInARow}, one thread at a time may use it.
 */
final class BurstReader {
  private static final int OUTCOME_WAIT_MS = 60_000;

  /**
   * A modem that gives no bytes can't carry messages, so the intake pauses for this long, which
   * saves the terminals' energy. If the modem gave some within this time, it has only lost one
   * burst.
   */
  private static final int NO_BYTES_PAUSE_MS = 60_000;

  /** A granted burst, with what its agent had said of its queue by then. */
  record Expected(QueueId queue, long lowestNumber, long slotStartMs, boolean hasChecksum) {}

  private final @Nullable KeyRing ring;
  private final LongSupplier steadyMs;
  private final WarningLog warnings;
  private final NavigableMap<Long, Map<String, Expected>> expected = new TreeMap<>();
  private final Map<String, Integer> droppedInARow = new ConcurrentHashMap<>();
  private long pausedUntilMs = Long.MIN_VALUE;
  private long bytesExpectedUntilMs = Long.MIN_VALUE;

  BurstReader(@Nullable KeyRing ring, LongSupplier steadyMs, WarningLog warnings) {
    this.ring = ring;
    this.steadyMs = steadyMs;
    this.warnings = warnings;
  }

  void expect(String terminal, QueueStatus queue, long slot, int slotMs) {
    expected.headMap(slot - OUTCOME_WAIT_MS / slotMs - 1).clear();
    QueueId id = new QueueId(terminal, queue.id());
    expected
        .computeIfAbsent(slot, any -> new HashMap<>())
        .put(terminal, new Expected(id, queue.lowestNumber(), slot * slotMs, queue.hasChecksum()));
  }

  /** Returns null for a burst that was not granted, or whose outcome has come before. */
  @Nullable Expected takeExpected(Outcome outcome) {
    Map<String, Expected> slot = expected.get(outcome.slot());
    return slot == null ? null : slot.remove(outcome.terminal());
  }

  boolean isPaused() {
    return steadyMs.getAsLong() < pausedUntilMs;
  }

  int droppedInARow(String terminal) {
    return droppedInARow.getOrDefault(terminal, 0);
  }

  /** Returns no fragments for bytes that can't be read or trusted. */
  List<Fragment> read(Expected burst, byte[] payload) {
    String terminal = burst.queue().terminal();
    if (payload.length > 0) {
      bytesExpectedUntilMs = steadyMs.getAsLong() + NO_BYTES_PAUSE_MS;
    } else if (steadyMs.getAsLong() >= bytesExpectedUntilMs) {
      warnings.warn(
          "taking no messages, since the receiver gave no bytes for a decoded burst",
          "a modem needs version 2 of its protocol");
      pausedUntilMs = steadyMs.getAsLong() + NO_BYTES_PAUSE_MS;
      return List.of();
    }
    try {
      List<Fragment> fragments =
          new BurstFormat(burst.queue().id(), checkOf(burst)).read(payload, burst.slotStartMs());
      droppedInARow.remove(terminal);
      return fragments;
    } catch (MalformedMessageException e) {
      droppedInARow.merge(terminal, 1, Integer::sum);
      warnings.warnAbout(terminal, "dropped the bytes of a burst", String.valueOf(e.getMessage()));
      return List.of();
    }
  }

  private BurstCheck checkOf(Expected burst) throws MalformedMessageException {
    if (ring == null) {
      return burst.hasChecksum() ? BurstCheck.CHECKSUM : BurstCheck.NONE;
    }
    String terminal = burst.queue().terminal();
    FleetKeys keys = ring.keys();
    if (!keys.admits(terminal)) {
      throw new MalformedMessageException("its key is no longer in force");
    }
    return new BurstKey(keys.credential(terminal));
  }
}
