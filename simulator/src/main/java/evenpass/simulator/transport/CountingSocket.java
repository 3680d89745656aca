package evenpass.simulator.transport;

import evenpass.common.net.PacketCounter;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A TCP socket that tells a counter of its traffic. The bytes are exact, but Java can't see the
 * segments. So each write and each arrival counts as one, and each arrival as acknowledged by
 * itself.
 */
final class CountingSocket extends Socket {
  private static final int HEADER_BYTES = PacketCounter.TCP_HEADER_BYTES;
  private static final int BUFFER_BYTES = 2048;

  private final PacketCounter counter;
  private volatile @Nullable InputStream input;

  CountingSocket(PacketCounter counter) {
    this.counter = counter;
  }

  @Override
  public void connect(SocketAddress peer, int timeoutMs) throws IOException {
    counter.sent(HEADER_BYTES);
    super.connect(peer, timeoutMs);
    counter.received(HEADER_BYTES);
    counter.sent(HEADER_BYTES);
    // With a buffer, a segment that is read in pieces counts once.
    input = new BufferedInputStream(counted(super.getInputStream()), BUFFER_BYTES);
  }

  @Override
  public InputStream getInputStream() throws IOException {
    InputStream connected = input;
    return connected == null ? super.getInputStream() : connected;
  }

  @Override
  public OutputStream getOutputStream() throws IOException {
    return new FilterOutputStream(super.getOutputStream()) {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        counter.sent(HEADER_BYTES + length);
      }
    };
  }

  private InputStream counted(InputStream stream) {
    return new FilterInputStream(stream) {
      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = in.read(bytes, offset, length);
        if (count > 0) {
          counter.received(HEADER_BYTES + count);
          counter.sent(HEADER_BYTES);
        }
        return count;
      }
    };
  }
}
