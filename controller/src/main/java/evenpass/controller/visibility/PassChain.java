package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.controller.orbit.Satellite;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chains passes into a run, in which one satellite at a time serves the terminals. */
final class PassChain {
  private final PassSearch search;
  private final OrbitForecast.Parameters orbit;
  private final List<Overpass> underWay = new ArrayList<>();

  /** When the last pass of the chain ends. */
  private Instant end;

  private Instant statedUntil = Instant.MIN;

  PassChain(PassSearch search, OrbitForecast.Parameters orbit, Instant from) {
    this.search = search;
    this.orbit = orbit;
    end = from;
  }

  /** Returns when the passes so far are over. */
  Instant end() {
    return end;
  }

  /** Begins the run with the very stretch of time that the scenario states. */
  Overpass stated(Satellite satellite) {
    Instant start = end;
    end = start.plus(requireNonNull(orbit.duration()));
    statedUntil = end;
    return new Overpass(satellite, start, end);
  }

  /**
   * Returns the pass that sees the most terminals of those under way, or else the next to begin.
   */
  Optional<Overpass> next() {
    while (true) {
      for (var found = search.nextBy(end); found.isPresent(); found = search.nextBy(end)) {
        underWay.add(found.get());
      }
      underWay.removeIf(pass -> !isWorthAHandover(pass));
      Optional<Overpass> best =
          underWay.stream().max(Comparator.comparingLong(this::terminalsInView));
      if (best.isPresent()) {
        underWay.remove(best.get());
        Overpass flown = remainder(best.get());
        end = flown.end();
        return Optional.of(flown);
      }
      Optional<Overpass> coming = search.next();
      if (coming.isEmpty()) {
        return Optional.empty();
      }
      underWay.add(coming.get());
      end = coming.get().start();
    }
  }

  /** At least half of it must be left, and it must not be the pass that the scenario states. */
  private boolean isWorthAHandover(Overpass pass) {
    return !pass.start().isBefore(statedUntil)
        && Duration.between(end, pass.end()).multipliedBy(2).compareTo(pass.duration()) >= 0;
  }

  private Overpass remainder(Overpass pass) {
    Instant latest = orbit.duration() == null ? pass.end() : end.plus(orbit.duration());
    return new Overpass(pass.satellite(), end, latest.isBefore(pass.end()) ? latest : pass.end());
  }

  /** Counts the terminals in view halfway through what would be flown of a pass. */
  private long terminalsInView(Overpass pass) {
    TerminalPositions sites = orbit.sites();
    Instant middle = end.plus(remainder(pass).duration().dividedBy(2));
    return pass.satellite()
        .at(middle)
        .map(at -> IntStream.range(0, sites.terminals()).filter(t -> sites.inView(at, t)).count())
        .orElse(0L);
  }
}
