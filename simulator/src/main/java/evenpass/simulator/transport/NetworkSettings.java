package evenpass.simulator.transport;

import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.page.PageAccess;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.keys.KeyIssuer;
import evenpass.simulator.keys.RosterIds;
import org.jspecify.annotations.Nullable;

/**
 * Where a simulation's real sockets lead, and whether they are secured.
 *
 * @param broker for MQTT; without one, an embedded broker is started
 * @param secure whether a run that has no broker given makes keys of its own
 * @param shards how many other processes run the agents through the broker, or 0 if this one does
 * @param page where the operator's page is served, if it is
 */
public record NetworkSettings(
    @Nullable Broker broker, boolean secure, int shards, @Nullable PageAccess page) {
  public static final NetworkSettings PLAIN = new NetworkSettings(null, false, 0, null);

  /** Makes the keys of a secure run, which exist only in memory. */
  @Nullable FleetKeys ownKeys(Scenario scenario) {
    return secure && broker == null
        ? KeyIssuer.newFleet().enrolling(RosterIds.of(scenario)).keys()
        : null;
  }
}
