package evenpass.controller.page;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.operate.HttpTimeLimits;
import evenpass.controller.page.Exchange.Refusal;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP server of the operator's page, with threads of its own. It decides who may read, and
 * leaves the responses to {@link PageRoutes}. Nothing can be changed through it.
 */
public final class PageServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(PageServer.class);
  private static final int THREADS = 8;
  private static final int MAX_WAITING_REQUESTS = 256;

  private final PageAccess access;
  private final @Nullable KeyRing ring;
  private final PageRoutes routes;
  private final HttpServer server;
  private @Nullable TlsProxy proxy;
  private final ExecutorService threads =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          0,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(MAX_WAITING_REQUESTS),
          Daemons.named("evenpass-page"));
  private final WarningLog warnings = new WarningLog(LOG::error);

  /** Starts to serve. A simulated constellation has a monitor for each satellite. */
  public PageServer(PageAccess access, List<Monitor> monitors) throws IOException {
    this.access = access;
    ring = monitors.get(0).ring();
    routes = new PageRoutes(monitors);
    HttpTimeLimits.apply();
    Path file = access.certificate();
    PageCertificate certificate = file == null ? null : new PageCertificate(file);
    if (certificate != null) {
      monitors.forEach(monitor -> monitor.addCheck(certificate::warning));
    }
    server = HttpServer.create();
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    try {
      InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
      server.bind(certificate == null ? access.address() : loopback, 0);
      server.start();
      if (certificate != null) {
        proxy = new TlsProxy(access.address(), certificate, server.getAddress());
      }
    } catch (IOException e) {
      close();
      int port = access.address().getPort();
      throw new IOException(
          "can't serve the operator's page on port " + port + ": " + Text.reason(e), e);
    }
    LOG.info("the operator's page is at {}", url());
  }

  public String url() {
    String host = access.address().getHostString();
    String scheme = access.certificate() == null ? "http" : "https";
    int port = proxy == null ? server.getAddress().getPort() : proxy.port();
    return "%s://%s:%s/".formatted(scheme, host.contains(":") ? "[" + host + "]" : host, port);
  }

  @Override
  public void close() {
    if (proxy != null) {
      proxy.close();
    }
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange http) throws IOException {
    try (http) {
      Exchange exchange = new Exchange(http);
      try {
        checkAccess(exchange);
        routes.respond(exchange);
      } catch (Refusal refusal) {
        exchange.sendError(refusal);
      }
    } catch (RuntimeException e) {
      warnings.warnWithTrace("a fault in the operator's page", e);
    }
  }

  private void checkAccess(Exchange exchange) throws Refusal {
    if (!access.isOwnHost(exchange.header("Host"))) {
      throw new Refusal(
          HttpURLConnection.HTTP_FORBIDDEN,
          "this page is on loopback; open it as localhost or 127.0.0.1");
    }
    if (!access.admits(exchange.header("Authorization"), ring)) {
      exchange.setHeader("WWW-Authenticate", "Basic realm=\"Evenpass\"");
      throw new Refusal(
          HttpURLConnection.HTTP_UNAUTHORIZED,
          "log in with the account and the password of operator.key");
    }
    if (!List.of("GET", "HEAD").contains(exchange.method())) {
      exchange.setHeader("Allow", "GET, HEAD");
      throw new Refusal(HttpURLConnection.HTTP_BAD_METHOD, "this page is read-only");
    }
  }
}
