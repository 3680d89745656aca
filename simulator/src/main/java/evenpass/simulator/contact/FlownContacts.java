package evenpass.simulator.contact;

import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The contacts that a result is about: those of a run, or those that a flight record tells of.
 *
 * @param timeline the contacts as the terminals have them: each sees the satellite that is serving
 *     it
 * @param passes the contacts of all controllers, by their first slot
 * @param carriers each controller's satellite, or nothing unless it is a constellation
 * @param start the time of slot 0, if the slots are a stretch of an orbit's real time
 * @param names null if there is no orbit
 */
public record FlownContacts(
    Timeline timeline,
    RunVisibility visibility,
    List<FlownPass> passes,
    List<Carrier> carriers,
    Optional<Instant> start,
    @Nullable SatelliteNames names) {
  /** One satellite of a constellation. */
  public record Carrier(String satellite, long frequencyHz) {}

  /** Gives the name of a controller's satellite in a slot of a contact. */
  public interface SatelliteNames {
    String at(int controller, long slot);
  }

  public boolean isConstellation() {
    return !carriers.isEmpty();
  }

  /** Returns the slots in contact, summed over the controllers. */
  public long contactSlots() {
    return FlownPass.slotsOf(passes);
  }
}
