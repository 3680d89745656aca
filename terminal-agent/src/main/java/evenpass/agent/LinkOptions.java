package evenpass.agent;

import static java.util.Objects.requireNonNull;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.link.SatelliteLinks;
import evenpass.agent.link.coap.CoapClientLink;
import evenpass.agent.link.coap.CoapThreads;
import evenpass.agent.link.coap.ControllerAddress;
import evenpass.agent.link.mqtt.MqttClientLink;
import evenpass.agent.link.radio.RadioLinkSettings;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.session.RadioSignalling;
import evenpass.agent.session.Signalling;
import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.common.keys.Credential;
import evenpass.common.net.PacketCounter;
import evenpass.common.net.PlainTrafficCheck;
import evenpass.common.net.Urls;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.TerminalIdentity;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.security.PublicKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where an agent finds its controller, and with which key. {@link Agent.Builder} fills it in. */
final class LinkOptions {
  List<ControllerAddress> controllers = List.of();
  @Nullable URI broker;
  @Nullable Path key;
  boolean insecure;
  boolean usesRadio;
  @Nullable Place position;

  boolean isConstellation() {
    return broker == null && controllers.size() > 1;
  }

  /** Refuses a URL that doesn't go with the key, or that would expose plain traffic. */
  void check() {
    if (usesRadio) {
      checkRadio();
      return;
    }
    if (position != null) {
      throw new BadInputException("--position needs --link radio");
    }
    List<URI> urls =
        broker != null
            ? List.of(broker)
            : addresses().stream().map(ControllerAddress::url).toList();
    urls.forEach(url -> PlainTrafficCheck.check(url, "--key", key != null, insecure));
  }

  /** Reads the key file, if there is one. */
  @Nullable Credential readKey(String id) {
    Credential credential = key == null ? null : Credential.read(key);
    if (credential != null && !credential.id().equals(id)) {
      throw new BadInputException(
          key + " is the key of " + Text.quote(credential.id()) + ", not of " + Text.quote(id));
    }
    return credential;
  }

  Signalling newRadioSignalling(
      AgentSettings agent, @Nullable Credential credential, double gainDbi) {
    PublicKey beaconKey =
        credential == null
            ? null
            : credential
                .beaconKey()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            key
                                + " has no key for beacons; run 'evenpass keys' again, which adds"
                                + " it and keeps the others"));
    return new RadioSignalling(
        new RadioLinkSettings(
            new TerminalIdentity(agent.beam(), agent.id(), credential),
            BeaconFormat.reader(agent.beam(), beaconKey),
            requireNonNull(position),
            gainDbi));
  }

  ControllerLink newLink(
      AgentSettings agent, @Nullable Credential credential, CoapThreads threads) {
    if (broker != null) {
      return new MqttClientLink(broker, agent.beam(), agent.id(), credential, Socket::new);
    }
    List<ControllerLink> links = new ArrayList<>();
    Map<Integer, ControllerLink> bySatellite = new HashMap<>();
    for (ControllerAddress address : addresses()) {
      ControllerLink link =
          new CoapClientLink(address.url(), agent.id(), credential, threads, PacketCounter.NONE);
      links.add(link);
      bySatellite.put(address.satellite(), link);
    }
    bySatellite.remove(0); // These addresses state no satellite.
    return isConstellation() ? new SatelliteLinks(links, bySatellite) : links.get(0);
  }

  private void checkRadio() {
    if (broker != null || !controllers.isEmpty()) {
      throw new BadInputException("--link radio takes the place of --controller and --broker");
    }
    if (position == null) {
      throw new BadInputException(
          "--link radio needs --position LAT,LON, from which the timing follows");
    }
    PlainTrafficCheck.checkRadio("--key", key != null, insecure);
  }

  private List<ControllerAddress> addresses() {
    return controllers.isEmpty()
        ? List.of(new ControllerAddress(0, Urls.defaultCoap(key != null)))
        : controllers;
  }
}
