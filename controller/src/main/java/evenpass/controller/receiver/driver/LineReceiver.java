package evenpass.controller.receiver.driver;

import evenpass.common.burst.BurstFormat;
import evenpass.common.device.DeviceConnection;
import evenpass.common.device.LineProtocol;
import evenpass.common.device.Pipe;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.fields.JsonLine;
import evenpass.common.time.Backoff;
import evenpass.common.time.Daemons;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.OpenSlotOutcome.DecodedBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A modem that speaks the line protocol of docs/controller.md, and is reopened when it fails. */
final class LineReceiver implements Receiver {
  private static final Logger LOG = LoggerFactory.getLogger(LineReceiver.class);

  /** A line has room for the largest payload in Base64. */
  private static final LineProtocol PROTOCOL =
      new LineProtocol("evenpass-modem", 3, 2 * BurstFormat.MAX_BURST_BYTES);

  /** After this long a quiet modem is asked whether it lives, and after as long again given up. */
  private static final int QUIET_MS = 1000;

  private static final int CLOSE_WAIT_MS = 2000;

  private final String id;
  private final Pipe.Opener device;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private @Nullable Thread listener;
  private volatile @Nullable DeviceConnection connection;

  /** Null unless the controller uses the radio link. */
  private volatile @Nullable Consumer<OpenSlotOutcome> openSlotOutcomes;

  private volatile boolean closed;
  private volatile Optional<String> problem = Optional.empty();

  LineReceiver(String id, Pipe.Opener device) {
    this.id = id;
    this.device = device;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public void open(Consumer<Outcome> outcomes) {
    openWithPayloads((outcome, payload) -> outcomes.accept(outcome));
  }

  @Override
  public synchronized void openWithPayloads(BiConsumer<Outcome, byte[]> outcomes) {
    listener = Daemons.start(PROTOCOL.name(), () -> stayConnected(outcomes));
  }

  @Override
  public void expect(SlotPlan plan) throws IOException {
    tell(
        JsonLine.op("expect")
            .with("slot", plan.slot())
            .withTime("start", plan.start())
            .with("bursts", plan.bursts().stream().map(LineReceiver::describe).toList()));
  }

  @Override
  public void useRadioLink(Consumer<OpenSlotOutcome> outcomes) {
    openSlotOutcomes = outcomes;
  }

  @Override
  public void expectOpen(OpenSlot slot) throws IOException {
    tell(
        JsonLine.op("expect_open")
            .with("slot", slot.slot())
            .withTime("start", slot.start())
            .with("formats", slot.formats().stream().map(LineReceiver::describe).toList()));
  }

  @Override
  public void send(Instant start, byte[] packet) throws IOException {
    tell(JsonLine.op("send").withTime("start", start).withBytes("data", packet));
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (listener != null) {
      listener.interrupt();
      try {
        listener.join(CLOSE_WAIT_MS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  Optional<String> problem() {
    return problem;
  }

  /** Lines wait only within one connection, so a restarted modem is told nothing that is stale. */
  private void tell(JsonLine line) throws IOException {
    DeviceConnection modem = connection;
    if (modem == null) {
      throw new IOException("the modem is not connected");
    }
    modem.tell(line);
  }

  private void stayConnected(BiConsumer<Outcome, byte[]> outcomes) {
    Backoff backoff = new Backoff();
    try {
      while (!closed) {
        listenUntilFailure(outcomes);
        if (!closed) {
          Thread.sleep(backoff.afterFault(TimeUnit.NANOSECONDS.toMillis(System.nanoTime())));
        }
      }
    } catch (InterruptedException e) {
      // Only closing interrupts this thread.
    }
  }

  private void listenUntilFailure(BiConsumer<Outcome, byte[]> outcomes) {
    try (DeviceConnection modem = DeviceConnection.open(device, PROTOCOL)) {
      Consumer<OpenSlotOutcome> openSlots = openSlotOutcomes;
      if (openSlots != null) {
        modem.requireVersion(3, "control.link: radio");
      }
      connection = modem;
      problem = Optional.empty();
      while (!closed) {
        JsonLine line = next(modem);
        if (line.has("seq")) {
          modem.accept(line);
        } else if (openSlots != null && line.has("open_slot")) {
          openSlots.accept(openSlotOutcome(line));
        } else {
          outcomes.accept(outcome(line), modem.version() < 2 ? new byte[0] : line.bytes("data"));
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      if (!closed) {
        problem = Optional.of("The modem has failed, and the log says how.");
        warnings.warn("the modem failed", Text.quote(id) + ": " + Text.reason(e));
      }
    } catch (RuntimeException | Error e) {
      // Left to escape, it would end this thread, and the modem would never be opened again.
      warnings.warnWithTrace("a fault while listening to the modem", e);
    } finally {
      connection = null;
    }
  }

  private static JsonLine next(DeviceConnection modem) throws IOException {
    Optional<JsonLine> line = modem.receive(QUIET_MS);
    if (line.isEmpty()) {
      modem.request(JsonLine.op("status"));
      line = modem.receive(QUIET_MS);
    }
    return line.orElseThrow(() -> new IOException("it gave no answer in " + QUIET_MS + " ms"));
  }

  private static JsonLine describe(SlotPlan.Entry burst) {
    return new JsonLine()
        .with("terminal", burst.terminal())
        .with("payload_bits", burst.payloadBits())
        .with("mode", burst.mode())
        .with("snr_db", burst.snrDb())
        .with("cap_dbm", burst.capDbm())
        .with("backoff_db", burst.backoffDb());
  }

  private static JsonLine describe(OpenSlot.Format format) {
    return new JsonLine().with("payload_bits", format.payloadBits()).with("mode", format.mode());
  }

  private static OpenSlotOutcome openSlotOutcome(JsonLine line) throws IOException {
    List<DecodedBurst> bursts = new ArrayList<>();
    for (JsonLine burst : line.objects("bursts")) {
      bursts.add(
          new DecodedBurst(burst.get("snr_db", Number.class).doubleValue(), burst.bytes("data")));
    }
    return new OpenSlotOutcome(
        line.get("open_slot", Long.class), bursts, line.get("collided", Boolean.class));
  }

  private static Outcome outcome(JsonLine line) throws IOException {
    return new Outcome(
        line.get("slot", Long.class),
        line.get("terminal", String.class),
        line.get("decoded", Boolean.class),
        line.find("snr_db", Number.class)
            .map(db -> OptionalDouble.of(db.doubleValue()))
            .orElseGet(OptionalDouble::empty));
  }
}
