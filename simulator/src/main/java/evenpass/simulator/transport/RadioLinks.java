package evenpass.simulator.transport;

import evenpass.agent.link.radio.RadioLinkSettings;
import evenpass.agent.session.RadioSignalling;
import evenpass.agent.session.Signalling;
import evenpass.common.geometry.Place;
import evenpass.common.keys.Credential;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.time.Loop;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.field.RunSetup;
import java.security.PublicKey;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes both ends of the radio link. They have no network, since they meet only on the air. */
public final class RadioLinks implements FleetLinks {

  private final String beam;
  private final boolean isConstellation;
  private final @Nullable FleetKeys keys;
  private final BeaconFormat.Reader reader;

  public RadioLinks(RunSetup setup, NetworkSettings settings) {
    Scenario scenario = setup.scenario();
    beam = scenario.beam();
    isConstellation = setup.contacts().isConstellation();
    FleetKeys keys =
        settings.broker() == null ? settings.ownKeys(scenario) : settings.broker().keys();
    this.keys = keys;
    PublicKey beaconKey =
        keys == null
            ? null
            : keys.holders().stream()
                .filter(keys::admits)
                .findFirst()
                .flatMap(id -> keys.credential(id).beaconKey())
                .orElse(null);
    reader = new SharedBeaconReader(BeaconFormat.reader(beam, beaconKey));
  }

  @Override
  public FleetLink controllerLink(int controller, Scenario flown, Loop loop) {
    return keys == null
        ? new RadioFleetLink(flown, null, loop)
        : new RadioFleetLink(flown, new KeyRing(keys), loop, BeaconFormat::withBlankSignature);
  }

  /**
   * Returns a beacon with its signature. Sleepers hear one beacon in fifty, and signing the others
   * too would take most of a run's time.
   */
  public byte[] signed(byte[] beacon) {
    return keys == null ? beacon : BeaconFormat.signed(beacon, beam, keys.beaconSigningKey());
  }

  /** Returns the end of one agent. A terminal whose key is not in force has none. */
  public Signalling signalling(Terminal terminal) {
    Credential key =
        keys == null || !keys.admits(terminal.id()) ? null : keys.credential(terminal.id());
    Place place = Objects.requireNonNullElse(terminal.place(), new Place(0, 0, 0));
    return new RadioSignalling(
        new RadioLinkSettings(
            new TerminalIdentity(beam, terminal.id(), key), reader, place, terminal.gainDbi()));
  }

  @Override
  public boolean needsAppointments() {
    return isConstellation;
  }

  @Override
  public Optional<FleetKeys> fleetKeys() {
    return Optional.ofNullable(keys);
  }

  @Override
  public void close() {}
}
