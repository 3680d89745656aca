package evenpass.controller.link.radio;

import static evenpass.controller.scenario.RadioSchedule.MODEM_LEAD_MS;
import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.driver.ModemCalls;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.FlightObserver;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.orekit.frames.Frame;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The link through the modem. It follows the frames, sends a beacon regularly during each contact,
 * and runs on the slot thread.
 */
public final class RadioFleetLink implements FleetLink, FlightObserver {
  private static final Logger LOG = LoggerFactory.getLogger(RadioFleetLink.class);

  /**
   * A beacon is made this long after its slot has begun, when the frame of that moment is known.
   */
  private static final int BEACON_DELAY_MS = 2;

  /** Terminals are held back while answers wait longer than this, or they would only ask again. */
  private static final double LONGEST_DELAY_MS = 500;

  private static final int MAX_WAITING_OUTCOMES = 4096;
  private static final int CLOCK_TOLERANCE_MS = 10;

  private final Scenario scenario;
  private final RadioSchedule schedule;
  private final @Nullable KeyRing ring;
  private final Loop loop;
  private final Function<Beacon, byte[]> beaconWriter;

  private final Downlink downlink;
  private final ClockStepDetector clockSteps;
  private final Semaphore outcomePermits = new Semaphore(MAX_WAITING_OUTCOMES);
  private final WarningLog warnings;

  private OpenSlotPolicy openSlots;
  private @Nullable FleetKeys knownKeys;
  private Roster roster;
  private BeaconBuilder beacons;
  private @Nullable StatusHandler statuses;
  private @Nullable ControllerCore core;
  private ModemCalls modem = new ModemCalls(null, Runnable::run);

  /** The last frame, unless it was in a gap. */
  private @Nullable Frame frame;

  private boolean isBeaconDue;
  private long firstWireSlot;
  private long run;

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

    schedule = scenario.radioSchedule().orElseThrow();
    openSlots = new OpenSlotPolicy(scenario, schedule);
    downlink = new Downlink(loop, schedule, this::answerFormat, this::transmit);
    clockSteps = new ClockStepDetector(loop, CLOCK_TOLERANCE_MS);
    warnings = new WarningLog(LOG::warn, loop::steadyMs);
    knownKeys = ring == null ? null : ring.keys();
    roster = new Roster(scenario, ring, null);
    beacons = new BeaconBuilder(scenario, schedule);
  }

  @Override
  public void open(StatusHandler handler) {
    statuses = handler;
  }

  /** Opens the modem, whose bursts then pass through this link. Call it after {@link #open}. */
  public void connect(ControllerCore core, Receiver receiver, ModemCalls calls) throws IOException {
    this.core = core;
    modem = calls;
    BurstHandler handler =
        new BurstHandler(
            scenario, core, requireNonNull(statuses), () -> roster, () -> run, downlink);
    core.observe(this);
    receiver.useRadioLink(outcome -> post(() -> takeOpen(outcome, handler)));
    receiver.openWithPayloads((outcome, bytes) -> post(() -> handler.takeGranted(outcome, bytes)));
  }

  @Override
  public @Nullable KeyRing keys() {
    return ring;
  }

  @Override
  public boolean isSetAside(long slot) {
    return openSlots.isSetAside(slot);
  }

  @Override
  public void publish(ExtendedGrants grants) {
    Peer peer = roster.peer(grants.message().terminal());
    peer.add(grants, loop);
    downlink.enqueue(peer);
  }

  @Override
  public void decided(Frame next) {
    beginRunIfDue();
    noteNewKeys();
    if (!roster.isOf(next.scenario())) {
      roster = new Roster(next.scenario(), ring, roster);
      beacons = new BeaconBuilder(next.scenario(), schedule);
    }
    firstWireSlot = next.firstWireSlot();
    frame = next.segments().get(0).isGap() ? null : next;
    if (frame == null) {
      noteLoad(1, 0);
    } else {
      Set<Long> granted =
          next.plans().stream()
              .map(plan -> plan.slot() - firstWireSlot)
              .collect(Collectors.toSet());
      openSlots.noteFrame(next.firstSlot(), next.endSlot(), granted);
      if (!isBeaconDue) {
        scheduleBeacon();
      }
    }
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
   * After a step of the clock, a slot's number means another time. So no slot is known to be free,
   * and no grant that waits may go out.
   */
  private void beginRunIfDue() {
    if (clockSteps.stepMs() != 0 || run == 0) {
      run = Math.max(run + 1, loop.wallMs() / 1000);
      frame = null;
      openSlots = new OpenSlotPolicy(scenario, schedule);
      downlink.clear();
    }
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

  private void scheduleBeacon() {
    int slotMs = scenario.timing().slotMs();
    long now = Math.floorDiv(loop.wallMs() - BEACON_DELAY_MS, slotMs) - firstWireSlot;
    long slot = (Math.floorDiv(now, schedule.periodSlots()) + 1) * schedule.periodSlots();
    long dueMs = (firstWireSlot + slot) * slotMs + BEACON_DELAY_MS;
    isBeaconDue = true;
    downlink.reserveForBeacon(dueMs + MODEM_LEAD_MS);
    loop.after(dueMs - loop.wallMs(), () -> sendBeacon(slot, dueMs));
  }

  /** A controller that has no frame for this moment, as after a step of its clock, sends none. */
  private void sendBeacon(long slot, long dueMs) {
    isBeaconDue = false;
    downlink.reserveForBeacon(Long.MAX_VALUE);
    beginRunIfDue();
    Frame last = frame;
    long startMs = downlink.nextStartMs();
    long lateMs = startMs - MODEM_LEAD_MS - dueMs;
    if (last == null || last.endSlot() <= slot || Math.abs(lateMs) > RadioSchedule.REACTION_MS) {
      return;
    }
    OpenSlotPolicy.Opening opening = openSlots.open(slot);
    List<Long> slots = opening.slots().stream().map(open -> firstWireSlot + open).toList();
    double spread = opening.spread() * Math.max(1, (double) downlink.delayMs() / LONGEST_DELAY_MS);
    noteLoad(spread, downlink.delayMs());
    count(StatusFigure.OPEN_SLOTS, slots.size());
    Beacon beacon = BeaconFormat.fitted(beacons.build(last, startMs, run, slots, spread));
    downlink.send(startMs, beaconWriter.apply(beacon));
    for (long open : beacon.open().slots()) {
      OpenSlot announced =
          new OpenSlot(open, Instant.ofEpochMilli(open * beacon.slotMs()), beacons.formats());
      modem.call(receiver -> receiver.expectOpen(announced));
    }
    scheduleBeacon();
  }

  private void takeOpen(OpenSlotOutcome outcome, BurstHandler handler) {
    if (openSlots.takeOutcome(
        outcome.slot() - firstWireSlot, outcome.bursts().size(), outcome.collided())) {
      count(StatusFigure.OPEN_SLOTS_REPORTED, 1);
      count(StatusFigure.OPEN_SLOTS_COLLIDED, outcome.collided() ? 1 : 0);
      handler.takeOpen(outcome);
    }
  }

  private void transmit(long startMs, byte[] packet) {
    count(StatusFigure.DOWNLINK_BYTES, packet.length);
    modem.call(receiver -> receiver.send(Instant.ofEpochMilli(startMs), packet));
  }

  private void noteLoad(double spread, long delayMs) {
    requireNonNull(core).note(StatusFigure.OPEN_SLOT_SPREAD, Math.rint(spread * 10) / 10);
    core.note(StatusFigure.DOWNLINK_DELAY_MS, delayMs);
  }

  private void count(StatusFigure counter, long more) {
    requireNonNull(core).count(counter, more);
  }

  private Optional<AnswerFormat> answerFormat(String id) {
    return roster
        .identity(id)
        .map(
            terminal ->
                new AnswerFormat(
                    terminal, scenario.satelliteNumber(), run, scenario.timing().slotMs()));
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
