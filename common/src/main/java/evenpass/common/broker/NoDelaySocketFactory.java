package evenpass.common.broker;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.function.Supplier;
import javax.net.SocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * TCP sockets that send at once. With Nagle's algorithm a small message waits for the last one to
 * be acknowledged, which can take 40 ms.
 */
public final class NoDelaySocketFactory extends SocketFactory {
  private final Supplier<Socket> source;
  private volatile @Nullable Socket latest;
  private volatile boolean ended;

  /** The source makes sockets that are not connected yet. */
  public NoDelaySocketFactory(Supplier<Socket> source) {
    this.source = source;
  }

  /** Returns a factory with the same source, whose sockets are not aborted together with these. */
  public NoDelaySocketFactory separate() {
    return new NoDelaySocketFactory(source);
  }

  /** Paho connects its sockets itself, so this is the only way to make one. */
  @Override
  public Socket createSocket() throws IOException {
    Socket socket = source.get();
    socket.setTcpNoDelay(true);
    latest = socket;
    if (ended) {
      // A client connects on a thread of its own, which may get here after the goodbye.
      socket.close();
    }
    return socket;
  }

  @Override
  public Socket createSocket(String host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
    throw new UnsupportedOperationException();
  }

  /** Says goodbye to the peer if it is still there, and closes the latest and any later socket. */
  public void abortAfter(AutoCloseable goodbye) {
    ended = true;
    try {
      goodbye.close();
    } catch (Exception alreadyGone) {
      // The connection is down already, so only the socket is left to close.
    }
    abort();
  }

  /** Closes the latest socket, which frees a client that waits for a peer that never answers. */
  public void abort() {
    Socket socket = latest;
    if (socket != null) {
      try {
        socket.close();
      } catch (IOException e) {
        // It is unusable either way, which is all that was wanted.
      }
    }
  }
}
