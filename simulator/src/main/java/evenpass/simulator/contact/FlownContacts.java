package evenpass.simulator.contact;

import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The contacts that a result is about: those of a run, or those that a flight record tells of. */
public interface FlownContacts {
  /** One satellite of a constellation. */
  record Carrier(String satellite, long frequencyHz) {}

  /**
   * Returns the contacts as the terminals have them: each sees the satellite that is serving it.
   */
  Timeline timeline();

  /** Returns the contacts of all controllers, by their first slot. */
  List<FlownPass> passes();

  /** Returns each controller's satellite, or nothing unless it is a constellation. */
  List<Carrier> carriers();

  boolean isOnOrbit();

  /** Returns the time of slot 0, if the slots are a stretch of an orbit's real time. */
  Optional<Instant> start();

  /** Returns the name of a controller's satellite in a slot of a contact. It needs an orbit. */
  String satelliteName(int controller, long slot);

  default boolean isConstellation() {
    return !carriers().isEmpty();
  }

  /** Returns the slots in contact, summed over the controllers. */
  default long contactSlots() {
    return passes().stream().mapToLong(pass -> pass.segment().pass().slots()).sum();
  }
}
