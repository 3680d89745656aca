package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;
import evenpass.common.message.Encoding;
import evenpass.common.net.PlainTrafficCheck;
import evenpass.common.net.Urls;
import evenpass.common.time.Loop;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.ListenAddress;
import evenpass.controller.link.coap.CoapServerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.mqtt.GroundPublisher;
import evenpass.controller.link.mqtt.MqttFleetLink;
import evenpass.controller.link.mqtt.MqttLedgerLink;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.page.PageAccess;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.ConstellationMember;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a builder has been told about the network: the control link, the ground and the page. */
public final class LinkSettings {
  private @Nullable URI listen;
  private @Nullable URI broker;
  private Encoding encoding = Encoding.CBOR;

  private boolean insecure;
  private @Nullable URI ground;
  private boolean groundIsNamed;
  private @Nullable InetSocketAddress http;

  public LinkSettings() {}

  public void listen(String url) {
    listen = Urls.coap(url);
    broker = null;
  }

  public void broker(String url, Encoding messages) {
    broker = Urls.broker(url);
    encoding = messages;
  }

  /** Takes a broker's URL, or {@code none}. */
  public void ground(String url) {
    ground = url.equals("none") ? null : Urls.broker(url);
    groundIsNamed = true;
  }

  public void insecure() {
    insecure = true;
  }

  public void http(String address) {
    http = ListenAddress.parse("--http", address);
  }

  /** Checks that these settings go with the others, and adds the page and the ground to those. */
  public void complete(FlightSettings settings) {
    boolean hasKeys = settings.keys != null;
    PlainTrafficCheck.check(url(hasKeys), "--keys", hasKeys, insecure);
    if (ground != null) {
      // A broker on the same computer needs no keys, even if the terminals' link has them.
      PlainTrafficCheck.check(ground, "--keys", hasKeys && Urls.isSecure(ground), insecure);
    }
    settings.readers.remove(FolderInbox.GROUND); // An earlier start may have added it.
    boolean needsInbox =
        !settings.readers.isEmpty() || (ground != null && settings.satellite == null);
    if (settings.inboxFolder == null && needsInbox) {
      throw new BadInputException(
          "messages need --inbox, where they wait until they are handed over");
    }
    if (settings.inboxFolder != null && settings.receiver == null) {
      throw new BadInputException(
          "--inbox needs --receiver, since messages arrive through the modem");
    }
    settings.page = http == null ? null : PageAccess.of(http, settings.keys, insecure);
    groundPublisher().ifPresent(reader -> settings.readers.put(FolderInbox.GROUND, reader));
  }

  /** Returns what publishes messages to the ground, if there is a broker for that. */
  public Optional<MessageReader.Factory> groundPublisher() {
    return Optional.ofNullable(groundIsNamed ? ground : broker)
        .map(
            url ->
                (inbox, beam, ring) ->
                    new GroundPublisher(inbox, url, beam, Urls.isSecure(url) ? ring : null));
  }

  /**
   * Makes the link to the other controllers, through the terminals' broker or else the ground's.
   */
  public Optional<LedgerLink> ledgerLink(
      String beam, ConstellationMember member, @Nullable KeyRing ring) {
    List<Integer> all =
        member.constellation().satellites().stream().map(Satellite::number).toList();
    return Optional.ofNullable(broker == null ? ground : broker)
        .map(url -> new MqttLedgerLink(url, beam, member.satellite().number(), all, ring));
  }

  /** Makes the link, which is not open yet. */
  public FleetLink link(Scenario scenario, @Nullable KeyRing ring, Loop slots) throws IOException {
    if (scenario.usesRadioLink()) {
      if (listen != null || broker != null) {
        throw new BadInputException(
            "control.link: radio takes the place of --listen and --broker; name the ground's broker"
                + " with --ground");
      }
      PlainTrafficCheck.checkRadio("--keys", ring != null, insecure);
      return new RadioFleetLink(scenario, ring, slots);
    }
    return broker == null
        ? new CoapServerLink(url(ring != null), ring)
        : new MqttFleetLink(broker, scenario.beam(), scenario.satelliteNumber(), encoding, ring);
  }

  private URI url(boolean hasKeys) {
    return broker != null ? broker : Objects.requireNonNullElse(listen, Urls.defaultCoap(hasKeys));
  }
}
