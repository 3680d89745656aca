package evenpass.simulator.transport;

import io.moquette.broker.Server;
import io.moquette.broker.config.MemoryConfig;
import java.io.IOException;
import java.net.URI;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Moquette on loopback. It stores nothing and reports to nobody. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int PORT_WAIT_MS = 5000;

  private final Server server = new Server();

  /** Starts a broker. For port 0 the system picks a free one. */
  public EmbeddedBroker(int port) throws IOException {
    Properties settings = new Properties();
    settings.setProperty("host", HOST);
    settings.setProperty("port", String.valueOf(port));
    settings.setProperty("telemetry_enabled", "false");
    settings.setProperty("persistence_enabled", "false");
    settings.setProperty("buffer_flush_millis", "immediate");
    settings.setProperty("session_queue_size", "65536");
    settings.setProperty("netty.so_backlog", "4096");
    server.startServer(new MemoryConfig(settings));
    // Moquette binds first, and notes the port a moment later on another thread.
    for (int waitedMs = 0; server.getPort() == 0 && waitedMs < PORT_WAIT_MS; waitedMs++) {
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
    }
  }

  public URI url() {
    return URI.create("tcp://" + HOST + ":" + server.getPort());
  }

  @Override
  public void close() {
    server.stopServer();
  }
}
