package evenpass.controller.visibility;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.input.Limits;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Divides real time into the contacts and gaps of one satellite. What begins at a slot depends only
 * on that slot's time, so a simulation and a flight over the same time have the same contacts.
 */
final class ContactSearch {
  /** A plan takes memory for each of its slots, so a longer pass is divided. */
  private static final long MOST_SLOTS = 100_000;

  /** How far one search looks. A longer gap is found in several parts. */
  private static final Duration LONGEST_GAP = Duration.ofDays(1);

  /** The slots of one contact or one gap. */
  private record SlotRange(long firstSlot, long endSlot, boolean isContact) {
    long slots() {
      return endSlot - firstSlot;
    }
  }

  private final OrbitForecast forecast;
  private final OverpassFinder overpasses;
  private final Instant origin;
  private final int slotMs;
  private final long mostSlots;

  /** Slot 0 begins at the origin. */
  ContactSearch(OrbitForecast forecast, OverpassFinder overpasses, Instant origin) {
    this.forecast = forecast;
    this.overpasses = overpasses;
    this.origin = origin;
    slotMs = overpasses.orbit().slotMs();
    Duration longest =
        Objects.requireNonNullElse(overpasses.orbit().duration(), PassSearch.LONGEST_PASS);
    mostSlots = Math.min(MOST_SLOTS, longest.toMillis() / slotMs);
  }

  /**
   * Returns the contact or the gap that begins at a slot, cut off at the end of the run.
   *
   * @throws BadInputException if the satellite decays first
   */
  Pass at(long slot, long endSlot) {
    return pass(rangeAt(slot, endSlot));
  }

  /** Finds the contacts of the first slots, and returns what makes their timeline. */
  Supplier<Timeline> search(long slots, ContactListener listener) {
    List<SlotRange> ranges = new ArrayList<>();
    long contactSlots = 0;
    for (long slot = 0; slot < slots; ) {
      SlotRange range = rangeAt(slot, slots);
      if (range.isContact()) {
        contactSlots += range.slots();
        listener.found(slot, range.slots());
      }
      if (contactSlots > Limits.BURSTS_IN_A_RUN) {
        throw new BadInputException(
            "the passes of that time have over %s slots; lower the hours or lengthen slot_ms"
                .formatted(Limits.BURSTS_IN_A_RUN));
      }
      ranges.add(range);
      slot = range.endSlot();
    }
    return () -> timeline(ranges);
  }

  /** Returns these passes with the gaps before them. What is before the origin is left out. */
  Timeline withGaps(List<Overpass> run) {
    List<SlotRange> ranges = new ArrayList<>();
    long slot = 0;
    for (Overpass overpass : run) {
      long firstSlot = Math.max(slot, firstSlotFrom(overpass.start()));
      long setSlot =
          Math.max(firstSlot + 1, Duration.between(origin, overpass.end()).toMillis() / slotMs);
      if (firstSlot > slot) {
        ranges.add(new SlotRange(slot, firstSlot, /* isContact= */ false));
      }
      ranges.add(new SlotRange(firstSlot, setSlot, /* isContact= */ true));
      slot = setSlot;
    }
    return timeline(ranges);
  }

  ViewForecast views() {
    return forecast.views(origin);
  }

  Instant time(long slot) {
    return origin.plusMillis(slot * slotMs);
  }

  /** Returns the first slot that begins at a time or after it. */
  long firstSlotFrom(Instant time) {
    return -Math.floorDiv(Duration.between(time, origin).toMillis(), slotMs);
  }

  private SlotRange rangeAt(long slot, long endSlot) {
    long lastSlot = Math.min(endSlot, slot + LONGEST_GAP.toMillis() / slotMs);
    Instant from = time(slot).truncatedTo(ChronoUnit.SECONDS);
    Duration longestPass = Duration.ofMillis(mostSlots * slotMs).plusSeconds(1);
    Optional<Overpass> next = overpasses.search(from, longestPass).nextBy(time(lastSlot));
    long riseSlot = next.map(pass -> firstSlotFrom(pass.start())).orElse(lastSlot);
    if (riseSlot > slot) {
      return new SlotRange(slot, Math.min(riseSlot, lastSlot), /* isContact= */ false);
    }
    long setSlot = Math.min(endSlot, firstSlotFrom(next.orElseThrow().end()));
    long untilSlot = Math.max(slot + 1, Math.min(setSlot, slot + mostSlots));
    return new SlotRange(slot, untilSlot, /* isContact= */ true);
  }

  private Timeline timeline(List<SlotRange> ranges) {
    return new Timeline(
        ranges.stream().map(this::pass).toList(),
        ranges.stream().filter(SlotRange::isContact).map(this::overpass).toList(),
        views());
  }

  private Pass pass(SlotRange range) {
    return range.isContact() ? forecast.pass(overpass(range)) : new Gap((int) range.slots());
  }

  private Overpass overpass(SlotRange contact) {
    return new Overpass(
        forecast.onlySatellite(), time(contact.firstSlot()), time(contact.endSlot()));
  }
}
