package evenpass.controller.link.radio;

import static evenpass.controller.scenario.RadioSchedule.MODEM_LEAD_MS;

import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.time.ClockStepDetector;
import evenpass.common.time.Loop;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.driver.ModemCalls;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.FlightObserver;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows the frames, and during each contact sends the beacons and announces their open slots. */
final class BeaconSender {
  /**
   * A beacon is made this long after its slot has begun, when the frame of that moment is known.
   */
  private static final int BEACON_DELAY_MS = 2;

  /** Terminals are held back while answers wait longer than this, or they would only ask again. */
  private static final double LONGEST_DELAY_MS = 500;

  private static final int CLOCK_TOLERANCE_MS = 10;

  private final ControllerCore core;
  private final Loop loop;
  private final ModemCalls modem;
  private final Downlink downlink;
  private final Function<Beacon, byte[]> writer;
  private final RadioSchedule schedule;
  private final ClockStepDetector clockSteps;

  private Scenario scenario;
  private BeaconBuilder builder;
  private OpenSlotPolicy openSlots;

  /** The last frame, unless it was in a gap. */
  private FlightObserver.@Nullable Frame frame;

  private boolean isBeaconDue;
  private long firstWireSlot;
  private long run;

  BeaconSender(
      Scenario scenario,
      ControllerCore core,
      ModemCalls modem,
      Downlink downlink,
      Function<Beacon, byte[]> writer) {
    this.scenario = scenario;
    this.core = core;
    this.modem = modem;
    this.downlink = downlink;
    this.writer = writer;
    loop = core.parts().loop();
    schedule = scenario.radioSchedule().orElseThrow();
    clockSteps = new ClockStepDetector(loop, CLOCK_TOLERANCE_MS);
    builder = new BeaconBuilder(scenario, schedule);
    openSlots = new OpenSlotPolicy(scenario, schedule);
  }

  /** Returns the {@link Beacon#run} that the beacons have now. */
  long run() {
    return run;
  }

  boolean isSetAside(long slot) {
    return openSlots.isSetAside(slot);
  }

  /** Takes up another roster. */
  void reload(Scenario next) {
    scenario = next;
    builder = new BeaconBuilder(next, schedule);
  }

  void noteFrame(FlightObserver.Frame next) {
    beginRunIfDue();
    firstWireSlot = next.firstWireSlot();
    frame = next.segments().get(0).isGap() ? null : next;
    if (frame == null) {
      noteLoad(1, 0);
      return;
    }
    Set<Long> granted =
        next.plans().stream().map(plan -> plan.slot() - firstWireSlot).collect(Collectors.toSet());
    openSlots.noteFrame(next.firstSlot(), next.endSlot(), granted);
    if (!isBeaconDue) {
      scheduleBeacon();
    }
  }

  /** Takes the outcome of a slot, and tells whether that was open and has had none before. */
  boolean takeOutcome(OpenSlotOutcome outcome) {
    boolean counts =
        openSlots.takeOutcome(
            outcome.slot() - firstWireSlot, outcome.bursts().size(), outcome.collided());
    if (counts) {
      core.count(StatusFigure.OPEN_SLOTS_REPORTED, 1);
      core.count(StatusFigure.OPEN_SLOTS_COLLIDED, outcome.collided() ? 1 : 0);
    }
    return counts;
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
    FlightObserver.Frame last = frame;
    long startMs = downlink.nextStartMs();
    long lateMs = startMs - MODEM_LEAD_MS - dueMs;
    if (last == null || last.endSlot() <= slot || Math.abs(lateMs) > RadioSchedule.REACTION_MS) {
      return;
    }
    OpenSlotPolicy.Opening opening = openSlots.open(slot);
    // Beyond the contact's end the run may be over, or nobody in view.
    long endSlot = last.segments().get(last.segments().size() - 1).endSlot();
    List<Long> slots =
        opening.slots().stream()
            .filter(open -> open < endSlot)
            .map(open -> firstWireSlot + open)
            .toList();
    double spread = opening.spread() * Math.max(1, (double) downlink.delayMs() / LONGEST_DELAY_MS);
    noteLoad(spread, downlink.delayMs());
    core.count(StatusFigure.OPEN_SLOTS, slots.size());
    Beacon beacon = BeaconFormat.fitted(builder.build(last, startMs, run, slots, spread));
    downlink.send(startMs, writer.apply(beacon));
    for (long open : beacon.open().slots()) {
      OpenSlot announced =
          new OpenSlot(open, Instant.ofEpochMilli(open * beacon.slotMs()), builder.formats());
      modem.call(receiver -> receiver.expectOpen(announced));
    }
    scheduleBeacon();
  }

  private void noteLoad(double spread, long delayMs) {
    core.note(StatusFigure.OPEN_SLOT_SPREAD, Math.rint(spread * 10) / 10);
    core.note(StatusFigure.DOWNLINK_DELAY_MS, delayMs);
  }
}
