package evenpass.simulator.endtoend.chaos;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.agent.session.AgentSettings;
import evenpass.simulator.time.RunClock;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A terminal's one radio. It is deaf while it sends, and its clock is its host's or one of its own.
 * When it fails it hears nothing and takes no orders, but still sends what it was armed with.
 */
final class FallibleTransceiver extends FallibleRadio {
  /** An agent takes half a second to notice a step, and then ignores packets for a while. */
  private static final int UNSURE_AFTER_STEP_MS = 2000;

  private final World world;
  private final Device device;
  private final Host clock;
  private final ReplayLimits replays = new ReplayLimits();

  private Consumer<ReceivedPacket> packets;
  private long deafUntilMs;
  private boolean hasArmed;

  /** When the agent was last handed a true beacon. */
  private long beaconMs;

  FallibleTransceiver(World world, Device device, AgentSettings settings) {
    super(world, device.host(), settings);
    this.world = world;
    this.device = device;
    clock = world.random().chance(0.3) ? device.host() : Host.unset(world.time(), world.random());
    world.station().modem().addListener(this);
  }

  /** Forgets the agent, which has ended. */
  void detach() {
    packets = null;
    beaconMs = 0;
    hasArmed = false;
    replays.forget();
  }

  /** Takes a packet that the modem is about to send. */
  void expect(RadioModem.DownlinkPacket packet) {
    long sentMs = packet.startMs() + world.station().host().errorMs();
    if (packets == null || !world.visibility().isInView(device.id(), sentMs)) {
      return;
    }
    long startUs = packet.startMs() * 1000 + world.visibility().delayUs(device.id(), sentMs);
    long endMs = (startUs + 8_000_000L * packet.bytes().length / world.downlinkBps() + 999) / 1000;
    world
        .time()
        .after(
            endMs - world.time().wallMs(),
            () -> {
              if (deafUntilMs * 1000 <= startUs && packets != null) {
                device
                    .down()
                    .carry(packet.bytes(), any -> false, got -> hear(packet, got, startUs, endMs));
              }
            });
  }

  @Override
  public void listen(long carrierHz, Consumer<ReceivedPacket> listener) throws IOException {
    answer();
    packets = listener;
  }

  @Override
  public void sleep(Instant until) throws IOException {
    answer();
    packets = null;
  }

  @Override
  public void close() {
    packets = null;
  }

  /** It leaves out a burst whose time has passed, as the radio's contract says. */
  @Override
  public void arm(Burst burst, byte[] payload) throws IOException {
    answer();
    if (!hasArmed && device.host().hasStepped()) {
      world.radioChecker().forgetAirtime(device);
    }
    hasArmed = true;
    long nowMs = world.time().wallMs();
    long startUs = RunClock.toUs(burst.start()) - clock.errorUs();
    int slotMs = world.scenario().timing().slotMs();
    long arrivalUs =
        startUs + world.visibility().delayUs(device.id(), burst.slot() * slotMs + slotMs / 2);
    RadioChecker.RadioEmission emission =
        new RadioChecker.RadioEmission(device, burst, payload.length, nowMs - beaconMs, arrivalUs);
    if (startUs >= nowMs * 1000) {
      unlessDisarmed(
          startUs / 1000 - nowMs,
          () -> {
            world.radioChecker().sent(emission);
            deafUntilMs = startUs / 1000 + burst.duration().toMillis();
            world.time().after(slotMs / 2, () -> send(burst, payload));
          });
    }
  }

  private void send(Burst burst, byte[] payload) {
    byte[] sent = world.hasMessages() ? world.air().carry(payload) : payload;
    if (sent.length > 0) {
      RadioModem modem = world.station().modem();
      device
          .up()
          .carry(sent, any -> false, got -> modem.arrive(device.id(), burst.powerDbm(), got));
    }
  }

  /** The packet was due at {@code endMs}. If it is later now, the air has held or replayed it. */
  private void hear(RadioModem.DownlinkPacket packet, byte[] bytes, long startUs, long endMs) {
    long lateMs = world.time().wallMs() - endMs;
    long stampUs = startUs + lateMs * 1000 + clock.errorUs();
    Consumer<ReceivedPacket> listener = packets;
    if (listener == null || hasFailed()) {
      return;
    }
    device.whenRunning(
        () -> {
          if (packet.beacon() != null && Arrays.equals(bytes, packet.bytes())) {
            if (lateMs == 0 && device.host().hasSteppedWithin(UNSURE_AFTER_STEP_MS)) {
              beaconMs = world.time().wallMs();
              replays.noteBeaconThatMayBeIgnored(packet);
            } else if (lateMs == 0 && replays.looksRecorded(packet)) {
              world.tell(device.id() + " is restarted, or it would doubt for six hours");
              device.stop(false);
              device.start();
              return;
            } else if (lateMs == 0) {
              beaconMs = world.time().wallMs();
              replays.noteTrueBeacon(packet, beaconMs - endMs, device.mayHaveSteppedAsleep());
            } else if (!replays.canBeTold(packet, lateMs, device.mayHaveSteppedAsleep())
                && world.sabotage() != Sabotage.AIR_REPLAYS_TO_A_NEW_AGENT) {
              return;
            }
          }
          listener.accept(
              new ReceivedPacket(Instant.EPOCH.plus(stampUs, ChronoUnit.MICROS), bytes));
        });
  }
}
