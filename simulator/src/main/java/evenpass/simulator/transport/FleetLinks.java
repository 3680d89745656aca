package evenpass.simulator.transport;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import java.io.IOException;
import java.util.Optional;

/** What connects the controllers of a simulation to its agents. */
public interface FleetLinks extends AutoCloseable {
  /** Makes what the scenario and the options ask for. */
  static FleetLinks open(RunSetup setup, Transport transport, NetworkSettings settings, Loop loop)
      throws IOException {
    int satellites = setup.contacts().controllers().size();
    if (satellites > 1 && settings.shards() > 0) {
      throw new BadInputException(
          "--shards needs one satellite, but the orbit has %s; name one in orbit.satellite, or leave --shards out"
              .formatted(satellites));
    }
    if (transport != Transport.VIRTUAL && satellites > Network.MOST_SATELLITES_IN_REAL_TIME) {
      throw new BadInputException(
          "--transport %s flies at most %s satellites, but the orbit has %s; use --transport virtual"
              .formatted(transport, Network.MOST_SATELLITES_IN_REAL_TIME, satellites));
    }
    return setup.scenario().usesRadioLink()
        ? new RadioLinks(setup, settings)
        : Network.open(setup, transport, settings, loop);
  }

  /** Returns the link of the controller with this index, which flies this scenario on this loop. */
  FleetLink controllerLink(int controller, Scenario flown, Loop loop);

  /** Tells whether an agent needs appointments in order to follow the satellites. */
  default boolean needsAppointments() {
    return false;
  }

  /** Returns the keys that the links are secured with, which also sign the bursts. */
  Optional<FleetKeys> fleetKeys();

  /** Closes the controllers' links and whatever the links share. */
  @Override
  void close();
}
