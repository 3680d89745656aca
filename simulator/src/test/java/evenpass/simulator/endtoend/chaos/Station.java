package evenpass.simulator.endtoend.chaos;

import evenpass.common.message.Codec;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.ExtendedGrants;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.receiver.driver.ModemCalls;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.ControllerParts;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The satellite: a real controller on a host of its own, and a receiver that tells it the truth.
 */
final class Station implements FleetLink {
  /** No hold-off lasts longer, so from then on frames must come. */
  private static final int SETTLED_MS = 2 * Timing.HOLD_OFF_MS;

  private final World world;
  private final Host host;
  private final FaultyScheduler scheduler;
  private final Set<String> heardBelowCap = new HashSet<>();
  private final Map<Long, SlotPlan> plans = new HashMap<>();
  private final FallibleInbox inbox;
  private final RadioModem modem;
  private Scenario scenario;
  private KeyRing ring;

  private Host.ProgramLoop program;
  private ControllerCore core;
  private ControllerCore remembered;
  private long firstWireSlot;
  private double frames;

  Station(World world) {
    this.world = world;
    scenario = world.sabotage().scenario(world.scenario());
    host = new Host(world.time(), 0);
    inbox = new FallibleInbox(world);
    modem = new RadioModem(world, host);
    scheduler = new FaultyScheduler(world, Schedulers.forScenario(scenario));
  }

  Host host() {
    return host;
  }

  Timing timing() {
    return scenario.timing();
  }

  FaultyScheduler scheduler() {
    return scheduler;
  }

  FallibleInbox inbox() {
    return inbox;
  }

  RadioModem modem() {
    return modem;
  }

  double snrAtFullPower(String id, long wireSlot) {
    return world.visibility().snrAtFullPower(id, wireSlot, firstWireSlot);
  }

  /** Returns the terminals of which the controller has had no status, and so knows no session. */
  Set<String> unheardTerminals() {
    return contexts().stream()
        .filter(t -> t.agent().applied() == null)
        .map(TerminalContext::id)
        .collect(Collectors.toSet());
  }

  void useKeys(FleetKeys keys) {
    ring.replace(keys);
  }

  void start() {
    if (core != null) {
      return;
    }
    program = host.launch();
    world.sabotage().restart(inbox);
    if (world.hasMessages()) {
      world.ground().startForwarder(program);
    }
    ring = world.keys().map(KeyRing::new).orElse(null);
    RadioFleetLink radio =
        scenario.usesRadioLink() ? new RadioFleetLink(scenario, ring, program) : null;
    MessageIntake intake = new MessageIntake(inbox, radio == null ? ring : null, program, program);
    core =
        new ControllerCore(
            scenario,
            scheduler.forController(),
            new ControllerParts(
                program,
                world.sabotage().planning(scheduler, world.time()),
                program,
                radio == null ? this : radio,
                radio == null ? this::expect : modem::expect,
                intake));
    if (remembered != null) {
      core.restore(remembered.snapshot());
    }
    try {
      core.openLink();
      if (radio != null) {
        radio.connect(core, modem, new ModemCalls(modem, Runnable::run));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    core.keepPublishingStatus();
    long freeMs = program.wallMs() + world.sabotage().holdOffMs(scenario.timing());
    firstWireSlot = scenario.timing().slotAfter(freeMs);
    load();
    core.begin(firstWireSlot);
  }

  void crash(boolean keepsMemory, boolean reframes) {
    if (core != null) {
      remembered = keepsMemory ? core : null;
      scenario = reframes ? Setup.reframed(scenario, world.random()) : scenario;
      program.kill();
      close();
      core = null;
    }
  }

  void reload(List<Terminal> roster) {
    scenario = scenario.with(roster, scenario.forecast());
    whenRunning(this::load);
  }

  /** Runs a task as soon as the controller isn't paused, or never if it is down. */
  void whenRunning(Runnable task) {
    program.execute(task);
  }

  /** Returns the terminals' contexts in the controller that runs now. */
  List<TerminalContext> contexts() {
    return List.of(core.catchUp().fleet().terminals());
  }

  @Override
  public void open(StatusHandler handler) {
    world.network().open(handler);
  }

  @Override
  public void publish(ExtendedGrants extended) {
    GrantMessage message = extended.message();
    GrantMessage wire = asOnTheWire(message);
    for (Grant grant : wire.grants()) {
      double snr =
          snrAtFullPower(wire.terminal(), grant.slot())
              * Math.pow(10, (grant.capDbm() - Setup.FULL_POWER_DBM) / 10);
      long startMs = grant.slot() * wire.slotMs() - host.errorMs();
      Checker.IssuedGrant permit =
          new Checker.IssuedGrant(
              wire.terminal(), grant, startMs, snr, interference(wire, grant, snr));
      world.checker().granted(permit, scenario.timing().leadMs());

      program.after(startMs + wire.slotMs() - world.time().wallMs(), () -> report(permit));
    }
    world.network().publish(extended);
  }

  @Override
  public void publish(ControllerStatus status) {
    double before = frames;
    frames = status.figures().get(StatusFigure.FRAMES.key());
    if (frames == before && host.calmMs() > SETTLED_MS) {
      throw new Breach(Breach.Rule.NO_WAITING, "no frame went out for a second");
    }
  }

  @Override
  public void close() {
    world.network().close();
  }

  private void load() {
    Contacts contacts = world.visibility().contacts(scenario.terminals(), firstWireSlot);
    core.load(scenario, contacts);
  }

  private void expect(SlotPlan plan) {
    plans.put(plan.slot(), plan);
  }

  /**
   * A corrupted status can hide a device's limit. It then sends below its cap, and a closed loop
   * rightly learns to expect less of it.
   */
  private double interference(GrantMessage wire, Grant grant, double snrAtCap) {
    if (!heardBelowCap.contains(wire.terminal())) {
      return snrAtCap;
    }
    double expectedDb = plans.get(grant.slot()).bursts().get(grant.sicPosition() - 1).snrDb();
    return Math.min(snrAtCap, Math.pow(10, expectedDb / 10));
  }

  private void report(Checker.IssuedGrant permit) {
    Outcome outcome = outcome(permit);
    byte[] payload = world.checker().payload(permit);
    if (outcome.decoded() && payload.length > 0) {
      payload = world.air().carry(payload);
      outcome =
          new Outcome(outcome.slot(), outcome.terminal(), payload.length > 0, outcome.snrDb());
    }
    core.report(outcome, payload);
  }

  private Outcome outcome(Checker.IssuedGrant permit) {
    Grant grant = permit.grant();
    OptionalDouble powerDbm = world.checker().powerDbm(permit);
    OptionalDouble snrDb =
        powerDbm.stream()
            .map(dbm -> 10 * Math.log10(permit.snr()) + dbm - grant.capDbm())
            .findAny();
    boolean decoded = powerDbm.orElse(Double.NEGATIVE_INFINITY) >= grant.capDbm();
    if (powerDbm.isPresent() && !decoded && scenario.targetErrorRate().isPresent()) {
      heardBelowCap.add(permit.terminal());
    }
    return new Outcome(grant.slot(), permit.terminal(), decoded, snrDb);
  }

  private static GrantMessage asOnTheWire(GrantMessage message) {
    try {
      return Codec.decodeGrants(Codec.encode(message, Encoding.CBOR));
    } catch (MalformedMessageException e) {
      throw new AssertionError("the controller sent what no agent can read", e);
    }
  }
}
