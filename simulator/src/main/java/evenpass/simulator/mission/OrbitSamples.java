package evenpass.simulator.mission;

import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.GeometricPass;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.TerminalPositions;
import java.time.Instant;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Where a scenario's satellites are at evenly spaced times.
 *
 * @param positions gives the satellites of each sample
 * @param repeats whether the samples are one pass of a strip, which repeats with no gap
 */
record OrbitSamples(
    TerminalPositions sites,
    int count,
    double stepS,
    IntFunction<List<Viewpoint>> positions,
    boolean repeats) {
  private static final int ORBIT_STEP_S = 15;
  private static final int MOST_ORBIT_S = 3 * 86_400;
  private static final int LEAST_ORBIT_S = 3600;
  private static final int MOST_STRIP_SAMPLES = 1000;

  // A large constellation or fleet is surveyed for less long, to stay within these.
  private static final long MOST_POSITIONS = 300_000;
  private static final long MOST_SIGHT_LINES = 500_000_000;

  static OrbitSamples of(Scenario scenario) {
    return scenario.forecast() instanceof OrbitForecast orbit ? ofOrbit(orbit) : ofStrip(scenario);
  }

  double spanS() {
    return count * stepS;
  }

  private static OrbitSamples ofOrbit(OrbitForecast orbit) {
    List<Satellite> satellites = orbit.satellites();
    long affordable =
        Math.min(MOST_POSITIONS, MOST_SIGHT_LINES / orbit.sites().terminals()) / satellites.size();
    long count =
        Math.max(LEAST_ORBIT_S / ORBIT_STEP_S, Math.min(MOST_ORBIT_S / ORBIT_STEP_S, affordable));
    IntFunction<List<Viewpoint>> positions =
        sample -> {
          Instant time = orbit.start().plusSeconds((long) sample * ORBIT_STEP_S);
          return satellites.stream().flatMap(satellite -> satellite.at(time).stream()).toList();
        };
    return new OrbitSamples(orbit.sites(), (int) count, ORBIT_STEP_S, positions, false);
  }

  private static OrbitSamples ofStrip(Scenario scenario) {
    GeometricPass pass = (GeometricPass) scenario.forecast().passes(1).passes().get(0);
    int count = Math.min(MOST_STRIP_SAMPLES, pass.slots());
    return new OrbitSamples(
        pass.sites(),
        count,
        pass.slots() * scenario.timing().slotS() / count,
        sample -> pass.viewpoint((int) ((long) sample * pass.slots() / count)).stream().toList(),
        true);
  }
}
