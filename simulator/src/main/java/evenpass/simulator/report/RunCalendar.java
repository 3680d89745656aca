package evenpass.simulator.report;

import static java.util.Objects.requireNonNull;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.simulator.contact.FlownPass;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.time.Instant;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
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
    Map<Integer, NavigableMap<Long, Tally>> tallies = new HashMap<>();
    List<Tally> kept = passes.stream().limit(MOST_PASSES).map(Tally::new).toList();
    kept.forEach(
        tally ->
            tallies
                .computeIfAbsent(tally.flown.controller(), any -> new TreeMap<>())
                .put(tally.flown.segment().firstSlot(), tally));
    for (BurstRecord burst : result.bursts()) {
      Map.Entry<Long, Tally> latest =
          tallies
              .getOrDefault(burst.controller(), Collections.emptyNavigableMap())
              .floorEntry(burst.slot());
      if (latest != null) {
        latest.getValue().add(burst);
      }
    }
    return Optional.of(
        new RunCalendar(
            start.get().toEpochMilli(),
            passes.size(),
            kept.stream().map(tally -> tally.row(result.scenario())).toList()));
  }

  /** Counts what one pass delivered. */
  private static final class Tally {
    private final FlownPass flown;
    private final BitSet served = new BitSet();
    private int delivered;

    Tally(FlownPass flown) {
      this.flown = flown;
    }

    void add(BurstRecord burst) {
      if (burst.decoded() && burst.slot() < flown.segment().endSlot()) {
        served.set(burst.terminal());
        delivered++;
      }
    }

    PassRow row(Scenario scenario) {
      Contacts.Segment contact = flown.segment();
      double slotS = scenario.timing().slotS();
      return new PassRow(
          requireNonNull(flown.overflight()).satellite(),
          (double) contact.firstSlot() * slotS,
          (double) contact.endSlot() * slotS,
          IntStream.range(0, scenario.terminals().size())
              .filter(t -> SnrCurveChoice.sees(contact.pass(), t))
              .count(),
          served.cardinality(),
          delivered);
    }
  }
}
