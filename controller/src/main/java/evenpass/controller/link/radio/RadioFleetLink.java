package evenpass.controller.link.radio;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.driver.ModemCalls;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.FlightObserver;
import java.io.IOException;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.orekit.frames.Frame;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The link through the modem, which runs on the slot thread. */
public final class RadioFleetLink implements FleetLink, FlightObserver {
  private static final Logger LOG = LoggerFactory.getLogger(RadioFleetLink.class);

  private static final int MAX_WAITING_OUTCOMES = 4096;

  private final Scenario scenario;

  private final @Nullable KeyRing ring;
  private final Loop loop;
  private final Function<Beacon, byte[]> beaconWriter;

  private final Semaphore outcomePermits = new Semaphore(MAX_WAITING_OUTCOMES);
  private final WarningLog warnings;

  private Roster roster;
  private @Nullable FleetKeys knownKeys;

  // These are null until the link has been opened and connected.
  private @Nullable StatusHandler statuses;
  private @Nullable Downlink downlink;
  private @Nullable BeaconSender beacons;

  /** Makes the link of a scenario that has {@code control.link: radio}. */
  public RadioFleetLink(Scenario scenario, @Nullable KeyRing ring, Loop loop) {
    this(
        scenario,
        ring,
        loop,
        beacon ->
            BeaconFormat.write(
                beacon, scenario.beam(), ring == null ? null : ring.keys().beaconSigningKey()));
  }

  /** Makes one whose beacons are written and signed by the caller. */
  public RadioFleetLink(
      Scenario scenario, @Nullable KeyRing ring, Loop loop, Function<Beacon, byte[]> beaconWriter) {
    this.beaconWriter = beaconWriter;
    this.scenario = scenario;
    this.ring = ring;
    this.loop = loop;

    warnings = new WarningLog(LOG::warn, loop::steadyMs);
    knownKeys = ring == null ? null : ring.keys();
    roster = new Roster(scenario, ring, null);
  }

  @Override
  public void open(StatusHandler handler) {
    statuses = handler;
  }

  /** Opens the modem, whose bursts then pass through this link. Call it after {@link #open}. */
  public void connect(ControllerCore core, Receiver receiver, ModemCalls modem) throws IOException {
    Downlink.Output output =
        (startMs, packet) -> {
          core.count(StatusFigure.DOWNLINK_BYTES, packet.length);
          modem.call(told -> told.send(Instant.ofEpochMilli(startMs), packet));
        };
    downlink =
        new Downlink(loop, scenario.radioSchedule().orElseThrow(), this::answerFormat, output);
    BeaconSender sender = new BeaconSender(scenario, core, modem, downlink, beaconWriter);
    beacons = sender;
    BurstHandler handler =
        new BurstHandler(
            scenario, core, requireNonNull(statuses), () -> roster, sender::run, downlink);
    core.observe(this);
    receiver.useRadioLink(
        outcome ->
            post(
                () -> {
                  if (sender.takeOutcome(outcome)) {
                    handler.takeOpen(outcome);
                  }
                }));
    receiver.openWithPayloads((outcome, bytes) -> post(() -> handler.takeGranted(outcome, bytes)));
  }

  @Override
  public @Nullable KeyRing keys() {
    return ring;
  }

  @Override
  public boolean isSetAside(long slot) {
    return requireNonNull(beacons).isSetAside(slot);
  }

  @Override
  public void publish(ExtendedGrants grants) {
    Peer peer = roster.peer(grants.message().terminal());
    peer.add(grants, loop);
    requireNonNull(downlink).enqueue(peer);
  }

  @Override
  public void decided(Frame next) {
    BeaconSender sender = requireNonNull(beacons);
    noteNewKeys();
    if (!roster.isOf(next.scenario())) {
      roster = new Roster(next.scenario(), ring, roster);
      sender.reload(next.scenario());
    }
    sender.noteFrame(next);
  }

  @Override
  public void reported(Outcome outcome) {}

  /** The modem belongs to the controller, which closes it. */
  @Override
  public void close() {}

  @Override
  public String toString() {
    return "the radio link";
  }

  /**
   * A terminal that never sleeps waits to be granted, so one that gains a key is looked at anew.
   */
  private void noteNewKeys() {
    FleetKeys before = knownKeys;
    FleetKeys keys = ring == null ? null : ring.keys();
    knownKeys = keys;
    if (before != null && keys != null && !keys.equals(before)) {
      keys.holders().stream()
          .filter(id -> !Objects.equals(before.psks().get(id), keys.psks().get(id)))
          .forEach(requireNonNull(statuses)::dismiss);
    }
  }

  private Optional<AnswerFormat> answerFormat(String id) {
    return roster
        .identity(id)
        .map(
            terminal ->
                new AnswerFormat(
                    terminal,
                    scenario.satelliteNumber(),
                    requireNonNull(beacons).run(),
                    scenario.timing().slotMs()));
  }

  /** Hands an outcome to the slot thread from any other. In a flood, the excess is dropped. */
  private void post(Runnable outcome) {
    if (!outcomePermits.tryAcquire()) {
      warnings.warn("dropped an outcome", "the receiver reports more than can be handled");
      return;
    }
    loop.execute(
        () -> {
          outcomePermits.release();
          outcome.run();
        });
  }
}
