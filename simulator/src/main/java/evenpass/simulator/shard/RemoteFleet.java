package evenpass.simulator.shard;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.WarningLog;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.fleet.SimulatedFleet;
import evenpass.simulator.result.Words;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.transport.Broker;
import evenpass.simulator.transport.NetworkSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agents in other processes, each of which is a {@link ShardRun}. */
public final class RemoteFleet implements SimulatedFleet {
  private static final Logger LOG = LoggerFactory.getLogger(RemoteFleet.class);

  /** How long to go on waiting for the other shards after the last one got in touch. */
  private static final int PATIENCE_MS = 30_000;

  /**
   * How long to wait for the activities, which a lost shard or one of the first release never
   * sends.
   */
  private static final int ACTIVITIES_WAIT_MS = 2000;

  private final Scenario scenario;
  private final Broker broker;
  private final Loop loop;
  private final RunClock clock;
  private final Consumer<RadioEvent> air;
  private final ShardLink link;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** When each shard that is in touch last reported, by its number. */
  private final Map<Integer, Long> heardMs = new HashMap<>();

  private final Map<Integer, TerminalActivity> activities = new TreeMap<>();

  private RunAnnouncement announcement;
  private @Nullable Runnable whenStarted;
  private long patientUntilMs;
  private long lateGrants;

  public RemoteFleet(
      RunSetup setup, NetworkSettings settings, Loop loop, RunClock clock, Consumer<RadioEvent> air)
      throws IOException {
    scenario = setup.scenario();
    broker = requireNonNull(settings.broker());
    this.loop = loop;
    this.clock = clock;
    this.air = air;
    announcement = RunAnnouncement.of(scenario, setup.timeline(), settings.shards());
    link = ShardLink.toShards(broker, scenario.beam(), report -> loop.execute(() -> take(report)));
  }

  @Override
  public void start(Runnable then) {
    LOG.info(
        "waiting for 'evenpass fleet --shard K/{}' on {}", announcement.shards(), broker.url());
    whenStarted = then;
    patientUntilMs = loop.steadyMs() + PATIENCE_MS;
    tick();
  }

  @Override
  public void begin(long wireSlot) {
    announcement = announcement.beginningAt(wireSlot);
    link.send(announcement);
  }

  @Override
  public void hear(SentPacket packet) {
    link.send(new ShardPacket(announcement.run(), packet));
  }

  @Override
  public long lateGrants() {
    return lateGrants;
  }

  @Override
  public void collectActivities(Consumer<List<TerminalActivity>> then) {
    awaitActivities(loop.steadyMs() + ACTIVITIES_WAIT_MS, then);
  }

  @Override
  public void close() {
    link.close();
  }

  private void awaitActivities(long latestMs, Consumer<List<TerminalActivity>> then) {
    int missing = scenario.terminals().size() - activities.size();
    if (missing > 0 && loop.steadyMs() < latestMs) {
      loop.after(ShardLink.PERIOD_MS / 5, () -> awaitActivities(latestMs, then));
      return;
    }
    if (missing > 0) {
      LOG.warn(
          "the control bytes and the batteries leave out {}, since no shard reported them",
          Words.count(missing, "terminal"));
    }
    then.accept(List.copyOf(activities.values()));
  }

  private void tick() {
    loop.after(ShardLink.PERIOD_MS, this::tick);
    link.send(announcement);
    for (int shard : List.copyOf(heardMs.keySet())) {
      if (loop.steadyMs() - heardMs.getOrDefault(shard, 0L) > ShardLink.SILENCE_MS) {
        heardMs.remove(shard);
        LOG.warn("lost shard {}", new Shard(shard, announcement.shards()));
      }
    }
    Runnable waiting = whenStarted;
    if (waiting != null && mayStart()) {
      whenStarted = null;
      waiting.run();
    }
  }

  private boolean mayStart() {
    List<String> missing =
        IntStream.rangeClosed(1, announcement.shards())
            .filter(shard -> !heardMs.containsKey(shard))
            .mapToObj(shard -> new Shard(shard, announcement.shards()).toString())
            .toList();
    if (missing.isEmpty() || loop.steadyMs() < patientUntilMs) {
      return missing.isEmpty();
    }
    if (heardMs.isEmpty()) {
      throw new UncheckedIOException(
          new IOException(
              "no shard has got in touch in %s s; run 'evenpass fleet --shard 1/%s --broker %s' with the same scenario"
                  .formatted(PATIENCE_MS / 1000, announcement.shards(), broker.url())));
    }
    LOG.warn("starting without shard {}", Words.some(missing));
    return true;
  }

  private void take(ShardReport report) {
    if (report.run() != announcement.run()) {
      return;
    }
    if (heardMs.put(report.shard(), loop.steadyMs()) == null) {
      LOG.info("shard {} is in touch", new Shard(report.shard(), announcement.shards()));
      patientUntilMs = loop.steadyMs() + PATIENCE_MS;
    }
    if (announcement.firstWireSlot() == null) {
      return; // Until the first slot is set, any burst answers some other controller's grant.
    }
    lateGrants += report.lateGrants();
    report.activities().forEach(activity -> activities.put(activity.terminal(), activity));
    for (RadioEvent event : report.events()) {
      // Its slot may have been received without it, and it would then seem to be out of turn.
      if (event instanceof RadioEvent.Sent sent && sent.middleUs() <= clock.nowUs()) {
        lateGrants++;
        warnings.warn(
            "a burst counts as lost, since its report came too late",
            scenario.terminals().get(sent.transmission().terminal()).id());
      } else {
        air.accept(event);
      }
    }
  }
}
