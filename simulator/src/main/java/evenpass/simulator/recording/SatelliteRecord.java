package evenpass.simulator.recording;

import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What the files of one satellite hold. Slots are those on the wire. To add a thing twice changes
 * nothing, so two copies of a file do no harm.
 */
final class SatelliteRecord {
  /** The part of a contact, which begins in {@code firstSlot}, that a controller ran for. */
  record FlownPart(long firstSlot, RecordedPass pass, long fromSlot, long untilSlot) {
    RecordedPass flown() {
      return pass.part((int) (fromSlot - firstSlot), (int) (untilSlot - firstSlot));
    }
  }

  /** A grant as the record has it. The SNR is that at the terminal's full power. */
  record RecordedGrant(
      int sicPosition,
      double snrDb,
      double backoffDb,
      double capDbm,
      long payloadBits,
      int statusBits) {}

  /** A burst that came through in an open slot. The SNR is the measured one. */
  record RecordedOpenBurst(
      double backoffDb, double powerDbm, long payloadBits, int statusBits, double snrDb) {}

  private record SlotAndTerminal(long slot, int terminal) {}

  /** The SNR is NaN if nothing was heard. */
  private record Report(boolean decoded, double snrDb) {}

  private final Map<SlotAndTerminal, RecordedGrant> grants = new LinkedHashMap<>();
  private final Map<SlotAndTerminal, Report> reports = new HashMap<>();
  private final Map<SlotAndTerminal, RecordedOpenBurst> openBursts = new LinkedHashMap<>();
  private final List<FlownPart> parts = new ArrayList<>();

  /** The first slot of each file, and the slot after its last. */
  private final NavigableMap<Long, Long> spans = new TreeMap<>();

  private RecordHeader latest;
  private int number;

  SatelliteRecord(RecordHeader first) {
    latest = first;
  }

  /** Satellites are renamed, and names need not differ, so a catalogue number counts first. */
  boolean isWriterOf(RecordHeader file) {
    return (number > 0 && file.satelliteNumber() > 0)
        ? number == file.satelliteNumber()
        : latest.satellite().equals(file.satellite());
  }

  /** Returns the name and the carrier that its latest file states. */
  FlownContacts.Carrier carrier() {
    return new FlownContacts.Carrier(latest.satellite(), latest.carrierHz());
  }

  /** Notes a file, and the slots that were read from it. */
  void addFile(RecordHeader file, long firstSlot, long endSlot) {
    number = Math.max(number, file.satelliteNumber());
    if (file.firstSlot() >= latest.firstSlot()) {
      latest = file;
    }
    if (firstSlot < endSlot) {
      spans.merge(firstSlot, endSlot, Math::max);
    }
  }

  /** Returns the times between its first file and its last that no file covers. */
  List<Span> holes() {
    List<Span> holes = new ArrayList<>();
    long coveredUntil = spans.isEmpty() ? 0 : spans.firstKey();
    for (Map.Entry<Long, Long> span : spans.entrySet()) {
      Span.append(holes, coveredUntil, span.getKey());
      coveredUntil = Math.max(coveredUntil, span.getValue());
    }
    return holes;
  }

  int burstCount() {
    return grants.size() + openBursts.size();
  }

  void addGrant(long slot, int terminal, RecordedGrant grant) {
    grants.putIfAbsent(new SlotAndTerminal(slot, terminal), grant);
  }

  /** Those of one slot are added in the order of their decoding. */
  void addOpenBurst(long slot, int terminal, RecordedOpenBurst burst) {
    openBursts.putIfAbsent(new SlotAndTerminal(slot, terminal), burst);
  }

  /** As in the controller, the first outcome of a burst counts. */
  void addOutcome(long slot, int terminal, boolean decoded, double snrDb) {
    reports.putIfAbsent(new SlotAndTerminal(slot, terminal), new Report(decoded, snrDb));
  }

  void addPart(FlownPart part) {
    parts.add(part);
  }

  /**
   * Returns the parts in their order and with no overlap. Those that only a new file divided are
   * joined.
   */
  List<FlownPart> parts() {
    List<FlownPart> joined = new ArrayList<>();
    for (FlownPart next :
        parts.stream().sorted(Comparator.comparingLong(FlownPart::fromSlot)).toList()) {
      FlownPart last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last == null || next.fromSlot() > last.untilSlot()) {
        joined.add(next);
      } else if (next.untilSlot() > last.untilSlot()) {
        if (next.firstSlot() == last.firstSlot() && next.pass().isSameAs(last.pass())) {
          joined.set(
              joined.size() - 1,
              new FlownPart(last.firstSlot(), last.pass(), last.fromSlot(), next.untilSlot()));
        } else {
          joined.add(
              new FlownPart(next.firstSlot(), next.pass(), last.untilSlot(), next.untilSlot()));
        }
      }
    }
    return joined;
  }

  /**
   * Returns the bursts with their outcomes. One with none counts as delivered, as it does in the
   * ledger.
   *
   * @param firstSlot the slot that becomes slot 0
   * @param endSlot the slot after the report's last
   * @param unreported is given each burst that has no outcome
   */
  List<BurstRecord> bursts(
      int controller, long firstSlot, long endSlot, Consumer<BurstRecord> unreported) {
    List<BurstRecord> bursts = openBursts(controller, firstSlot, endSlot);
    grants.forEach(
        (key, grant) -> {
          Report report = reports.get(key);
          double snrDb = report == null ? Double.NaN : report.snrDb();
          boolean decoded = report == null || report.decoded();
          boolean wasSent = decoded || !Double.isNaN(snrDb);
          BurstRecord burst =
              new BurstRecord(
                  key.slot() - firstSlot,
                  controller,
                  key.terminal(),
                  grant.sicPosition(),
                  grant.snrDb(),
                  grant.backoffDb(),
                  grant.capDbm(),
                  grant.payloadBits(),
                  wasSent ? new BurstRecord.Emitted(grant.capDbm(), snrDb) : null,
                  decoded,
                  /* isOpen= */ false,
                  (int) Math.min(grant.statusBits(), grant.payloadBits()));
          bursts.add(burst);
          if (report == null) {
            unreported.accept(burst);
          }
        });
    return bursts;
  }

  /** A file's first bursts may be from the slots of the file before it, which may be gone. */
  private List<BurstRecord> openBursts(int controller, long firstSlot, long endSlot) {
    List<BurstRecord> bursts = new ArrayList<>();
    Map<Long, Integer> counts = new HashMap<>();
    openBursts.forEach(
        (key, burst) -> {
          if (key.slot() >= firstSlot && key.slot() < endSlot) {
            bursts.add(
                new BurstRecord(
                    key.slot() - firstSlot,
                    controller,
                    key.terminal(),
                    counts.merge(key.slot(), 1, Integer::sum),
                    Double.NaN,
                    burst.backoffDb(),
                    burst.powerDbm(),
                    burst.payloadBits(),
                    new BurstRecord.Emitted(burst.powerDbm(), burst.snrDb()),
                    /* decoded= */ true,
                    /* isOpen= */ true,
                    burst.statusBits()));
          }
        });
    return bursts;
  }
}
