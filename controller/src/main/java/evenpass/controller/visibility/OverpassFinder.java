package evenpass.controller.visibility;

import evenpass.common.error.BadInputException;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.input.Limits;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds when some satellites are over the terminals. Where an orbit can't be flown, it says why in
 * an error that names the scenario's file and line.
 */
record OverpassFinder(List<Satellite> satellites, OrbitForecast.Parameters orbit) {
  private static final Logger LOG = LoggerFactory.getLogger(OverpassFinder.class);

  /** Lists whole passes, overlapping or not. There are fewer if the satellites stop coming. */
  List<Overpass> coming(Instant from, int count) {
    PassSearch passSearch = search(from, PassSearch.LONGEST_PASS);
    List<Overpass> passes =
        Stream.generate(passSearch::next)
            .limit(count)
            .takeWhile(Optional::isPresent)
            .flatMap(Optional::stream)
            .toList();
    if (passes.isEmpty()) {
      throw neverRises(from);
    }
    return passes;
  }

  /** Returns the passes of a simulation, which begins at the scenario's start. */
  List<Overpass> simulated(int count, ContactListener listener) {
    List<Overpass> run =
        chain(orbit.start(), orbit.duration() != null && satellites.size() == 1, count, listener);
    for (Overpass overpass : run) {
      for (Instant time : List.of(overpass.start(), overpass.end())) {
        if (overpass.satellite().at(time).isEmpty()) {
          throw decayed(overpass.satellite(), time);
        }
      }
    }
    return run;
  }

  /**
   * Returns the passes of a flight that begins at a time. If the scenario's own start belongs to
   * the next pass, they are the very passes that were simulated.
   */
  List<Overpass> flown(Instant from, int count) {
    Overpass next = coming(from, 1).get(0);
    Duration stated = Objects.requireNonNullElse(orbit.duration(), Duration.ZERO);
    boolean asSimulated =
        orbit.start().isBefore(next.end()) && orbit.start().plus(stated).isAfter(next.start());
    Instant start = asSimulated ? orbit.start() : from;
    return chain(start, asSimulated && !stated.isZero(), count, ContactListener.NONE);
  }

  PassSearch search(Instant from, Duration longestPass) {
    return new PassSearch(satellites, orbit.sites(), from, longestPass, this::leaveOutDecayed);
  }

  /** Returns how many slots a pass has, unless they are too many. */
  int slots(Duration duration) {
    long slots = Math.max(1, duration.toMillis() / orbit.slotMs());
    if (slots > Limits.SLOTS_IN_A_PASS) {
      throw orbit.refusal(
          "a pass has %s slots, and the limit is %s; shorten orbit.duration_s or lengthen slot_ms"
              .formatted(slots, Limits.SLOTS_IN_A_PASS));
    }
    return (int) slots;
  }

  /** Returns passes one after another. A stated first one is exactly the scenario's duration. */
  private List<Overpass> chain(
      Instant from, boolean firstIsStated, int count, ContactListener listener) {
    PassChain chain = new PassChain(search(from, PassSearch.LONGEST_PASS), orbit, from);
    List<Overpass> run = new ArrayList<>();
    for (long slot = 0; run.size() < count; ) {
      Overpass next =
          firstIsStated && run.isEmpty()
              ? chain.stated(satellites.get(0))
              : chain.next().orElseThrow(() -> neverRises(chain.end()));
      run.add(next);
      listener.found(slot, slots(next.duration()));
      slot += slots(next.duration());
    }
    return run;
  }

  private void leaveOutDecayed(Satellite satellite, Instant time) {
    if (satellites.size() == 1) {
      throw decayed(satellite, time);
    }
    LOG.warn("{} has decayed by then, and is left out", satellite.name());
  }

  private BadInputException decayed(Satellite satellite, Instant time) {
    Instant epoch = satellite.elementsAt(time).epoch().truncatedTo(ChronoUnit.SECONDS);
    return orbit.refusal(
        "%s has decayed by that time, going by its elements of %s; use newer elements or a time nearer to them"
            .formatted(satellite.name(), epoch));
  }

  private BadInputException neverRises(Instant from) {
    TerminalPositions sites = orbit.sites();
    String subject = satellites.size() == 1 ? satellites.get(0).name() + " never" : "no satellite";
    String mask = sites.hasOwnMasks() ? "the mask" : sites.minElevationDeg() + " degrees";
    String setting = sites.hasOwnMasks() ? "masks" : "orbit.min_elevation_deg";
    return orbit.refusal(
        "%s rises above %s for any terminal in the %s days from %s; check the terminals' positions and %s"
            .formatted(subject, mask, PassSearch.LONGEST_WAIT.toDays(), from, setting));
  }
}
