package evenpass.common.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import evenpass.common.error.Text;
import evenpass.common.time.Daemons;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Lines over a pipe. Two threads of its own do the waiting and every buffer is bounded, so a device
 * can neither hold up a caller nor fill the heap.
 */
final class LineChannel implements AutoCloseable {
  private static final int MAX_UNREAD_LINES = 64;
  private static final int MAX_UNSENT_LINES = 1024;
  private static final int FLUSH_MS = 50;
  private static final byte[] END = {};

  /** A line, or the reason why no more will come. */
  private record Arrival(String text, boolean isFault) {}

  /** Sees each line on the reader's thread, and returns whether it has taken it. */
  interface Interceptor {
    boolean takes(String line) throws IOException;
  }

  private final BlockingQueue<Arrival> unread = new LinkedBlockingQueue<>(MAX_UNREAD_LINES);
  private final BlockingQueue<byte[]> unsent = new LinkedBlockingQueue<>(MAX_UNSENT_LINES);
  private final Pipe pipe;
  private final int maxLineBytes;
  private final Thread reader;
  private final Thread writer;
  private volatile Interceptor interceptor = line -> false;

  LineChannel(Pipe pipe, String name, int maxLineBytes) {
    this.maxLineBytes = maxLineBytes;
    this.pipe = pipe;
    reader = Daemons.start(name + "-reader", this::readAll);
    writer = Daemons.start(name + "-writer", this::writeAll);
  }

  /** Lines that it takes never reach {@link #receive}, and what it throws is a fault. */
  void intercept(Interceptor interceptor) {
    this.interceptor = interceptor;
  }

  void send(String line) throws IOException {
    if (!unsent.offer((line + "\n").getBytes(UTF_8))) {
      throw new IOException("it has left " + MAX_UNSENT_LINES + " lines unread");
    }
  }

  /** Returns the next line, or nothing if none comes in time. */
  Optional<String> receive(long timeoutMs) throws IOException {
    try {
      Arrival arrival = unread.poll(timeoutMs, MILLISECONDS);
      if (arrival != null && arrival.isFault()) {
        throw new IOException(arrival.text());
      }
      return Optional.ofNullable(arrival).map(Arrival::text);
    } catch (InterruptedException e) {
      throw new InterruptedIOException("it was not waited for any longer");
    }
  }

  /** Sends what is left if the device takes it promptly, and ends the pipe and the threads. */
  @Override
  public void close() throws IOException {
    try (pipe) {
      if (unsent.offer(END)) {
        writer.join(FLUSH_MS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      reader.interrupt();
      writer.interrupt();
    }
  }

  private void readAll() {
    try {
      unread.put(new Arrival(splitLines(), /* isFault= */ true));
    } catch (InterruptedException closed) {
      // Nobody is left to tell.
    }
  }

  /** Reads lines until the pipe ends or fails, and returns the reason. */
  private String splitLines() throws InterruptedException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    byte[] buffer = new byte[1024];
    try {
      for (int count = pipe.read(buffer); count >= 0; count = pipe.read(buffer)) {
        for (int i = 0; i < count; i++) {
          if (buffer[i] == '\n') {
            String text = line.toString(UTF_8);
            if (!interceptor.takes(text)) {
              unread.put(new Arrival(text, /* isFault= */ false));
            }
            line.reset();
          } else if (line.size() < maxLineBytes) {
            line.write(buffer[i]);
          } else {
            return "it sent a line of more than " + maxLineBytes + " bytes";
          }
        }
      }
      return "it closed the connection";
    } catch (IOException e) {
      return Text.reason(e);
    }
  }

  private void writeAll() {
    try {
      for (byte[] line = unsent.take(); line.length > 0; line = unsent.take()) {
        pipe.write(line);
      }
      pipe.endOutput();
    } catch (IOException | InterruptedException e) {
      // The reader reports the same fault more clearly, or else a request times out.
    }
  }
}
