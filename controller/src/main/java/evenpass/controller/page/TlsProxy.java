package evenpass.controller.page;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Daemons;
import evenpass.controller.operate.HttpTimeLimits;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSocket;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes TLS connections, and passes their bytes on to a plain server on loopback. The JDK's own
 * HTTPS server looks up each client's name before the handshake, which can't be turned off, and
 * drops the client if DNS is slow.
 */
final class TlsProxy implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TlsProxy.class);
  private static final int MAX_CLIENTS = 128;
  private static final int POLL_MS = 1000;

  private final PageCertificate certificate;
  private final InetSocketAddress server;
  private final ServerSocket listener;
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(Daemons.named("evenpass-page-tls"));
  private final WarningLog warnings = new WarningLog(LOG::warn);

  TlsProxy(InetSocketAddress address, PageCertificate certificate, InetSocketAddress server)
      throws IOException {
    this.certificate = certificate;
    this.server = server;
    listener = new ServerSocket(address.getPort(), MAX_CLIENTS, address.getAddress());
    listener.setSoTimeout(POLL_MS);
    threads.execute(this::keepAccepting);
  }

  int port() {
    return listener.getLocalPort();
  }

  @Override
  public void close() {
    end(listener);
    threads.shutdown();
    clients.forEach(TlsProxy::end);
  }

  private void keepAccepting() {
    while (!listener.isClosed()) {
      try {
        certificate.poll();
        admit(listener.accept());
      } catch (SocketTimeoutException e) {
        // It is time to look at the certificate again.
      } catch (IOException | RuntimeException e) {
        if (!listener.isClosed()) {
          warnings.warn("the page can't take a connection", e);
        }
      }
    }
  }

  private void admit(Socket client) throws IOException {
    if (clients.size() >= MAX_CLIENTS) {
      client.close();
      throw new IOException("it has " + MAX_CLIENTS + " already");
    }
    clients.add(client);
    threads.execute(() -> forwardRequests(client));
  }

  /**
   * The server's time limits end a client that is slow to ask, in the handshake too. The limit on
   * reading ends one that takes no response, for which the other thread would wait for ever.
   */
  private void forwardRequests(Socket client) {
    try (client;
        Socket plain = new Socket(Proxy.NO_PROXY)) {
      plain.connect(server);
      plain.setTcpNoDelay(true);
      client.setTcpNoDelay(true);
      SSLSocket secure = (SSLSocket) certificate.sockets().createSocket(client, null, true);
      CountDownLatch answered = new CountDownLatch(1);
      threads.execute(() -> forwardResponses(plain, secure, client, answered));
      secure.setSoTimeout(1000 * HttpTimeLimits.REQUEST_S);
      secure.startHandshake();
      secure.setSoTimeout(1000 * (HttpTimeLimits.REQUEST_S + HttpTimeLimits.RESPONSE_S));
      secure.getInputStream().transferTo(plain.getOutputStream());
      // A client may close its own direction, and still wait for the response.
      plain.shutdownOutput();
      answered.await(HttpTimeLimits.RESPONSE_S, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (IOException | RejectedExecutionException e) {
      LOG.debug("a connection to the page has ended", e);
    } finally {
      clients.remove(client);
    }
  }

  private static void forwardResponses(
      Socket plain, SSLSocket secure, Socket client, CountDownLatch answered) {
    try (client) {
      if (plain.getInputStream().transferTo(secure.getOutputStream()) > 0) {
        secure.shutdownOutput();
      }
    } catch (IOException e) {
      LOG.debug("a connection to the page has ended", e);
    } finally {
      answered.countDown();
    }
  }

  private static void end(Closeable socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("a socket of the page didn't close", e);
    }
  }
}
