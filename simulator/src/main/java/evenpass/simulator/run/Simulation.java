package evenpass.simulator.run;

import static evenpass.simulator.run.FirstSlotGate.POLL_MS;

import evenpass.common.radiolink.PacketKind;
import evenpass.common.time.Loop;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.page.PageServer;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.air.Air;
import evenpass.simulator.air.MessageSink;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.audit.Audit;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.fleet.LocalFleet;
import evenpass.simulator.fleet.SimulatedFleet;
import evenpass.simulator.result.DownlinkLog;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.shard.RemoteFleet;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.FleetLinks;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.RadioLinks;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs the real controllers against real agents. */
public final class Simulation {
  private final RunSetup setup;
  private final Transport transport;
  private final SimulationThreads threads;
  private final Loop slotLoop;
  private final FleetLinks links;
  private final DownlinkLog downlink;
  private final LongConsumer progress;
  private final FlownContacts flown;
  private final RunClock clock;
  private final StateSampler states;
  private final Controllers controllers;
  private final Uplinks uplinks;
  private final SimulatedFleet fleet;
  private final @Nullable MessageArrivals arrivals;
  private final CompletableFuture<Result> done = new CompletableFuture<>();

  private Simulation(
      RunSetup setup,
      Transport transport,
      SimulationThreads threads,
      FleetLinks links,
      NetworkSettings settings,
      LongConsumer progress)
      throws IOException {
    this.setup = setup;
    this.transport = transport;
    this.threads = threads;
    this.links = links;
    this.progress = progress;
    slotLoop = threads.controller().slots();
    flown = setup.contacts().flown();
    clock = new RunClock(threads.time(), setup.slotMs());
    uplinks = new Uplinks(setup, threads.fleetLoop(), clock);
    arrivals = setup.messages() == null ? null : new MessageArrivals(setup.messages());
    states = new StateSampler(setup);
    controllers = new Controllers(setup, threads, states, this::attachments);
    int[] all = IntStream.range(0, setup.terminals()).toArray();
    fleet =
        settings.shards() == 0
            ? new LocalFleet(setup, all, 0, threads, clock, links, uplinks::connectRadio)
            : new RemoteFleet(setup, settings, threads.fleetLoop(), clock, uplinks.connectRadio());
    downlink = new DownlinkLog(setup.scenario());
    uplinks.onPacket(this::broadcast);
    uplinks.onPacket(
        packet ->
            downlink.add(packet.controller(), packet.startMs() - clock.beginMs(), packet.bytes()));
  }

  /** Simulates a run to its end, and tells {@code progress} how many slots are done. */
  public static Result run(
      RunSetup setup, Transport transport, NetworkSettings settings, LongConsumer progress)
      throws IOException, InterruptedException {
    try (SimulationThreads threads =
            transport == Transport.VIRTUAL
                ? new SimulationThreads.Virtual()
                : new SimulationThreads.Real();
        FleetLinks links = FleetLinks.open(setup, transport, settings, threads.fleetLoop())) {
      Simulation simulation = new Simulation(setup, transport, threads, links, settings, progress);
      try (PageServer page =
          settings.page() == null
              ? null
              : new PageServer(settings.page(), simulation.controllers.monitors())) {
        return simulation.run();
      }
    }
  }

  /** Simulates a run in simulated time. */
  public static Result virtual(RunSetup setup) {
    try {
      return run(setup, Transport.VIRTUAL, NetworkSettings.PLAIN, slot -> {});
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException("simulated time has no sockets and never waits", e);
    }
  }

  private Controllers.Attachments attachments(int controller) {
    Air air = uplinks.air(controller);
    Inbox inbox =
        arrivals == null
            ? null
            : new MemoryInbox(new MessageSink(setup, arrivals, clock, air.receiver()));
    return new Controllers.Attachments(
        (own, loop) -> links.controllerLink(controller, own, loop), air, inbox);
  }

  private void broadcast(SentPacket packet) {
    if (PacketKind.of(packet.bytes()) != PacketKind.BEACON) {
      fleet.hear(packet);
    } else if (fleet.isListening() && links instanceof RadioLinks radio) {
      fleet.hear(
          new SentPacket(packet.controller(), packet.startMs(), radio.signed(packet.bytes())));
    }
  }

  private Result run() throws IOException, InterruptedException {
    FirstSlotGate gate = new FirstSlotGate(setup, links, controllers, slotLoop, this::begin);
    try {
      controllers.open();
      threads.fleetLoop().execute(() -> fleet.start(() -> slotLoop.execute(gate::awaitFleet)));
      return threads.runUntil(done);
    } finally {
      threads.close();
      fleet.close();
    }
  }

  private void begin() {
    Timing timing = setup.scenario().timing();
    long wireSlot = timing.slotAfter(slotLoop.wallMs() + timing.leadMs() + POLL_MS);
    clock.begin(wireSlot);
    threads.fleetLoop().execute(() -> fleet.begin(wireSlot));
    controllers.begin(wireSlot);
    watch();
  }

  private void watch() {
    progress.accept(Math.min(clock.currentSlot(), setup.timeline().slots()));
    if (controllers.haveEnded()) {
      threads.fleetLoop().execute(this::end);
    } else {
      states.sample(clock.currentSlot());
      slotLoop.after(POLL_MS, this::watch);
    }
  }

  private void end() {
    uplinks.close();
    fleet.collectActivities(
        activities -> {
          long lateGrants = fleet.lateGrants();
          DownlinkLoad.warnIfTooHigh(setup, activities);
          slotLoop.execute(() -> done.complete(result(lateGrants, activities)));
        });
  }

  private Result result(long lateGrants, List<TerminalActivity> activities) {
    ControllerFindings findings = controllers.finish();
    SimulationDetails details =
        new SimulationDetails(
            transport,
            setup.field().devices(),
            lateGrants,
            findings.skippedFrames(),
            findings.fallbackSlots(),
            uplinks.violations(),
            uplinks.examples(),
            uplinks.latency(),
            findings.diagnoses(),
            states.history(),
            setup.channel().gainErrorsDb(),
            activities,
            arrivals,
            downlink);
    return Audit.of(
        Result.of(setup.scenario(), flown, uplinks.records(), details, null),
        findings.missedLimits());
  }
}
