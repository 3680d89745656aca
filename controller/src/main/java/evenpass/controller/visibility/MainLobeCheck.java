package evenpass.controller.visibility;

import evenpass.controller.orbit.Viewpoint;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Warns if the first pass has terminals in view that the beam's main lobe never reaches. */
final class MainLobeCheck {
  private static final Logger LOG = LoggerFactory.getLogger(MainLobeCheck.class);
  private static final int MOST_SAMPLES = 200;

  private final TerminalPositions sites;
  private final AtomicBoolean isDone = new AtomicBoolean();

  MainLobeCheck(TerminalPositions sites) {
    this.sites = sites;
  }

  void checkIfFirst(Overpass pass) {
    if (!isDone.getAndSet(true)) {
      finding(pass).ifPresent(LOG::warn);
    }
  }

  Optional<String> finding(Overpass pass) {
    BitSet seen = new BitSet();
    BitSet reached = new BitSet();
    Duration step = Duration.ofMillis(Math.max(1000, pass.duration().toMillis() / MOST_SAMPLES));
    for (Instant time = pass.start(); time.isBefore(pass.end()); time = time.plus(step)) {
      Optional<Viewpoint> satellite = pass.satellite().at(time);
      for (int t = 0; satellite.isPresent() && t < sites.terminals(); t++) {
        if (!reached.get(t) && sites.inView(satellite.get(), t)) {
          seen.set(t);
          reached.set(t, sites.isInMainLobe(satellite.get(), t));
        }
      }
    }
    if (seen.equals(reached)) {
      return Optional.empty();
    }
    Instant start = pass.start().truncatedTo(ChronoUnit.SECONDS);
    int missed = seen.cardinality() - reached.cardinality();
    return Optional.of(
        "in the pass at %s, %s of the %s terminals in view are never in the beam's main lobe, and so get little; %s beam.aim or widen the beam"
            .formatted(start, missed, seen.cardinality(), sites.isAimed() ? "move" : "set"));
  }
}
