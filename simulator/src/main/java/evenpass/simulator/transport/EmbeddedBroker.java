package evenpass.simulator.transport;

import evenpass.common.error.Text;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.keys.BrokerAddress;
import evenpass.simulator.keys.KeyAndCertificate;
import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * Moquette on loopback, on a port that the system picks. It stores nothing and reports to nobody.
 */
record EmbeddedBroker(Server server, URI url) implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int MOST_ATTEMPTS = 5;

  static EmbeddedBroker plain() throws IOException {
    return onFreePort("tcp", "port", settings(), null);
  }

  /** Starts a broker that speaks only TLS, and only to the holders of these keys. */
  static EmbeddedBroker secure(KeyAndCertificate authority, FleetKeys keys) throws IOException {

    // Moquette reads its key only from a file. The JDK makes temporary files for their owner alone.
    Path store = Files.createTempFile("evenpass", null);
    try {
      Files.write(store, authority.issue(BrokerAddress.LOCAL.names()).store());
      Properties settings = settings();
      settings.setProperty("port", "disabled");

      settings.setProperty("allow_anonymous", "false");
      settings.setProperty("jks_path", store.toString());
      settings.setProperty("key_store_type", "pkcs12");
      settings.setProperty("key_store_password", KeyAndCertificate.STORE_PASSWORD);
      settings.setProperty("key_manager_password", KeyAndCertificate.STORE_PASSWORD);
      return onFreePort("ssl", "ssl_port", settings, new BrokerAccounts(keys));
    } finally {
      Files.deleteIfExists(store);
    }
  }

  /**
   * Moquette can bind to any port, but asking it which one races with the thread that notes it. So
   * a free port is found first, and another if something takes that one in between.
   */
  private static EmbeddedBroker onFreePort(
      String scheme, String portKey, Properties settings, @Nullable BrokerAccounts accounts)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      int port;
      try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        port = probe.getLocalPort();
      }
      Server server = new Server();
      try {
        settings.setProperty(portKey, String.valueOf(port));
        server.startServer(new MemoryConfig(settings), List.of(), null, accounts, accounts);
        return new EmbeddedBroker(server, URI.create(scheme + "://" + HOST + ":" + port));
      } catch (IOException | RuntimeException e) {
        if (attempt == MOST_ATTEMPTS) {
          throw new IOException("the built-in broker didn't start: " + Text.reason(e), e);
        }
      }
    }
  }

  @Override
  public void close() {
    server.stopServer();
  }

  private static Properties settings() {
    Properties settings = new Properties();
    settings.setProperty("host", HOST);
    settings.setProperty("telemetry_enabled", "false");
    settings.setProperty("persistence_enabled", "false");
    settings.setProperty("buffer_flush_millis", "immediate");
    settings.setProperty("session_queue_size", "65536");
    settings.setProperty("netty.so_backlog", "4096");
    return settings;
  }
}
