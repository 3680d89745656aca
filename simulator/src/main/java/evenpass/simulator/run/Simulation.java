package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;

import evenpass.common.time.Loop;
import evenpass.controller.page.PageServer;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.Air;
import evenpass.simulator.air.MessageSink;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.audit.Audit;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.fleet.Fleet;
import evenpass.simulator.fleet.LocalFleet;
import evenpass.simulator.result.MessageArrivals;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.shard.RemoteFleet;
import evenpass.simulator.shard.RunAnnouncement;
import evenpass.simulator.shard.Shard;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.Network;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Networks;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the real controllers against real agents. The first slot waits until the fleet is in touch
 * and the first plan is ready, so that with no faults the result is that of {@link Planning}.
 */
public final class Simulation {
  private static final Logger LOG = LoggerFactory.getLogger(Simulation.class);
  private static final int POLL_MS = 50;

  /** How long to go on waiting for the rest of the fleet after the last agent got in touch. */
  private static final int PATIENCE_MS = 10_000;

  private static final int FIRST_PLAN_PATIENCE_MS = 60_000;

  private final Scenario scenario;
  private final RunContacts contacts;
  private final Timeline timeline;
  private final Transport transport;
  private final SimulationThreads threads;
  private final LongConsumer progress;
  private final Field field;
  private final RunClock clock;
  private final Network network;
  private final StateSampler states;
  private final Controllers controllers;
  private final Uplinks uplinks;
  private final Fleet fleet;
  private final @Nullable MessageArrivals arrivals;
  private final CompletableFuture<Result> done = new CompletableFuture<>();

  private Simulation(
      Scenario scenario,
      RunContacts contacts,
      @Nullable MessageSchedule messages,
      Transport transport,
      SimulationThreads threads,
      Network network,
      NetworkSettings settings,
      LongConsumer progress)
      throws IOException {
    this.scenario = scenario;
    this.contacts = contacts;
    timeline = contacts.timeline();
    this.network = network;
    this.transport = transport;
    this.threads = threads;
    this.progress = progress;
    field = Field.of(scenario);
    clock = new RunClock(threads.time(), scenario.timing().slotMs());
    Loop loop = threads.fleetLoop();
    SatelliteField satellites = SatelliteField.of(scenario, contacts);
    uplinks = new Uplinks(scenario, contacts, satellites, loop, clock);
    arrivals = messages == null ? null : new MessageArrivals(messages);
    states =
        new StateSampler(
            contacts, satellites, scenario.terminals().size(), scenario.timing().slotMs());
    controllers =
        new Controllers(scenario, contacts, satellites, threads, states, this::attachments);
    fleet =
        settings.shards() == 0
            ? new LocalFleet(
                scenario,
                contacts,
                messages,
                new LocalFleet.Membership(Shard.WHOLE.terminals(scenario), 0),
                threads,
                clock,
                network,
                uplinks::connectRadio)
            : new RemoteFleet(
                scenario,
                RunAnnouncement.of(scenario, timeline, settings.shards()),
                requireNonNull(settings.broker()),
                loop,
                clock,
                uplinks.connectRadio());
  }

  /**
   * Runs a scenario to its end.
   *
   * @param progress is told how many slots are done
   */
  public static Result run(
      Scenario scenario,
      RunContacts contacts,
      Transport transport,
      NetworkSettings settings,
      LongConsumer progress)
      throws IOException, InterruptedException {
    return run(
        scenario,
        contacts,
        MessageSchedule.of(scenario, contacts.timeline()).orElse(null),
        transport,
        settings,
        progress);
  }

  private static Result run(
      Scenario scenario,
      RunContacts contacts,
      @Nullable MessageSchedule messages,
      Transport transport,
      NetworkSettings settings,
      LongConsumer progress)
      throws IOException, InterruptedException {
    try (SimulationThreads threads =
            transport == Transport.VIRTUAL
                ? new SimulationThreads.Virtual()
                : new SimulationThreads.Real();
        Network network =
            Networks.open(scenario, contacts, transport, settings, threads.fleetLoop())) {
      Simulation simulation =
          new Simulation(
              scenario, contacts, messages, transport, threads, network, settings, progress);
      try (PageServer page =
          settings.page() == null
              ? null
              : new PageServer(settings.page(), simulation.controllers.monitors())) {
        return simulation.run();
      }
    }
  }

  /** Runs a scenario with one controller in simulated time. */
  public static Result virtual(Scenario scenario, Timeline timeline)
      throws IOException, InterruptedException {
    return virtual(scenario, RunContacts.of(scenario, timeline));
  }

  /** Runs a scenario in simulated time. */
  public static Result virtual(Scenario scenario, RunContacts contacts)
      throws IOException, InterruptedException {
    return run(scenario, contacts, Transport.VIRTUAL, NetworkSettings.PLAIN, slot -> {});
  }

  /** Runs a scenario in simulated time, with these messages in place of its own. */
  public static Result virtual(Scenario scenario, RunContacts contacts, MessageSchedule messages)
      throws IOException, InterruptedException {
    return run(scenario, contacts, messages, Transport.VIRTUAL, NetworkSettings.PLAIN, slot -> {});
  }

  private Controllers.Attachments attachments(int controller) {
    Air air = uplinks.air(controller);
    return new Controllers.Attachments(
        network.controllerLinks().get(controller),
        air,
        arrivals == null
            ? null
            : new MemoryInbox(new MessageSink(scenario, arrivals, clock, air.receiver())));
  }

  private Result run() throws IOException, InterruptedException {
    Loop loop = threads.controller().slots();
    Runnable gather = () -> loop.execute(() -> gather(Long.MAX_VALUE, loop.steadyMs()));
    try {
      controllers.open();
      threads.fleetLoop().execute(() -> fleet.start(gather));
      return threads.runUntil(done);
    } finally {
      threads.close();
      fleet.close();
    }
  }

  private void gather(long missingBefore, long sinceMs) {
    Loop loop = threads.controller().slots();
    IntPredicate present = controllers.present();
    long missing =
        IntStream.range(0, scenario.terminals().size())
            .filter(t -> isThereAtFirst(t) && !present.test(t))
            .count();
    if (missing > 0 && missing < missingBefore) {
      long nowMs = loop.steadyMs();
      loop.after(POLL_MS, () -> gather(missing, nowMs));
    } else if (missing > 0 && loop.steadyMs() - sinceMs < PATIENCE_MS) {
      loop.after(POLL_MS, () -> gather(missingBefore, sinceMs));
    } else {
      if (missing > 0) {
        LOG.warn("starting without {} agents that have not got in touch", missing);
      }
      controllers.prepareFirstPlans();
      awaitPlan(loop.steadyMs() + FIRST_PLAN_PATIENCE_MS);
    }
  }

  private boolean isThereAtFirst(int terminal) {
    return field.devices().isOn(terminal, 0)
        && !LocalFleet.awaitsAppointments(scenario, timeline, field, network, terminal)
        && (!field.controlLink().inViewOnly() || timeline.snr(0, terminal) > 0);
  }

  private void awaitPlan(long latestMs) {
    Loop loop = threads.controller().slots();
    if (controllers.arePlanning() && loop.steadyMs() < latestMs) {
      loop.after(POLL_MS, () -> awaitPlan(latestMs));
    } else {
      begin();
    }
  }

  private void begin() {
    Loop loop = threads.controller().slots();
    Timing timing = scenario.timing();
    long wireSlot = timing.slotAfter(loop.wallMs() + timing.leadMs() + POLL_MS);
    clock.begin(wireSlot);
    threads.fleetLoop().execute(() -> fleet.begin(wireSlot));
    controllers.begin(wireSlot);
    watch();
  }

  private void watch() {
    progress.accept(Math.min(clock.currentSlot(), timeline.slots()));
    if (!controllers.haveEnded()) {
      states.sample(clock.currentSlot());
      threads.controller().slots().after(POLL_MS, this::watch);
      return;
    }
    threads
        .fleetLoop()
        .execute(
            () -> {
              uplinks.close();
              fleet.collectActivities(this::finish);
            });
  }

  private void finish(List<TerminalActivity> activities) {
    long lateGrants = fleet.lateGrants();
    DownlinkLoad.warnIfTooHigh(scenario, contacts, activities);
    threads.controller().slots().execute(() -> done.complete(result(lateGrants, activities)));
  }

  private Result result(long lateGrants, List<TerminalActivity> activities) {

    ControllerFindings findings = controllers.finish();
    TrueChannel channel = new TrueChannel(scenario, timeline, field.propagation());
    Result result =
        Result.of(
            scenario,
            contacts,
            uplinks.records(),
            new SimulationDetails(
                transport,
                field.devices(),
                lateGrants,
                findings.skippedFrames(),
                findings.fallbackSlots(),
                uplinks.violations(),
                uplinks.examples(),
                uplinks.latency(),
                findings.diagnoses(),
                states.history(),
                IntStream.range(0, scenario.terminals().size())
                    .mapToDouble(channel::gainErrorDb)
                    .toArray(),
                activities,
                arrivals),
            null);
    return Audit.of(result, findings.missedLimits());
  }
}
