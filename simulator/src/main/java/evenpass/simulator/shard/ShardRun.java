package evenpass.simulator.shard;

import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.fleet.LocalFleet;
import evenpass.simulator.result.Words;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.Broker;
import evenpass.simulator.transport.FleetLinks;
import evenpass.simulator.transport.MqttNetwork;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.RadioLinks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a share of the agents for a controller elsewhere. They obey any controller of their beam. If
 * that is a simulation's, their bursts are reported to its receiver, and they end with it.
 */
public final class ShardRun {
  private static final Logger LOG = LoggerFactory.getLogger(ShardRun.class);

  /** The agents stay after the last slot, so that the simulation doesn't see them go. */
  private static final int LINGER_MS = 1000;

  private static final int WARNING_PERIOD_MS = 10_000;

  /** What a shard's agents have done. */
  public record Totals(long bursts, long lateGrants) {}

  private final Scenario scenario;

  private final Shard shard;
  private final Loop loop;
  private final RunClock clock;
  private final LocalFleet fleet;
  private final ShardLink link;
  private final ShardReporter reporter;

  /** Holds the scenario to start over with, if the simulation's differs. */
  private final CompletableFuture<Optional<Scenario>> done = new CompletableFuture<>();

  private @Nullable RunAnnouncement followed;
  private boolean started;
  private boolean begun;
  private long heardMs;

  private ShardRun(Scenario scenario, Shard shard, Broker broker, SimulationThreads threads)
      throws IOException {
    this.scenario = scenario;
    this.shard = shard;

    loop = threads.fleetLoop();
    clock = new RunClock(threads.time(), scenario.timing().slotMs());
    RunSetup setup =
        RunSetup.of(scenario, RunContacts.of(scenario, scenario.timeline())).withMessages(1);
    NetworkSettings settings = new NetworkSettings(broker, false, 0, null);
    FleetLinks links =
        scenario.usesRadioLink()
            ? new RadioLinks(setup, settings)
            : new MqttNetwork(scenario, settings, List.of());
    fleet =
        new LocalFleet(
            setup,
            shard.terminals(scenario),
            new SecureRandom().nextLong(),
            threads,
            clock,
            links,
            () -> this::report);
    link =
        ShardLink.toSimulation(
            broker,
            scenario.beam(),
            heard -> loop.execute(() -> take(heard)),
            packet -> loop.execute(() -> hear(packet)));
    reporter = new ShardReporter(link, shard, scenario, loop);
  }

  /** Runs until the simulation that it joins is over, or {@code stop} completes. */
  public static Totals run(Scenario own, Shard shard, Broker broker, CompletableFuture<?> stop)
      throws IOException, InterruptedException {
    Scenario scenario = own;
    while (true) {
      try (SimulationThreads threads = new SimulationThreads.Real()) {
        ShardRun run = new ShardRun(scenario, shard, broker, threads);
        Optional<Scenario> next = run.fly(threads, stop);
        if (next.isEmpty()) {
          return new Totals(run.reporter.bursts(), run.fleet.lateGrants());
        }
        scenario = next.get();
      }
    }
  }

  private Optional<Scenario> fly(SimulationThreads threads, CompletableFuture<?> stop)
      throws IOException, InterruptedException {
    // The agents wait for an announcement, since a shard that doesn't fit a run under way would
    // take the ids of that run's agents.
    loop.after(
        2 * ShardLink.PERIOD_MS,
        () -> {
          if (!done.isDone()) {
            fleet.start(this::onStarted);
          }
        });
    try {
      return threads.runUntil(
          done.applyToEither(stop.thenApply(any -> Optional.empty()), next -> next));
    } finally {
      loop.execute(
          () -> {
            fleet.stop();
            reporter.flush();
          });
      threads.close();
      fleet.close();
      link.close();
    }
  }

  private void onStarted() {
    LOG.info(
        "shard {} runs {} of beam {}",
        shard,
        Words.count(shard.terminals(scenario).length, "agent"),
        scenario.beam());
    started = true;
    followIfStarted();
    tick();
    loop.after(WARNING_PERIOD_MS, () -> warnOfUnreadyAgents(Map.of()));
  }

  private void tick() {
    loop.after(ShardLink.PERIOD_MS, this::tick);
    reporter.flush();
  }

  private void take(RunAnnouncement announcement) {
    RunAnnouncement before = followed;
    boolean isNew = before == null || before.run() != announcement.run();
    if (isNew && before != null && !isSilentFor(ShardLink.SILENCE_MS)) {
      return;
    }
    if (isNew) {
      Scenario wanted = announcement.applyTo(scenario, shard);
      if (before != null || !wanted.run().equals(scenario.run())) {
        done.complete(Optional.of(wanted));
        return;
      }
      LOG.info("joined a simulation");
    }
    followed = announcement;
    heardMs = loop.steadyMs();
    followIfStarted();
  }

  private void hear(ShardPacket sent) {
    if (begun && followed != null && followed.run() == sent.run()) {
      fleet.hear(sent.packet());
    }
  }

  private void followIfStarted() {
    if (begun || !started || followed == null) {
      return;
    }
    reporter.reportTo(followed, fleet::lateGrants);
    if (followed.firstWireSlot() == null) {
      return;
    }
    begun = true;
    long wireSlot = followed.firstWireSlot();
    clock.begin(wireSlot);
    fleet.begin(wireSlot);
    long endMs = (wireSlot + followed.slots()) * scenario.timing().slotMs();
    loop.after(endMs - loop.wallMs(), () -> fleet.collectActivities(reporter::sendActivities));
    loop.after(
        endMs + LINGER_MS - loop.wallMs(),
        () -> {
          if (isSilentFor(LINGER_MS + 6 * ShardLink.PERIOD_MS)) {
            throw new UncheckedIOException(
                new IOException("the simulation fell silent before its end"));
          }
          done.complete(Optional.empty());
        });
  }

  private boolean isSilentFor(int ms) {
    return loop.steadyMs() - heardMs > ms;
  }

  /** The agents' own warnings are switched off, so this logs how many of them have each problem. */
  private void warnOfUnreadyAgents(Map<TerminalStatus.State, Long> before) {
    Map<TerminalStatus.State, Long> unready = new TreeMap<>(fleet.unready());
    if (begun && scenario.usesRadioLink()) {
      unready.remove(TerminalStatus.State.CONNECTING); // Out of view there is no beacon to hear.
    }
    if (!unready.equals(before)) {
      unready.forEach(
          (state, agents) -> LOG.warn("{} {}", Words.count(agents, "agent"), why(state)));
    }
    loop.after(WARNING_PERIOD_MS, () -> warnOfUnreadyAgents(unready));
  }

  private String why(TerminalStatus.State state) {
    return switch (state) {
      case CLOCK -> "silent, because this host's clock and the controller's disagree";
      case REFUSED -> "refused, for an id that the controller doesn't know or another agent has";
      default ->
          scenario.usesRadioLink()
              ? "waiting for 'evenpass simulate --shards', which alone carries the radio link to a"
                  + " shard"
              : "not in touch with a controller of beam " + scenario.beam();
    };
  }

  private void report(RadioEvent event) {
    reporter.add(event);
  }
}
