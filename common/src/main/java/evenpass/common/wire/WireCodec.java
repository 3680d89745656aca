package evenpass.common.wire;

import evenpass.common.budget.Licence;
import evenpass.common.fields.FieldReader;
import evenpass.common.fields.FieldWriter;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes and decodes the messages with all their fields. {@link Codec} handles the fields of the
 * exported records, which never change, and this class those that were added after them.
 *
 * <p>A new field goes at the end of its message, and is left out when it has its default. The first
 * agents and controllers ignore the added fields whatever they hold, and a peer may rely on that.
 * So an added field that is malformed counts as missing.
 */
public final class WireCodec {
  // How many fields Codec writes in each message, with the version.
  private static final int GRANTS_FIELDS = 8;
  private static final int STATUS_FIELDS = 10;
  private static final int REPLY_FIELDS = 6;

  private WireCodec() {}

  public static byte[] encode(ExtendedStatus status, Encoding encoding) {
    return FieldWriter.append(
        Codec.encode(status.status(), encoding),
        out ->
            out.optionalObject("queue", status.queue(), WireCodec::writeQueue)
                .optionalChoice("sleep", status.sleep())
                .optionalNumber("clock_undecided", status.isClockUndecided() ? 1 : 0)
                .optional("airtime_left_ms", status.airtimeLeftMs()));
  }

  public static ExtendedStatus decodeTerminalStatus(byte[] bytes) throws MalformedMessageException {
    TerminalStatus status = Codec.decodeTerminalStatus(bytes);
    FieldReader in = FieldReader.after(STATUS_FIELDS, bytes);
    return new ExtendedStatus(
        status,
        in.lenientObject("queue", WireCodec::readQueue),
        lenient(() -> in.choice("sleep", Sleep.values()), Sleep.NEVER),
        readCount(in, "clock_undecided") == 1,
        readAirtime(in));
  }

  public static byte[] encode(ExtendedReply reply, Encoding encoding) {
    return FieldWriter.append(
        Codec.encode(reply.reply(), encoding),
        out -> {
          out.optionalObject("receipt", reply.receipt(), WireCodec::writeReceipt);
          writeAppointments(out, reply.appointments(), reply.reply().sentMs())
              .optionalNumber("satellite", reply.satellite())
              .optionalChoice("obstacle", reply.obstacle())
              .optionalNumber("uplink_bps", reply.rates().uplinkBps())
              .optionalNumber("downlink_bps", reply.rates().downlinkBps());
        });
  }

  public static ExtendedReply decodeReply(byte[] bytes) throws MalformedMessageException {
    Reply reply = Codec.decodeReply(bytes);
    FieldReader in = FieldReader.after(REPLY_FIELDS, bytes);
    return new ExtendedReply(
        reply,
        in.lenientObject("receipt", WireCodec::readReceipt),
        lenient(() -> readAppointments(in, reply.sentMs()), List.of()),
        Math.max(0, lenient(() -> in.intOr("satellite", 0), 0)),
        lenient(() -> in.choice("obstacle", Obstacle.values()), Obstacle.NONE),
        new ControlRates(readCount(in, "uplink_bps"), readCount(in, "downlink_bps")));
  }

  public static byte[] encode(ExtendedGrants grants, Encoding encoding) {
    return FieldWriter.append(
        Codec.encode(grants.message(), encoding),
        out ->
            out.optionalObject("receipt", grants.receipt(), WireCodec::writeReceipt)
                .optionalNumber("carrier_hz", grants.carrierHz()));
  }

  public static ExtendedGrants decodeGrants(byte[] bytes) throws MalformedMessageException {
    GrantMessage message = Codec.decodeGrants(bytes);
    FieldReader in = FieldReader.after(GRANTS_FIELDS, bytes);
    return new ExtendedGrants(
        message, in.lenientObject("receipt", WireCodec::readReceipt), readCount(in, "carrier_hz"));
  }

  /** CBOR has each time as the difference from the one before, which takes half the bytes. */
  static FieldWriter writeAppointments(FieldWriter out, List<Appointment> all, long sentMs) {
    if (all.isEmpty()) {
      return out.optional("appointments", null);
    }
    return out.list(
        "appointments",
        IntStream.range(0, all.size()).boxed().toList(),
        (times, i) -> {
          Appointment next = all.get(i);
          times
              .relative("from_s", next.fromS(), i == 0 ? sentMs / 1000 : all.get(i - 1).untilS())
              .relative("wake_s", next.wakeS(), next.fromS())
              .relative("until_s", next.untilS(), next.wakeS())
              .optionalNumber("satellite", next.satellite())
              .optionalNumber("carrier_hz", next.carrierHz());
        });
  }

  static List<Appointment> readAppointments(FieldReader in, long sentMs) {
    List<Appointment> appointments = new ArrayList<>();
    long untilS = sentMs / 1000;
    for (FieldReader times : in.list("appointments", Function.identity())) {
      long fromS = times.relative("from_s", untilS);
      long wakeS = times.relative("wake_s", fromS);
      untilS = times.relative("until_s", wakeS);
      int satellite = lenient(() -> times.intOr("satellite", 0), 0);
      appointments.add(
          new Appointment(fromS, wakeS, untilS, satellite, readCount(times, "carrier_hz")));
    }
    return appointments;
  }

  private static void writeQueue(FieldWriter out, QueueStatus queue) {
    out.put("id", queue.id())
        .put("lowest_number", queue.lowestNumber())
        .put("overhead_bits", queue.overheadBits())
        .put("urgent_bits", queue.urgentBits())
        .optional("expires_in_s", queue.expiresInS())
        .optionalNumber("checksum", queue.hasChecksum() ? 1 : 0);
  }

  private static QueueStatus readQueue(FieldReader in) {
    return new QueueStatus(
        in.requiredLong("id"),
        in.requiredLong("lowest_number"),
        in.requiredInt("overhead_bits"),
        in.longOr("urgent_bits", 0),
        in.optional("expires_in_s", Long.class),
        readCount(in, "checksum") == 1);
  }

  private static void writeReceipt(FieldWriter out, Receipt receipt) {
    out.put("through_slot", receipt.throughSlot())
        .list("stored", receipt.stored(), WireCodec::writeRange)
        .list("parts", receipt.parts(), WireCodec::writePart);
  }

  private static Receipt readReceipt(FieldReader in) {
    return new Receipt(
        in.requiredLong("through_slot"),
        in.list("stored", WireCodec::readRange),
        in.list("parts", WireCodec::readPart));
  }

  private static void writeRange(FieldWriter out, Receipt.NumberRange range) {
    out.put("first", range.first()).put("count", range.count());
  }

  private static Receipt.NumberRange readRange(FieldReader in) {
    return new Receipt.NumberRange(in.requiredLong("first"), in.requiredLong("count"));
  }

  private static void writePart(FieldWriter out, Receipt.Part part) {
    out.put("number", part.number()).put("offset", part.offset()).put("length", part.length());
  }

  private static Receipt.Part readPart(FieldReader in) {
    return new Receipt.Part(
        in.requiredLong("number"), in.requiredInt("offset"), in.requiredInt("length"));
  }

  private static @Nullable Long readAirtime(FieldReader in) {
    long leftMs = lenient(() -> in.longOr("airtime_left_ms", -1), -1L);
    return leftMs < 0 || leftMs > Licence.WINDOW_MS ? null : leftMs;
  }

  private static long readCount(FieldReader in, String name) {
    return Math.max(0, lenient(() -> in.longOr(name, 0), 0L));
  }

  private static <T> T lenient(Supplier<T> field, T ifMalformed) {
    try {
      return field.get();
    } catch (IllegalArgumentException malformed) {
      return ifMalformed;
    }
  }
}
