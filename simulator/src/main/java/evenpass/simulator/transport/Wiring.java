package evenpass.simulator.transport;

import evenpass.controller.keys.FleetKeys;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.keys.RosterIds;
import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Where a simulation's real sockets lead, and whether they are secured.
 *
 * @param broker for MQTT; without one, an embedded broker is started
 * @param keys those that the given broker knows; without a broker, a secure run makes its own
 */
public record Wiring(@Nullable URI broker, boolean secure, @Nullable FleetKeys keys) {
  public static final Wiring PLAIN = new Wiring(null, false, null);

  /** Returns the keys for a run. Those that it makes exist only in memory. */
  @Nullable FleetKeys keysFor(Scenario scenario) {
    return secure && keys == null ? FleetKeys.create().enrolling(RosterIds.of(scenario)) : keys;
  }
}
