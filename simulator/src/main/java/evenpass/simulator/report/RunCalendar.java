package evenpass.simulator.report;

import static java.util.Objects.requireNonNull;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * When a run by the hour took place, and its passes.
 *
 * @param startMs the time of the first slot, from the Unix epoch
 * @param passCount how many passes it had, which may be more than are kept
 */
record RunCalendar(long startMs, int passCount, List<PassRow> passes) {
  private static final int MOST_PASSES = 2000;

  /** A pass, with the terminals that it saw and served. Times are from the first slot. */
  record PassRow(
      String satellite, double fromS, double untilS, long inView, int served, int bursts) {}

  /** Returns nothing for a run with no gaps in it, whose time is not that of any clock. */
  static Optional<RunCalendar> of(Result result) {
    Optional<Instant> start = result.contacts().start();
    if (start.isEmpty()) {
      return Optional.empty();
    }
    List<FlownPass> passes = result.contacts().passes();
    Map<Integer, List<BurstRecord>> decoded =
        result.bursts().stream()
            .filter(BurstRecord::decoded)
            .collect(Collectors.groupingBy(BurstRecord::controller));
    List<PassRow> rows = new ArrayList<>();
    for (FlownPass flown : passes.subList(0, Math.min(passes.size(), MOST_PASSES))) {
      rows.add(row(result.scenario(), flown, decoded.getOrDefault(flown.controller(), List.of())));
    }
    return Optional.of(new RunCalendar(start.get().toEpochMilli(), passes.size(), rows));
  }

  private static PassRow row(Scenario scenario, FlownPass flown, List<BurstRecord> decoded) {
    Contacts.Segment contact = flown.segment();
    List<BurstRecord> own =
        BurstRecord.within(new Span(contact.firstSlot(), contact.endSlot()), decoded);
    double slotS = scenario.timing().slotS();
    return new PassRow(
        requireNonNull(flown.overflight()).satellite(),
        (double) contact.firstSlot() * slotS,
        (double) contact.endSlot() * slotS,
        IntStream.range(0, scenario.terminals().size())
            .filter(t -> SnrCurveChoice.sees(contact.pass(), t))
            .count(),
        (int) own.stream().mapToInt(BurstRecord::terminal).distinct().count(),
        own.size());
  }
}
