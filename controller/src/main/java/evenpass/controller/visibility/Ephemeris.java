package evenpass.controller.visibility;

import evenpass.common.geometry.Vec;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A satellite's positions, interpolated between samples. In a low orbit they are within a kilometre
 * of SGP4's, at a thousandth of the cost. It is safe across threads.
 */
final class Ephemeris {
  private static final int STEP_MS = 30_000;
  static final int HOUR_MS = 3_600_000;
  private static final int RESOLUTION_MS = 100;

  /** The samples of one hour, both ends included. There are none if the satellite decays in it. */
  private record Hour(List<Vec> samples, double topSpeedMps) {}

  private final Satellite satellite;
  private final Map<Long, Hour> hours = new ConcurrentHashMap<>();

  Ephemeris(Satellite satellite) {
    this.satellite = satellite;
  }

  /** Works out the positions between two times, and lets go of earlier ones. */
  void prepare(long fromEpochMs, long untilEpochMs) {
    forgetBefore(fromEpochMs);
    for (long ms = fromEpochMs; ms < untilEpochMs + HOUR_MS; ms += HOUR_MS) {
      hourAt(ms);
    }
  }

  void forgetBefore(long epochMs) {
    hours.keySet().removeIf(hour -> (hour + 1) * HOUR_MS < epochMs);
  }

  /**
   * Returns the first time from one on at which a terminal is in view or out of it, or else the
   * end.
   */
  long firstMs(
      TerminalPositions sites, int terminal, boolean inView, long fromEpochMs, long untilEpochMs) {
    long ms = fromEpochMs;
    Hour hour = null;
    while (ms < untilEpochMs) {
      int intoHourMs = Math.floorMod(ms, HOUR_MS);
      // No step goes past the end of an hour.
      if (hour == null || intoHourMs == 0) {
        hour = hourAt(ms);
      }
      double clearanceM =
          hour.samples().isEmpty()
              ? Double.NEGATIVE_INFINITY
              : clearanceM(hour, intoHourMs, sites, terminal);
      if (clearanceM >= 0 == inView) {
        return ms;
      }
      double steadyMs = 1000 * TerminalPositions.leewayM(clearanceM) / hour.topSpeedMps();
      ms += (long) Math.min(Math.max(RESOLUTION_MS, steadyMs), HOUR_MS - intoHourMs);
    }
    return untilEpochMs;
  }

  /**
   * It makes no objects, since a large constellation asks a hundred million times for each hour.
   */
  private static double clearanceM(
      Hour hour, int intoHourMs, TerminalPositions sites, int terminal) {
    Vec before = hour.samples().get(intoHourMs / STEP_MS);
    Vec after = hour.samples().get(intoHourMs / STEP_MS + 1);
    double share = (double) (intoHourMs % STEP_MS) / STEP_MS;
    return sites.clearanceM(
        before.x() - (before.x() - after.x()) * share,
        before.y() - (before.y() - after.y()) * share,
        before.z() - (before.z() - after.z()) * share,
        terminal);
  }

  private Hour hourAt(long epochMs) {
    long number = Math.floorDiv(epochMs, HOUR_MS);
    Hour known = hours.get(number);
    return known != null ? known : hours.computeIfAbsent(number, this::sample);
  }

  private Hour sample(long hour) {
    List<Vec> samples = new ArrayList<>();
    double topSpeedMps = 1;
    for (int ms = 0; ms <= HOUR_MS; ms += STEP_MS) {
      Optional<Viewpoint> viewpoint = satellite.at(Instant.ofEpochMilli(hour * HOUR_MS + ms));
      if (viewpoint.isEmpty()) {
        return new Hour(List.of(), topSpeedMps);
      }
      samples.add(viewpoint.get().position());
      topSpeedMps = Math.max(topSpeedMps, viewpoint.get().velocity().length());
    }
    return new Hour(List.copyOf(samples), topSpeedMps);
  }
}
