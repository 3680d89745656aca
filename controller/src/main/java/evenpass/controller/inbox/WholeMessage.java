package evenpass.controller.inbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.burst.BurstFormat;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.DateTimeException;
import java.time.Instant;

/**
 * A message that has been put together.
 *
 * @param lowestNumber the agent will never send a message with a number below this again
 */
public record WholeMessage(
    QueueId queue, long number, long lowestNumber, long receivedMs, byte[] data) {
  private static final int VERSION = 1;

  /** Reads what {@link #json} wrote, which doesn't say what the agent's lowest number was. */
  public static WholeMessage parse(byte[] json) throws IOException {
    JsonLine line = JsonLine.parse(new String(json, UTF_8));
    if (line.get("version", Long.class) != VERSION) {
      throw new ProtocolException("its version is not " + VERSION);
    }
    MessageKey key =
        MessageKey.parse(line.get("terminal", String.class), line.get("id", String.class));
    byte[] data = line.bytes("data");
    if (!line.has("data") || data.length > BurstFormat.MAX_MESSAGE_BYTES) {
      throw new ProtocolException("no controller would write its data");
    }
    try {
      long receivedMs = Instant.parse(line.get("received", String.class)).toEpochMilli();
      return new WholeMessage(key.queue(), key.number(), 0, receivedMs, data);
    } catch (DateTimeException | ArithmeticException e) {
      throw new IOException("its time can't be read", e);
    }
  }

  public MessageKey key() {
    return new MessageKey(queue, number);
  }

  public String id() {
    return key().id();
  }

  /** Returns the JSON that stands for it in {@code messages.jsonl} and over MQTT. */
  public String json() {
    return new JsonLine()
        .with("version", VERSION)
        .with("terminal", queue.terminal())
        .with("id", id())
        .with("received", Instant.ofEpochMilli(receivedMs).toString())
        .withBytes("data", data)
        .toString();
  }
}
