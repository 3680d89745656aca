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
  private final TerminalPositions sites;
  private final OrbitForecast.Period period;
  private final List<Overpass> underWay = new ArrayList<>();
  private Instant free;
  private Instant statedUntil = Instant.MIN;

  PassChain(PassSearch search, TerminalPositions sites, OrbitForecast.Period period) {
    this.search = search;
    this.sites = sites;
    this.period = period;
    free = period.start();
  }

  /** Returns when the passes so far are over. */
  Instant free() {
    return free;
  }

  /** Begins the run with the very stretch of time that the scenario states. */
  Overpass stated(Satellite satellite) {
    free = free.plus(requireNonNull(period.duration()));
    statedUntil = free;
    return new Overpass(satellite, period.start(), free);
  }

  /**
   * Returns the pass that sees the most terminals of those under way, or else the next to begin.
   */
  Optional<Overpass> next() {
    while (true) {
      for (var found = search.nextBy(free); found.isPresent(); found = search.nextBy(free)) {
        underWay.add(found.get());
      }
      underWay.removeIf(pass -> !isWorthAHandOver(pass));
      Optional<Overpass> best = underWay.stream().max(Comparator.comparingLong(this::seen));
      if (best.isPresent()) {
        underWay.remove(best.get());
        Overpass leg = rest(best.get());
        free = leg.end();
        return Optional.of(leg);
      }
      Optional<Overpass> coming = search.next();
      if (coming.isEmpty()) {
        return Optional.empty();
      }
      underWay.add(coming.get());
      free = coming.get().start();
    }
  }

  private boolean isWorthAHandOver(Overpass pass) {
    return !pass.start().isBefore(statedUntil)
        && Duration.between(free, pass.end()).multipliedBy(2).compareTo(pass.duration()) >= 0;
  }

  private Overpass rest(Overpass pass) {
    Duration most = period.duration();
    boolean cut = most != null && free.plus(most).isBefore(pass.end());
    return new Overpass(pass.satellite(), free, cut ? free.plus(requireNonNull(most)) : pass.end());
  }

  /** Counts the terminals in view halfway through what would be flown of a pass. */
  private long seen(Overpass pass) {
    return pass.satellite()
        .at(free.plus(rest(pass).duration().dividedBy(2)))
        .map(
            viewpoint ->
                IntStream.range(0, sites.terminals())
                    .filter(t -> sites.inView(viewpoint, t))
                    .count())
        .orElse(0L);
  }
}
