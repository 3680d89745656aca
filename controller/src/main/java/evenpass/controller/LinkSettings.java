package evenpass.controller;

import evenpass.common.address.Exposure;
import evenpass.common.address.Urls;
import evenpass.common.message.Encoding;
import evenpass.controller.coap.CoapServerLink;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.keys.GuardedLink;
import evenpass.controller.keys.KeyRing;
import evenpass.controller.keys.KeyWatch;
import evenpass.controller.mqtt.MqttFleetLink;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What a builder has been told about the control link. */
final class LinkSettings {
  private @Nullable URI listen;
  private @Nullable URI broker;
  private Encoding encoding = Encoding.CBOR;
  private @Nullable Path keys;
  private boolean insecure;

  void listen(String url) {
    listen = Urls.coap(url);
    broker = null;
  }

  void broker(String url, Encoding messages) {
    broker = Urls.broker(url);
    encoding = messages;
  }

  void keys(Path path) {
    keys = path;
  }

  void insecure() {
    insecure = true;
  }

  void check() {
    Exposure.check(url(), "--keys", keys != null, insecure);
  }

  /** Makes the link, which is not open yet. */
  FleetLink link(String beam) throws IOException {
    if (keys == null) {
      return transport(beam, null);
    }
    KeyWatch watch = new KeyWatch(keys);
    return new GuardedLink(transport(beam, watch.ring()), watch);
  }

  private FleetLink transport(String beam, @Nullable KeyRing ring) throws IOException {
    return broker == null
        ? new CoapServerLink(url(), ring)
        : new MqttFleetLink(broker, beam, encoding, ring);
  }

  private URI url() {
    return broker != null
        ? broker
        : Objects.requireNonNullElse(listen, Urls.defaultCoap(keys != null));
  }
}
