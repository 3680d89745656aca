package evenpass.controller.runtime;

import evenpass.common.message.Encoding;
import evenpass.common.net.PlainTrafficCheck;
import evenpass.common.net.Urls;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.coap.CoapServerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.mqtt.GroundPublisher;
import evenpass.controller.link.mqtt.MqttFleetLink;
import evenpass.controller.link.mqtt.MqttLedgerLink;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.page.PageAccess;
import evenpass.controller.visibility.ConstellationMember;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a builder has been told about the control link. */
public final class LinkSettings {
  private @Nullable URI listen;
  private @Nullable URI broker;
  private Encoding encoding = Encoding.CBOR;
  private @Nullable Path keys;
  private boolean insecure;
  private @Nullable URI ground;
  private boolean groundIsNamed;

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

  public void keys(Path path) {
    keys = path;
  }

  public void insecure() {
    insecure = true;
  }

  public void check() {
    PlainTrafficCheck.check(url(), "--keys", keys != null, insecure);
    if (ground != null) {
      // A broker on the same computer needs no keys, even if the terminals' link has them.
      PlainTrafficCheck.check(ground, "--keys", keys != null && Urls.isSecure(ground), insecure);
    }
  }

  /**
   * Returns how the operator's page is protected at this address, which follows the link's keys.
   */
  public PageAccess pageAccess(InetSocketAddress address) {
    return PageAccess.of(address, keys, insecure);
  }

  /** Tells whether a broker was named apart from the terminals' link. */
  public boolean hasOwnGround() {
    return ground != null;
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

  /** Returns {@code controller.keys} or its folder, if the link has keys. */
  public @Nullable Path keys() {
    return keys;
  }

  /** Makes the link, which is not open yet. */
  public FleetLink link(String beam, int satellite, @Nullable KeyRing ring) throws IOException {
    return broker == null
        ? new CoapServerLink(url(), ring)
        : new MqttFleetLink(broker, beam, satellite, encoding, ring);
  }

  private URI url() {
    return broker != null
        ? broker
        : Objects.requireNonNullElse(listen, Urls.defaultCoap(keys != null));
  }
}
