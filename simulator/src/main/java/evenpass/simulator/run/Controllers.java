package evenpass.simulator.run;

import evenpass.common.time.Loop;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.page.Monitor;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.runtime.ControllerRuntime;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.time.SatelliteLoop;
import evenpass.simulator.time.SimulationThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The controllers of a run: one, or one for each satellite of a constellation. They share the slot
 * thread, which calls all but {@link #open}. In simulated time a satellite's controller exists only
 * from just before it plans its first contact until just after its last.
 */
final class Controllers {
  /** What a controller is attached to. */
  record Attachments(
      BiFunction<Scenario, Loop, FleetLink> link, Receiver receiver, @Nullable Inbox inbox) {}

  private final Scenario scenario;
  private final RunContacts contacts;
  private final SatelliteField field;
  private final SimulationThreads threads;
  private final IntFunction<Attachments> attachments;
  private final @Nullable StateSampler states;
  private final Loop loop;
  private final int slotMs;
  private final NavigableMap<Integer, ControllerRuntime> running = new TreeMap<>();
  private final ControllerFindings findings;

  /** There are none unless it is a constellation. */
  private final List<SatelliteLoop> satellites = new ArrayList<>();

  /** A plan has no sampler, since its fleet has no states. */
  Controllers(
      RunSetup setup,
      SimulationThreads threads,
      @Nullable StateSampler states,
      IntFunction<Attachments> attachments) {
    scenario = setup.scenario();
    contacts = setup.contacts();
    field = setup.satellites();
    this.threads = threads;
    this.states = states;
    this.attachments = attachments;
    loop = threads.controller().slots();
    slotMs = scenario.timing().slotMs();
    findings = new ControllerFindings(scenario.terminals().size());
    for (int i = 0; i < contacts.controllers().size(); i++) {
      if (contacts.isConstellation()) {
        // It is closed after its last contact, and a timer that is suspended beyond that would keep
        // it in memory.
        satellites.add(
            new SatelliteLoop(
                loop,
                threads
                    .idleTimes(timeline(i), scenario.timing())
                    .headMap(timeline(i).endOfLastContact() * slotMs, false),
                field.killedMs(i)));
      }
      if (startMs(i) <= 0) {
        running.put(i, create(i));
      }
    }
  }

  void open() throws IOException {
    for (ControllerRuntime controller : running.values()) {
      if (threads.isSimulated()) {
        controller.openWithoutStatus();
      } else {
        controller.open();
      }
    }
  }

  /**
   * Returns a monitor for each controller. Call it before they are opened, and only in real time.
   */
  List<Monitor> monitors() {
    return running.values().stream().map(ControllerRuntime::monitor).toList();
  }

  /** Returns the terminals that are in touch with any controller, and ready. */
  IntPredicate present() {
    List<TerminalContext[]> fleets = cores().map(core -> core.fleet().terminals()).toList();
    return t -> fleets.stream().anyMatch(terminals -> terminals[t].presence().isPresent());
  }

  void prepareFirstPlans() {
    cores().forEach(ControllerCore::prepareFirstPlan);
  }

  boolean arePlanning() {
    return cores().anyMatch(core -> !core.catchUp().planner().isIdle());
  }

  /** Begins the run, whose slot 0 is this slot on the wire. */
  void begin(long wireSlot) {
    long beginMs = wireSlot * slotMs;
    satellites.forEach(satellite -> satellite.begin(beginMs));
    cores().forEach(core -> core.begin(wireSlot));
    if (!contacts.isConstellation()) {
      threads.jumpOverGaps(contacts.timeline(), scenario.timing(), beginMs);
      return;
    }
    LedgerBroker broker = new LedgerBroker(contacts, running, satellites, field, loop);
    broker.start();
    if (threads.isSimulated()) {
      IntStream.range(0, satellites.size()).forEach(i -> startAndStopInTime(i, wireSlot, broker));
    }
  }

  /** Tells whether the last slot is over. */
  boolean haveEnded() {
    return contacts.isConstellation()
        ? satellites.get(0).runMs() >= contacts.timeline().slots() * slotMs
        : running.firstEntry().getValue().core().ended().isDone();
  }

  /** Returns the findings. Call it once, when the run is over. */
  ControllerFindings finish() {
    cores().forEach(findings::add);
    return findings;
  }

  private Stream<ControllerCore> cores() {
    return running.values().stream().map(ControllerRuntime::core);
  }

  private void startAndStopInTime(int index, long wireSlot, LedgerBroker broker) {
    long beginsInMs = wireSlot * slotMs - loop.wallMs();
    if (startMs(index) > 0 && startMs(index) < Long.MAX_VALUE) {
      loop.after(
          beginsInMs + startMs(index),
          () -> {
            ControllerRuntime controller = create(index);
            running.put(index, controller);
            try {
              controller.openWithoutStatus();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            controller.core().begin(wireSlot);
            broker.handOver(index);
          });
    }
    long stopMs =
        timeline(index).endOfLastContact() * slotMs + SimulationThreads.Virtual.SETTLING_MS;
    loop.after(beginsInMs + stopMs, () -> stop(index, broker));
  }

  private void stop(int index, LedgerBroker broker) {
    ControllerRuntime controller = running.remove(index);
    if (controller != null) {
      broker.takeLastPages(index, controller);
      findings.add(controller.core());
      controller.close();
      if (states != null) {
        states.forget(index);
      }
    }
  }

  /**
   * Returns when a controller is first needed. One that will be cut off is needed from the start,
   * so that it has the merges from before that.
   */
  private long startMs(int index) {
    if (!contacts.isConstellation() || !threads.isSimulated() || field.cutOff().covers(index)) {
      return 0;
    }
    Contacts.Segment first = timeline(index).firstContact();
    long neededMs =
        first.firstSlot() * slotMs
            - PlannerSettings.DEFAULT.leadS() * 1000L
            - SimulationThreads.Virtual.SETTLING_MS;
    return first.isGap() || neededMs >= field.killedMs(index) ? Long.MAX_VALUE : neededMs;
  }

  private Timeline timeline(int index) {
    return contacts.controllers().get(index).timeline();
  }

  private ControllerRuntime create(int index) {
    Scenario flown = scenario.with(contacts.controllers().get(index).forecast());
    Attachments attached = attachments.apply(index);
    ControllerThreads own = threads.controller();
    FleetLink link =
        attached.link().apply(flown, contacts.isConstellation() ? satellites.get(index) : loop);
    if (contacts.isConstellation()) {
      SatelliteLoop satellite = satellites.get(index);
      // The radio link runs on the satellite's own loop, and so stops with it.
      link = link instanceof RadioFleetLink ? link : new FailingLink(link, satellite::isKilled);
      own =
          new ControllerThreads(
              satellite,
              own.background(),
              threads.satellitePlanner(timeline(index), slotMs, satellite::runMs),
              own.receiver(),
              own.inbox(),
              own.energy(),
              own.recording(),
              own.stop());
    }
    ControllerRuntime controller =
        new ControllerRuntime(
            flown, Schedulers.forScenario(flown), own, link, attached.receiver(), attached.inbox());
    controller.core().load(flown, timeline(index));
    if (states != null) {
      states.follow(index, controller.monitor());
    }
    return controller;
  }
}
