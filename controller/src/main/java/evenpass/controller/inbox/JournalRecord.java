package evenpass.controller.inbox;

import evenpass.common.burst.BurstFormat;
import evenpass.common.wire.Receipt;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;

/** One record of the inbox's journal. docs/messages.md has the layout. */
sealed interface JournalRecord {

  int MAX_BYTES = 2 * BurstFormat.MAX_MESSAGE_BYTES;

  /** A message that was stored. */
  record Stored(WholeMessage message) implements JournalRecord {}

  /** A reader has had every message before this offset in the journal. */
  record ReaderOffset(String reader, long offset) implements JournalRecord {}

  /** These were stored before the journal was last rewritten. */
  record EarlierNumbers(QueueId queue, Receipt.NumberRange range) implements JournalRecord {}

  default byte[] bytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    if (this instanceof Stored stored) {
      WholeMessage message = stored.message();
      out.writeByte('M');
      write(message.queue(), out);
      out.writeLong(message.number());
      out.writeLong(message.lowestNumber());
      out.writeLong(message.receivedMs());
      out.write(message.data());
    } else if (this instanceof ReaderOffset read) {
      out.writeByte('R');
      out.writeUTF(read.reader());
      out.writeLong(read.offset());
    } else if (this instanceof EarlierNumbers numbers) {
      out.writeByte('N');
      write(numbers.queue(), out);
      out.writeLong(numbers.range().first());
      out.writeLong(numbers.range().count());
    }
    return bytes.toByteArray();
  }

  static JournalRecord parse(byte[] body) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
    return switch (in.readByte()) {
      case 'M' ->
          new Stored(
              new WholeMessage(
                  readQueue(in), in.readLong(), in.readLong(), in.readLong(), in.readAllBytes()));
      case 'R' -> new ReaderOffset(in.readUTF(), in.readLong());
      case 'N' ->
          new EarlierNumbers(readQueue(in), new Receipt.NumberRange(in.readLong(), in.readLong()));
      default -> throw new IOException("it has a record of an unknown kind");
    };
  }

  private static void write(QueueId queue, DataOutputStream out) throws IOException {
    out.writeUTF(queue.terminal());
    out.writeLong(queue.id());
  }

  private static QueueId readQueue(DataInputStream in) throws IOException {
    return new QueueId(in.readUTF(), in.readLong());
  }
}
