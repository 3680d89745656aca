package evenpass.agent.driver;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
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
import org.jspecify.annotations.Nullable;

/** A radio that speaks the line protocol of docs/agent.md: one answer to each request, in turn. */
final class LineRadio implements Radio {
  private static final LineProtocol PROTOCOL = new LineProtocol("evenpass-radio", 2, 4096);
  private static final int ANSWER_MS = 500;
  private static final int WAKE_MS = 10_000;

  private final String id;
  private final Pipe.Opener device;
  private final int pipeLimitBytes;
  private @Nullable DeviceConnection connection;
  private boolean isInSync;
  private boolean sleeps;
  private long carrierHz;
  private int maxPayloadBytes;
  private OptionalDouble maxPowerDbm = OptionalDouble.empty();

  /** The limit is the largest payload that the pipe can pass on in time. */
  LineRadio(String id, Pipe.Opener device, int pipeLimitBytes) {
    this.pipeLimitBytes = pipeLimitBytes;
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
    if (sleeps) {
      ask(
          JsonLine.op("sleep")
              .with("until", until.toString())
              .with("until_us", ChronoUnit.MICROS.between(Instant.EPOCH, until)));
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
    try (DeviceConnection ending = connection) {
      connection = null;
    }
  }

  static JsonLine describe(Burst burst, long carrierHz, JsonLine line) {
    line.with("slot", burst.slot())
        .with("start", burst.start().toString())
        .with("start_us", ChronoUnit.MICROS.between(Instant.EPOCH, burst.start()))
        .with("duration_us", burst.duration().toNanos() / 1000)
        .with("power_dbm", burst.powerDbm())
        .with("payload_bits", burst.payloadBits())
        .with("mode", burst.mode())
        .with("doppler_hz", burst.dopplerHz());
    return carrierHz == 0 ? line : line.with("carrier_hz", carrierHz);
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
