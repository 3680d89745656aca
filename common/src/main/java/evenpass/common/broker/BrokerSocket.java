package evenpass.common.broker;

import evenpass.common.net.Urls;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.URI;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A socket that connects to one broker's URL, whatever address it is given. Its streams carry plain
 * MQTT, above any TLS and WebSocket. It implements only what Paho uses.
 *
 * <p>It reads nothing until something has been written. Paho starts its threads one by one, and
 * waits until it sees each of them running. If the peer hangs up at once, as a proxy does whose
 * broker is away, a thread can end unseen. Paho then polls for ever, and every such attempt leaks a
 * thread. Its first write comes after all have started, so the end of the stream waits until then.
 */
final class BrokerSocket extends Socket {
  /** Frees the reader of a client that was closed before it could write. */
  private static final int FIRST_WRITE_TIMEOUT_S = 10;

  private static final int BUFFER_BYTES = 2048;

  private final URI broker;
  private final Socket tcp;
  private final @Nullable TlsClient tls;
  private final CountDownLatch firstWrite = new CountDownLatch(1);
  private volatile InputStream input = InputStream.nullInputStream();
  private volatile OutputStream output = OutputStream.nullOutputStream();

  /** The TCP socket is not connected yet. */
  BrokerSocket(URI broker, Socket tcp, @Nullable TlsClient tls) {
    this.broker = broker;
    this.tcp = tcp;
    this.tls = tls;
  }

  /** Looks the name up each time, since a broker that restarts may have another address. */
  @Override
  public void connect(SocketAddress ignored, int timeoutMs) throws IOException {
    InetAddress host = InetAddress.getByName(Urls.host(broker));
    tcp.connect(new InetSocketAddress(host, Urls.port(broker)), timeoutMs);
    tcp.setSoTimeout(timeoutMs);
    Socket top = tls == null ? tcp : tls.handshake(tcp);
    if (Urls.isWebSocket(broker)) {
      WebSocketHandshake.perform(broker, top.getInputStream(), top.getOutputStream());
      WebSocketStreams frames = new WebSocketStreams(top.getInputStream(), top.getOutputStream());
      input = frames.input();
      output = frames.output();
    } else {
      input = new BufferedInputStream(top.getInputStream(), BUFFER_BYTES);
      output = top.getOutputStream();
    }
  }

  @Override
  public void setTcpNoDelay(boolean on) throws SocketException {
    tcp.setTcpNoDelay(on);
  }

  @Override
  public synchronized void setSoTimeout(int timeoutMs) throws SocketException {
    tcp.setSoTimeout(timeoutMs);
  }

  @Override
  public InputStream getInputStream() {
    return new FilterInputStream(input) {
      @Override
      public int available() throws IOException {
        awaitFirstWrite();
        return in.available();
      }

      @Override
      public int read() throws IOException {
        awaitFirstWrite();
        return in.read();
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        awaitFirstWrite();
        return in.read(bytes, offset, length);
      }
    };
  }

  @Override
  public OutputStream getOutputStream() {
    return new FilterOutputStream(output) {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        firstWrite.countDown();
        out.write(bytes, offset, length);
      }
    };
  }

  /** Closing TLS would write a last record, and so wait for a peer that has stopped reading. */
  @Override
  public synchronized void close() throws IOException {
    tcp.close();
  }

  private void awaitFirstWrite() throws IOException {
    try {
      if (!firstWrite.await(FIRST_WRITE_TIMEOUT_S, TimeUnit.SECONDS)) {
        throw new IOException("the client never spoke");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }
}
