package evenpass.common.message;

import evenpass.common.fields.FieldReader;
import evenpass.common.fields.FieldWriter;
import evenpass.common.fields.Range;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Encodes and decodes the messages. Any thread may call it.
 *
 * <p>Decoding takes either {@link Encoding}, up to 16 KiB, and ignores fields that a later release
 * has added. Bytes don't say which kind of message they are; their address does.
 */
public final class Codec {

  private static final int VERSION = 1;
  private static final int MAX_BYTES = 16_384;

  private Codec() {}

  /**
   * Encodes a terminal's grants. Caps are rounded down to thousandths of a decibel.
   *
   * @param message the grants
   * @param encoding the form to write
   * @return the payload of one CoAP or MQTT message
   */
  public static byte[] encode(GrantMessage message, Encoding encoding) {
    long sentSlot = message.sentMs() / message.slotMs();
    return start(encoding)
        .put("beam", message.beam())
        .put("terminal", message.terminal())
        .put("session", message.session())
        .put("sent_ms", message.sentMs())
        .put("slot_ms", message.slotMs())
        .put("guard_us", message.guardUs())
        .list("grants", message.grants(), (out, grant) -> writeGrant(out, grant, sentSlot))
        .bytes();
  }

  /**
   * Encodes a terminal's status. Its power limit is rounded down to thousandths of a decibel.
   *
   * @param status the status
   * @param encoding the form to write
   * @return the payload of one CoAP or MQTT message
   */
  public static byte[] encode(TerminalStatus status, Encoding encoding) {
    return start(encoding)
        .put("session", status.session())
        .put("sent_ms", status.sentMs())
        .put("interval_ms", status.intervalMs())
        .choice("state", status.state())
        .power("max_power_dbm", status.maxPowerDbm())
        .put("backlog_bits", status.backlogBits())
        .put("limited_bursts", status.limitedBursts())
        .put("late_grants", status.lateGrants())
        .put("dropped_grants", status.droppedGrants())
        .bytes();
  }

  /**
   * Encodes the reply to a terminal's status.
   *
   * @param reply the reply
   * @param encoding the form to write
   * @return the payload of one CoAP or MQTT message
   */
  public static byte[] encode(Reply reply, Encoding encoding) {
    return start(encoding)
        .put("beam", reply.beam())
        .put("session", reply.session())
        .put("echo_ms", reply.echoMs())
        .put("sent_ms", reply.sentMs())
        .choice("verdict", reply.verdict())
        .bytes();
  }

  /**
   * Encodes the controller's status.
   *
   * @param status the status, which can be decoded again only if its figures are finite
   * @param encoding the form to write
   * @return the payload of one CoAP or MQTT message
   */
  public static byte[] encode(ControllerStatus status, Encoding encoding) {
    Map<String, Object> figures = new LinkedHashMap<>();
    status.figures().forEach((name, value) -> figures.put(name, asLongIfWhole(value)));
    return start(encoding)
        .put("beam", status.beam())
        .put("sent_ms", status.sentMs())
        .put("scheduler", status.scheduler())
        .put("figures", figures)
        .put("flagged", status.flagged())
        .bytes();
  }

  /**
   * Decodes a terminal's grants.
   *
   * @param bytes one whole message
   * @return the grants, which have yet to be checked against the safety rules
   * @throws MalformedMessageException if the bytes are not such a message, of a known version and
   *     with its values in range
   */
  public static GrantMessage decodeGrants(byte[] bytes) throws MalformedMessageException {
    return decode(bytes, Codec::readGrants);
  }

  /**
   * Decodes a terminal's status, in which every field but the version may be left out.
   *
   * @param bytes one whole message
   * @return the status, with 0, null, {@code READY} or the default interval for what was left out
   * @throws MalformedMessageException if the bytes are not such a message, of a known version and
   *     with its values in range
   */
  public static TerminalStatus decodeTerminalStatus(byte[] bytes) throws MalformedMessageException {
    return decode(bytes, Codec::readTerminalStatus);
  }

  /**
   * Decodes the reply to a terminal's status.
   *
   * @param bytes one whole message
   * @return the reply
   * @throws MalformedMessageException if the bytes are not such a message, of a known version and
   *     with its values in range
   */
  public static Reply decodeReply(byte[] bytes) throws MalformedMessageException {
    return decode(bytes, Codec::readReply);
  }

  /**
   * Decodes the controller's status.
   *
   * @param bytes one whole message
   * @return the status
   * @throws MalformedMessageException if the bytes are not such a message, of a known version and
   *     with its values in range
   */
  public static ControllerStatus decodeControllerStatus(byte[] bytes)
      throws MalformedMessageException {
    return decode(bytes, Codec::readControllerStatus);
  }

  private static FieldWriter start(Encoding encoding) {
    return new FieldWriter(encoding == Encoding.CBOR).put("version", VERSION);
  }

  private static void writeGrant(FieldWriter out, Grant grant, long sentSlot) {
    out.relative("slot", grant.slot(), sentSlot)
        .power("cap_dbm", grant.capDbm())
        .put("payload_bits", grant.payloadBits())
        .put("sic_position", grant.sicPosition())
        .put("mode", grant.mode())
        .put("timing_advance_us", grant.timingAdvanceUs())
        .put("doppler_hz", grant.dopplerHz());
  }

  private static Object asLongIfWhole(Double value) {
    return value == Math.rint(value) && Math.abs(value) < 0x1p63
        ? (Object) value.longValue()
        : value;
  }

  private static <T> T decode(byte[] bytes, Function<FieldReader, T> body)
      throws MalformedMessageException {
    try {
      Range.check("the length in bytes", bytes.length, 1, MAX_BYTES);
      FieldReader in = FieldReader.of(bytes);
      int version = in.requiredInt("version");
      if (version != VERSION) {
        throw new MalformedMessageException("version " + version + " is unknown");
      }
      return body.apply(in);
    } catch (IllegalArgumentException e) {
      throw new MalformedMessageException(String.valueOf(e.getMessage()));
    }
  }

  private static GrantMessage readGrants(FieldReader in) {
    String beam = in.required("beam", String.class);
    String terminal = in.required("terminal", String.class);
    int session = in.requiredInt("session");
    long sentMs = in.requiredLong("sent_ms");
    int slotMs = in.requiredInt("slot_ms");
    int guardUs = in.requiredInt("guard_us");
    List<Grant> grants = new ArrayList<>();
    for (Object grant : in.required("grants", List.class)) {
      grants.add(readGrant(new FieldReader(grant), sentMs / Math.max(1, slotMs)));
    }
    return new GrantMessage(beam, terminal, session, sentMs, slotMs, guardUs, grants);
  }

  private static Grant readGrant(FieldReader in, long sentSlot) {
    return new Grant(
        in.relative("slot", sentSlot),
        in.requiredPower("cap_dbm"),
        in.requiredLong("payload_bits"),
        in.requiredInt("sic_position"),
        in.requiredInt("mode"),
        in.requiredInt("timing_advance_us"),
        in.requiredInt("doppler_hz"));
  }

  private static TerminalStatus readTerminalStatus(FieldReader in) {
    return new TerminalStatus(
        in.intOr("session", 0),
        in.longOr("sent_ms", 0),
        in.intOr("interval_ms", TerminalStatus.DEFAULT_INTERVAL_MS),
        in.choice("state", TerminalStatus.State.values()),
        in.optionalPower("max_power_dbm"),
        in.optional("backlog_bits", Long.class),
        in.longOr("limited_bursts", 0),
        in.longOr("late_grants", 0),
        in.longOr("dropped_grants", 0));
  }

  private static Reply readReply(FieldReader in) {
    return new Reply(
        in.required("beam", String.class),
        in.requiredInt("session"),
        in.requiredLong("echo_ms"),
        in.requiredLong("sent_ms"),
        in.choice("verdict", Reply.Verdict.values()));
  }

  private static ControllerStatus readControllerStatus(FieldReader in) {
    String beam = in.required("beam", String.class);
    long sentMs = in.requiredLong("sent_ms");
    String scheduler = in.required("scheduler", String.class);
    Map<?, ?> named = in.required("figures", Map.class);
    Map<String, Double> figures = new LinkedHashMap<>();
    for (Object key : named.keySet()) {
      String name = String.valueOf(key);
      double value = new FieldReader(named).required(name, Number.class).doubleValue();
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException("a figure must be finite, but is " + value);
      }
      figures.put(name, value);
    }
    List<?> ids = in.required("flagged", List.class);
    FieldReader idReader = new FieldReader(ids);
    List<String> flagged = new ArrayList<>();
    ids.forEach(id -> flagged.add(idReader.required("a flagged id", String.class)));
    return new ControllerStatus(beam, sentMs, scheduler, figures, flagged);
  }
}
