package evenpass.common.broker;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;

/**
 * A stream of bytes each way in the binary frames of an open WebSocket (RFC 6455), for its client.
 *
 * <p>Paho's own WebSocket is not used. It gives the handshake one second, which is less than a slow
 * link's round trip, and it hangs up on a ping or a fragment, which proxies send.
 */
final class WebSocketStreams {
  private static final int CONTINUATION = 0;
  private static final int BINARY = 2;
  private static final int CLOSE = 8;
  private static final int PING = 9;
  private static final int PONG = 10;
  private static final int FINAL = 0x80;
  private static final int MASKED = 0x80;
  private static final int MASK_BYTES = 4;
  private static final int MAX_SHORT_LENGTH = 125;
  private static final int LENGTH_IN_2_BYTES = 126;
  private static final int LENGTH_IN_8_BYTES = 127;
  private static final int MAX_HEADER_BYTES = 14;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final DataInputStream in;
  private final OutputStream out;

  /** What is left of the current frame's payload. Only the reading thread touches it. */
  private long unread;

  WebSocketStreams(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = out;
  }

  InputStream input() {
    return new InputStream() {
      @Override
      public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
      }

      @Override
      public int read(byte[] bytes, int offset, int length) throws IOException {
        while (unread == 0 && length > 0) {
          nextFrame();
        }
        int count = in.read(bytes, offset, (int) Math.min(length, unread));
        unread -= Math.max(0, count);
        return count;
      }
    };
  }

  OutputStream output() {
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        send(BINARY, new byte[] {(byte) value});
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        send(BINARY, Arrays.copyOfRange(bytes, offset, offset + length));
      }
    };
  }

  /** Reads the header of a data frame, or the whole of a control frame. */
  private void nextFrame() throws IOException {
    in.mark(MAX_HEADER_BYTES + MAX_SHORT_LENGTH);
    try {
      int opcode = in.readUnsignedByte() & ~FINAL;
      long length = readLength();
      if (opcode == BINARY || opcode == CONTINUATION) {
        unread = length;
      } else if (opcode == CLOSE) {
        throw new IOException("the broker closed the WebSocket");
      } else if ((opcode == PING || opcode == PONG) && length <= MAX_SHORT_LENGTH) {
        byte[] payload = new byte[(int) length];
        in.readFully(payload);
        if (opcode == PING) {
          send(PONG, payload);
        }
      } else {
        throw new IOException("the broker sent a WebSocket frame that can't hold MQTT");
      }
    } catch (SocketTimeoutException e) {
      // Paho reads again after a timeout, and must then find the frame's first byte.
      in.reset();
      throw e;
    }
  }

  private long readLength() throws IOException {
    int first = in.readUnsignedByte();
    long length =
        switch (first) {
          case LENGTH_IN_2_BYTES -> in.readUnsignedShort();
          case LENGTH_IN_8_BYTES -> in.readLong();
          default -> first;
        };
    if (first >= MASKED || length < 0) {
      throw new IOException("the broker sent a malformed WebSocket frame");
    }
    return length;
  }

  private synchronized void send(int opcode, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(MAX_HEADER_BYTES + payload.length);
    frame.put((byte) (FINAL | opcode));
    if (payload.length <= MAX_SHORT_LENGTH) {
      frame.put((byte) (MASKED | payload.length));
    } else if (payload.length <= 0xffff) {
      frame.put((byte) (MASKED | LENGTH_IN_2_BYTES)).putShort((short) payload.length);
    } else {
      frame.put((byte) (MASKED | LENGTH_IN_8_BYTES)).putLong(payload.length);
    }
    byte[] mask = new byte[MASK_BYTES];
    RANDOM.nextBytes(mask);
    frame.put(mask);
    for (int i = 0; i < payload.length; i++) {
      frame.put((byte) (payload[i] ^ mask[i % MASK_BYTES]));
    }
    out.write(frame.array(), 0, frame.position());
    out.flush();
  }
}
