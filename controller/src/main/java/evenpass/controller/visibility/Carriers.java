package evenpass.controller.visibility;

import evenpass.controller.orbit.Satellite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The carriers of a constellation. Those that are not stated follow the scenario's carrier, a
 * bandwidth apart, in the order of the catalogue numbers.
 *
 * @param statedHz by catalogue number
 */
public record Carriers(double firstHz, double spacingHz, Map<Integer, Long> statedHz) {
  /** Returns each satellite's carrier by its catalogue number. */
  Map<Integer, Long> of(List<Satellite> satellites) {
    Map<Integer, Long> carriersHz = new HashMap<>(statedHz);
    long place = 0;
    for (int number : satellites.stream().mapToInt(Satellite::number).sorted().toArray()) {
      while (!carriersHz.containsKey(number)) {
        long hz = Math.round(firstHz + (double) place++ * spacingHz);
        if (statedHz.values().stream()
            .allMatch(taken -> (double) Math.abs(taken - hz) >= spacingHz)) {
          carriersHz.put(number, hz);
        }
      }
    }
    return carriersHz;
  }
}
