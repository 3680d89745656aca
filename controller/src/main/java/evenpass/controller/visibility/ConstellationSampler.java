package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Samples whom each satellite of a constellation serves. Times are from the Unix epoch. It is safe
 * across threads.
 */
final class ConstellationSampler {
  private static final int STEP_MS = 30_000;

  private final Constellation constellation;
  private final TerminalPositions sites;
  private final Map<Integer, Satellite> byNumber = new HashMap<>();
  private final Map<Long, List<VisibilitySample>> kept = new ConcurrentHashMap<>();

  ConstellationSampler(
      Constellation constellation, List<Satellite> satellites, TerminalPositions sites) {
    this.constellation = constellation;
    this.sites = sites;
    satellites.forEach(satellite -> byNumber.put(satellite.number(), satellite));
  }

  /** Returns the samples that overlap the time between these two, the earliest first. */
  List<VisibilitySample> between(long fromMs, long untilMs) {
    long first = Math.floorDiv(fromMs, STEP_MS);
    long last = Math.floorDiv(untilMs - 1, STEP_MS);
    // Satellites that are simulated together ask for nearly the same times.
    long steps = last + 1 - first;
    kept.keySet().removeIf(step -> step < first - steps || step > last + steps);
    return LongStream.rangeClosed(first, last)
        .mapToObj(step -> kept.computeIfAbsent(step, this::sample))
        .flatMap(List::stream)
        .toList();
  }

  private List<VisibilitySample> sample(long step) {
    long fromMs = step * STEP_MS;
    long untilMs = fromMs + STEP_MS;
    long middleMs = fromMs + STEP_MS / 2;
    Map<Integer, IntStream.Builder> served = new TreeMap<>();
    for (int terminal = 0; terminal < sites.terminals(); terminal++) {
      List<ViewWindow> windows = constellation.windows(terminal, fromMs, untilMs);
      long servedMs = 0;
      int satellite = 0;
      for (ViewWindow window : windows) {
        servedMs += window.lengthMs();
        satellite = window.fromMs() <= middleMs ? window.satellite() : satellite;
      }
      // A terminal that is seen for a moment must not be promised the whole step.
      if (servedMs == STEP_MS) {
        served.computeIfAbsent(satellite, number -> IntStream.builder()).add(terminal);
      }
    }
    Instant middle = Instant.ofEpochMilli(middleMs);
    List<VisibilitySample> samples = new ArrayList<>();
    for (Map.Entry<Integer, IntStream.Builder> entry : served.entrySet()) {
      int number = entry.getKey();
      int[] terminals = entry.getValue().build().toArray();
      Viewpoint at = requireNonNull(byNumber.get(number)).at(middle).orElse(null);
      if (at != null) {
        samples.add(
            new VisibilitySample(number, fromMs, untilMs, terminals, t -> sites.snr(at, t)));
      }
    }
    return samples;
  }
}
