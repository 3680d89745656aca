package evenpass.common.device;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import evenpass.common.error.Text;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.net.ProtocolException;
import java.util.Optional;

/**
 * One connection to a device, from its greeting to its first fault. Any thread may {@link #tell};
 * the rest is for one thread.
 */
public final class DeviceConnection implements AutoCloseable {
  /** How often the greeting is sent, a second apart. An interpreter can take that long to start. */
  private static final int GREETINGS = 10;

  private static final int GREETING_GAP_MS = 1000;

  /** What a serial device may print before it answers: a banner, or answers to an earlier run. */
  private static final int MAX_STRAY_LINES = 100;

  /** Takes a line that answers no request. What it throws is a fault of the device. */
  public interface UnaskedLines {
    void accept(JsonLine line) throws IOException;
  }

  private final LineChannel channel;
  private long seq;
  private JsonLine openAnswer = new JsonLine();

  private DeviceConnection(LineChannel channel) {
    this.channel = channel;
  }

  /** Opens the pipe, and waits until the device agrees to a version of this protocol. */
  public static DeviceConnection open(Pipe.Opener device, LineProtocol protocol)
      throws IOException {
    DeviceConnection connection =
        new DeviceConnection(
            new LineChannel(device.open(), protocol.name(), protocol.maxLineBytes()));
    try {
      connection.openAnswer = connection.greet(protocol);
      long version = connection.version();
      if (version < 1 || version > protocol.latestVersion()) {
        throw new ProtocolException(
            "it speaks version %s of %s, not 1 to %s"
                .formatted(version, protocol.name(), protocol.latestVersion()));
      }
      return connection;
    } catch (IOException e) {
      connection.close();
      throw e;
    }
  }

  /** Returns the device's answer to the greeting. */
  public JsonLine openAnswer() {
    return openAnswer;
  }

  /** Returns the version of the protocol that the device chose. */
  public long version() throws ProtocolException {
    return openAnswer.get("version", Long.class);
  }

  /** Throws unless the device chose this version or a later one, which the feature needs. */
  public void requireVersion(int least, String feature) throws ProtocolException {
    if (version() < least) {
      throw new ProtocolException(
          "it speaks version %s of the line protocol, but %s needs version %s"
              .formatted(version(), feature, least));
    }
  }

  /**
   * From now on hands over each line without a {@code seq} as it arrives, on the thread that reads
   * the pipe. Such a line therefore waits for no request, and no request waits for it.
   */
  public void onUnaskedLine(UnaskedLines handler) {
    channel.intercept(
        text -> {
          JsonLine line = JsonLine.parse(text);
          if (line.has("seq")) {
            return false;
          }
          handler.accept(line);
          return true;
        });
  }

  /** Sends a line that takes no answer. It never waits. */
  public void tell(JsonLine line) throws IOException {
    channel.send(line.toString());
  }

  /** Numbers a request and sends it, without waiting for the answer. */
  public void request(JsonLine request) throws IOException {
    tell(request.with("seq", ++seq));
  }

  /** Returns the next line, or nothing if none comes in time. */
  public Optional<JsonLine> receive(long timeoutMs) throws IOException {
    Optional<String> text = channel.receive(timeoutMs);
    return text.isEmpty() ? Optional.empty() : Optional.of(JsonLine.parse(text.get()));
  }

  /** Throws unless the line answers the latest request, whether with a yes or a no. */
  public void checkSeq(JsonLine answer) throws IOException {
    if (answer.get("seq", Long.class) != seq) {
      throw new ProtocolException(
          "it sent " + Text.quote(answer.toString()) + " in answer to request " + seq);
    }
  }

  /** Returns the line if it is a yes to the latest request, and throws if not. */
  public JsonLine accept(JsonLine answer) throws IOException {
    checkSeq(answer);
    if (!answer.get("ok", Boolean.class)) {
      throw new IOException(
          "it reports " + Text.quote(answer.find("error", String.class).orElse("an error")));
    }
    return answer;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  /** A board that resets when its port is opened misses the first greeting, hence the others. */
  private JsonLine greet(LineProtocol protocol) throws IOException {
    // A device of version 1 may insist on that version, so the later ones have a key of their own.
    JsonLine greeting =
        JsonLine.op("open")
            .with("protocol", protocol.name())
            .with("version", 1)
            .with("max_version", protocol.latestVersion());
    String stray = "";
    int strays = 0;
    while (seq < GREETINGS && strays <= MAX_STRAY_LINES) {
      request(greeting);
      long sinceNanos = System.nanoTime();
      while (strays <= MAX_STRAY_LINES) {
        long leftMs = GREETING_GAP_MS - NANOSECONDS.toMillis(System.nanoTime() - sinceNanos);
        Optional<String> text = channel.receive(leftMs);
        if (text.isEmpty()) {
          break;
        }
        long answered = seqOf(text.get());
        if (answered == seq) {
          return accept(JsonLine.parse(text.get()));
        }
        if (answered > 0) {
          // The device is catching up on earlier greetings, so the next one can wait.
          sinceNanos = System.nanoTime();
        }
        stray = ", but sent " + Text.quote(text.get());
        strays++;
      }
    }
    throw new IOException("it did not answer the greeting" + stray);
  }

  /** Returns 0 for a line that is no answer. */
  private static long seqOf(String text) {
    try {
      return JsonLine.parse(text).get("seq", Long.class);
    } catch (IOException stray) {
      return 0;
    }
  }
}
