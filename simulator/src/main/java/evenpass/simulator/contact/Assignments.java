package evenpass.simulator.contact;

import static java.util.Objects.requireNonNull;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Constellation;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.ViewWindow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** Which controller of a constellation serves each terminal in each slot of a run. */
final class Assignments {
  static final int NONE = -1;

  private static final long HOUR_MS = 3_600_000;

  /** By terminal, from which slot on each controller serves it. */
  private final List<NavigableMap<Long, Integer>> changes = new ArrayList<>();

  Assignments(Scenario scenario, List<SatelliteContacts> controllers) {
    Map<Integer, Integer> byNumber = new HashMap<>();
    controllers.forEach(own -> byNumber.put(own.member().satellite().number(), byNumber.size()));
    scenario.terminals().forEach(terminal -> changes.add(new TreeMap<>(Map.of(0L, NONE))));
    Constellation constellation = controllers.get(0).member().constellation();
    int slotMs = scenario.timing().slotMs();
    long startMs = ((OrbitForecast) scenario.forecast()).start().toEpochMilli();
    long endMs = startMs + controllers.get(0).timeline().slots() * slotMs;
    // An hour at a time, since the constellation keeps only some hours at hand.
    for (long fromMs = startMs; fromMs < endMs; fromMs += HOUR_MS) {
      for (int terminal = 0; terminal < changes.size(); terminal++) {
        for (ViewWindow window :
            constellation.windows(terminal, fromMs, Math.min(endMs, fromMs + HOUR_MS))) {
          // A slot belongs to the window that holds its middle.
          changes
              .get(terminal)
              .put(
                  (window.fromMs() - startMs + slotMs / 2) / slotMs,
                  requireNonNull(byNumber.get(window.satellite())));
          changes.get(terminal).put((window.untilMs() - startMs + slotMs / 2) / slotMs, NONE);
        }
      }
    }
  }

  int controllerAt(long slot, int terminal) {
    return requireNonNull(changes.get(terminal).floorEntry(slot)).getValue();
  }

  /** Returns a later slot before which a terminal's controller stays the same. */
  long steadyUntil(long slot, int terminal) {
    return Objects.requireNonNullElse(changes.get(terminal).higherKey(slot), Long.MAX_VALUE);
  }
}
