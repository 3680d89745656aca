package evenpass.common.message;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * How the controller is doing.
 *
 * @param beam the beam that it serves
 * @param sentMs its clock at sending, in milliseconds from the Unix epoch
 * @param scheduler the scheduler's id
 * @param figures its settings, counts and rates by name; docs/operation.md lists them
 * @param flagged some of the terminals that keep arriving above their cap
 */
public record ControllerStatus(
    String beam, long sentMs, String scheduler, Map<String, Double> figures, List<String> flagged) {

  /**
   * Copies the collections, keeping their order.
   *
   * @param beam any id
   * @param sentMs any time
   * @param scheduler any id
   * @param figures finite numbers
   * @param flagged ids, of which a controller sends up to ten
   */
  public ControllerStatus {
    figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
    flagged = List.copyOf(flagged);
  }
}
