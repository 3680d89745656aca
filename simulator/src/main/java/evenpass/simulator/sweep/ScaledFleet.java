package evenpass.simulator.sweep;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.GeometricPass;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.RepeatingForecast;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.VisibilityForecast;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Makes a fleet of any size from a scenario's roster. Each terminal is a copy of one in the roster,
 * with its place, radio, limits and faults. It has an id of its own, and so its own messages, gain
 * error, fading and appointments.
 */
final class ScaledFleet {
  /** The keys of {@code field}, at any depth, that list terminals. */
  private static final Set<String> ID_LISTS = Set.of("terminals", "dead", "ignore_cap");

  private ScaledFleet() {}

  /** The copies are spread evenly over the roster, since its order often follows the map. */
  static Scenario of(Scenario scenario, int terminals) {
    List<Terminal> roster = scenario.terminals();
    int[] originals =
        IntStream.range(0, terminals)
            .map(i -> (int) ((2L * i + 1) * roster.size() / (2L * terminals)))
            .toArray();
    List<Terminal> fleet = new ArrayList<>();
    Map<String, List<String>> copyIds = new HashMap<>();
    for (int index : originals) {
      Terminal original = roster.get(index);
      String id = "copy" + fleet.size();
      fleet.add(original.withId(id));
      copyIds.computeIfAbsent(original.id(), any -> new ArrayList<>()).add(id);
    }
    return scenario
        .with(List.copyOf(fleet), forecast(scenario.forecast(), fleet, originals))
        .withField(
            scenario.field().replaceInLists(ID_LISTS, id -> copyIds.getOrDefault(id, List.of())));
  }

  private static VisibilityForecast forecast(
      VisibilityForecast forecast, List<Terminal> fleet, int[] originals) {
    if (forecast instanceof OrbitForecast orbit) {
      return orbit.over(orbit.sites().ofCopies(fleet, originals));
    }
    GeometricPass strip = (GeometricPass) ((RepeatingForecast) forecast).pass();
    return new RepeatingForecast(
        new GeometricPass(
            strip.sites().ofCopies(fleet, originals), strip.slots(), strip::viewpoint));
  }
}
