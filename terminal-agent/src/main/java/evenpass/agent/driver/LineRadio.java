package evenpass.agent.driver;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.burst.BurstFormat;
import evenpass.common.device.DeviceConnection;
import evenpass.common.device.LineProtocol;
import evenpass.common.device.Pipe;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.net.ProtocolException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A radio that speaks the line protocol of docs/agent.md: one answer to each request, in turn, and
 * packets at any time.
 */
final class LineRadio implements Radio {
  private static final LineProtocol PROTOCOL = new LineProtocol("evenpass-radio", 3, 4096);
  private static final int ANSWER_MS = 500;
  private static final int WAKE_MS = 10_000;
  private static final int MAX_PACKET_BYTES = 2048;

  /** This limits a payload to 0.2 s in Base64, which leaves time for the rest of its line. */
  private static final int BAUD_PER_PAYLOAD_BYTE = 66;

  /** At this rate a beacon's line takes 20 ms, and so does the shortest request to arm a burst. */
  private static final int MIN_LISTENING_BAUD = 115_200;

  private final String id;
  private final Pipe.Opener device;
  private final int baud;
  private @Nullable DeviceConnection connection;
  private volatile @Nullable Consumer<ReceivedPacket> packets;
  private boolean isInSync;
  private boolean sleeps;
  private long carrierHz;
  private int maxPayloadBytes;
  private OptionalDouble maxPowerDbm = OptionalDouble.empty();

  /** Makes a radio behind a pipe that takes no time. */
  LineRadio(String id, Pipe.Opener device) {
    this(id, device, Integer.MAX_VALUE);
  }

  LineRadio(String id, Pipe.Opener device, int baud) {
    this.baud = baud;
    this.id = id;
    this.device = device;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public void open() throws IOException {
    connection = DeviceConnection.open(device, PROTOCOL);
    isInSync = true;
    maxPowerDbm = OptionalDouble.empty();
    readLimit(connection.openAnswer());
    sleeps = connection.openAnswer().find("sleeps", Boolean.class).orElse(false);
    long ownLimit =
        connection.openAnswer().find("max_payload_bytes", Long.class).orElse(Long.MAX_VALUE);
    int pipeLimitBytes = Math.min(baud / BAUD_PER_PAYLOAD_BYTE, BurstFormat.MAX_BURST_BYTES);
    maxPayloadBytes =
        connection.version() < 2 ? 0 : (int) Math.max(0, Math.min(ownLimit, pipeLimitBytes));
  }

  @Override
  public void arm(Burst burst) throws IOException {
    ask(describe(burst, carrierHz, JsonLine.op("arm")));
  }

  @Override
  public void arm(Burst burst, byte[] payload) throws IOException {
    ask(describe(burst, carrierHz, JsonLine.op("arm")).withBytes("data", payload));
  }

  @Override
  public void tune(long hz) {
    carrierHz = hz;
  }

  @Override
  public void listen(long hz, Consumer<ReceivedPacket> packets) throws IOException {
    connected().requireVersion(3, "--link radio");
    if (baud < MIN_LISTENING_BAUD) {
      throw new IOException(
          "at %s baud packets and bursts would come too late; --link radio needs %s or more"
              .formatted(baud, MIN_LISTENING_BAUD));
    }
    this.packets = packets;
    connected().onUnaskedLine(this::handOver);
    JsonLine request = JsonLine.op("listen");
    ask(hz == 0 ? request : request.with("carrier_hz", hz));
  }

  @Override
  public int maxPayloadBytes() {
    return maxPayloadBytes;
  }

  @Override
  public void disarm() throws IOException {
    if (isInSync) {
      ask(JsonLine.op("disarm"));
    } else {
      // Its answers no longer match our requests, but it may still obey this one.
      connected().request(JsonLine.op("disarm"));
    }
  }

  @Override
  public OptionalLong backlogBits() throws IOException {
    Optional<Long> bits = ask(JsonLine.op("status")).find("backlog_bits", Long.class);
    if (bits.orElse(0L) < 0) {
      throw new ProtocolException("backlog_bits must be 0 or more, but is " + bits.get());
    }
    return bits.map(OptionalLong::of).orElseGet(OptionalLong::empty);
  }

  @Override
  public OptionalDouble maxPowerDbm() {
    return maxPowerDbm;
  }

  @Override
  public void sleep(Instant until) throws IOException {
    packets = null;
    if (sleeps) {
      ask(JsonLine.op("sleep").withTime("until", until));
    }
  }

  @Override
  public void wake() throws IOException {
    if (sleeps) {
      ask(JsonLine.op("wake"), WAKE_MS);
    }
  }

  @Override
  public void close() throws IOException {
    packets = null;
    try (DeviceConnection ending = connection) {
      connection = null;
    }
  }

  static JsonLine describe(Burst burst, long carrierHz, JsonLine line) {
    line.with("slot", burst.slot())
        .withTime("start", burst.start())
        .with("duration_us", burst.duration().toNanos() / 1000)
        .with("power_dbm", burst.powerDbm())
        .with("payload_bits", burst.payloadBits())
        .with("mode", burst.mode())
        .with("doppler_hz", burst.dopplerHz());
    return carrierHz == 0 ? line : line.with("carrier_hz", carrierHz);
  }

  static ReceivedPacket packet(JsonLine line) throws ProtocolException {
    Instant start = Instant.EPOCH.plus(line.get("start_us", Long.class), ChronoUnit.MICROS);
    byte[] bytes = line.bytes("data");
    if (bytes.length == 0 || bytes.length > MAX_PACKET_BYTES) {
      throw new ProtocolException(
          "a packet's data must have 1 to %s bytes, but has %s"
              .formatted(MAX_PACKET_BYTES, bytes.length));
    }
    return new ReceivedPacket(start, bytes);
  }

  private void handOver(JsonLine line) throws ProtocolException {
    ReceivedPacket packet = packet(line);
    Consumer<ReceivedPacket> listener = packets;
    if (listener != null) {
      listener.accept(packet);
    }
  }

  private JsonLine ask(JsonLine request) throws IOException {
    return ask(request, ANSWER_MS);
  }

  private JsonLine ask(JsonLine request, int waitMs) throws IOException {
    DeviceConnection radio = connected();
    isInSync = false;
    radio.request(request);
    JsonLine answer =
        radio
            .receive(waitMs)
            .orElseThrow(() -> new IOException("it gave no answer in " + waitMs + " ms"));
    radio.checkSeq(answer);
    isInSync = true;
    readLimit(answer);
    return radio.accept(answer);
  }

  /** Any answer may state the limit, which holds until another does. */
  private void readLimit(JsonLine answer) throws ProtocolException {
    answer
        .find("max_power_dbm", Number.class)
        .ifPresent(dbm -> maxPowerDbm = OptionalDouble.of(dbm.doubleValue()));
  }

  private DeviceConnection connected() throws IOException {
    if (connection == null) {
      throw new IOException("it is not open");
    }
    return connection;
  }
}
