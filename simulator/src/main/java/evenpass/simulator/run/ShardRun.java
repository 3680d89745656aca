package evenpass.simulator.run;

import evenpass.common.time.Loop;
import evenpass.controller.forecast.Timeline;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.field.RunClock;
import evenpass.simulator.result.Words;
import evenpass.simulator.shard.AirLink;
import evenpass.simulator.shard.Notice;
import evenpass.simulator.shard.Report;
import evenpass.simulator.shard.Shard;
import evenpass.simulator.transport.Broker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

  /** Reports wait this long, so that they don't compete with the rest of their frame's grants. */
  private static final int REPORT_DELAY_MS = 20;

  /** The agents stay after the last slot, so that the simulation doesn't see them go. */
  private static final int LINGER_MS = 1000;

  /** What a shard's agents have done. */
  public record Tally(long bursts, long lateGrants) {}

  private final Scenario scenario;
  private final Timeline timeline;
  private final Shard shard;
  private final Loop loop;
  private final RunClock clock;
  private final LocalFleet fleet;
  private final AirLink link;

  /** Holds the scenario to start over with, if the simulation's differs. */
  private final CompletableFuture<Optional<Scenario>> done = new CompletableFuture<>();

  private final List<RadioEvent> unreported = new ArrayList<>();
  private @Nullable Notice followed;
  private boolean started;
  private long heardMs;
  private long bursts;
  private long reportedLateGrants;

  private ShardRun(Scenario scenario, Shard shard, Broker broker, Stage stage) throws IOException {
    this.scenario = scenario;
    this.shard = shard;
    timeline = scenario.timeline();
    loop = stage.fleetLoop();
    clock = new RunClock(stage.time(), scenario.timing().slotMs());
    fleet =
        new LocalFleet(
            scenario,
            timeline,
            new LocalFleet.Crew(shard, new SecureRandom().nextLong()),
            loop,
            clock,
            terminal -> broker.agentLink(scenario.beam(), terminal),
            this::note);
    link =
        AirLink.toSimulation(
            broker, scenario.beam(), notice -> stage.fleetLoop().execute(() -> take(notice)));
  }

  /** Runs until the simulation that it joins is over, or {@code stop} completes. */
  public static Tally run(Scenario own, Shard shard, Broker broker, CompletableFuture<?> stop)
      throws IOException, InterruptedException {
    Scenario scenario = own;
    while (true) {
      try (Stage stage = new Stage.Real()) {
        ShardRun run = new ShardRun(scenario, shard, broker, stage);
        Optional<Scenario> next = run.fly(stage, stop);
        if (next.isEmpty()) {
          return new Tally(run.bursts, run.fleet.lateGrants());
        }
        scenario = next.get();
      }
    }
  }

  private Optional<Scenario> fly(Stage stage, CompletableFuture<?> stop)
      throws IOException, InterruptedException {
    loop.execute(() -> fleet.start(this::announce));
    try {
      return stage.runUntil(
          done.applyToEither(stop.thenApply(any -> Optional.empty()), next -> next));
    } finally {
      loop.execute(
          () -> {
            fleet.stop();
            report();
          });
      stage.close();
      fleet.close();
      link.close();
    }
  }

  private void announce() {
    LOG.info(
        "shard {} runs {} of beam {}",
        shard,
        Words.count(shard.terminals(scenario).length, "agent"),
        scenario.beam());
    started = true;
    tick();
  }

  private void tick() {
    loop.after(AirLink.PERIOD_MS, this::tick);
    report();
  }

  private void take(Notice notice) {
    Notice before = followed;
    boolean news = before == null || before.run() != notice.run();
    if (!started || (news && before != null && !isForsaken())) {
      return;
    }
    if (news) {
      Scenario wanted = notice.applyTo(scenario, shard);
      if (before != null || !wanted.run().equals(scenario.run())) {
        done.complete(Optional.of(wanted));
        return;
      }
      LOG.info("joined a simulation");
    }
    followed = notice;
    heardMs = loop.steadyMs();
    Long firstWireSlot = notice.firstWireSlot();
    if (firstWireSlot != null && (before == null || before.firstWireSlot() == null)) {
      begin(firstWireSlot);
    }
  }

  private void begin(long wireSlot) {
    clock.begin(wireSlot);
    fleet.begin(wireSlot);
    long endMs = (wireSlot + timeline.slots()) * scenario.timing().slotMs();
    loop.after(
        endMs + LINGER_MS - loop.wallMs(),
        () -> {
          if (isForsaken()) {
            throw new UncheckedIOException(
                new IOException("the simulation fell silent before its end"));
          }
          done.complete(Optional.empty());
        });
  }

  private boolean isForsaken() {
    return loop.steadyMs() - heardMs > AirLink.SILENCE_MS;
  }

  private void note(RadioEvent event) {
    bursts += event instanceof RadioEvent.Sent ? 1 : 0;
    unreported.add(event);
    if (unreported.size() == Report.MOST_EVENTS) {
      report();
    } else if (unreported.size() == 1) {
      loop.after(REPORT_DELAY_MS, this::report);
    }
  }

  private void report() {
    if (followed == null) {
      link.keepInTouch();
    } else {
      long late = fleet.lateGrants();
      link.send(new Report(followed.run(), shard.number(), late - reportedLateGrants, unreported));
      reportedLateGrants = late;
    }
    unreported.clear();
  }
}
