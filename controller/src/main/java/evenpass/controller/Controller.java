package evenpass.controller;

import evenpass.common.fault.BadInputException;
import evenpass.common.fault.OutOfMemory;
import evenpass.common.fault.Text;
import evenpass.common.fault.Throttle;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.time.Daemons;
import evenpass.common.time.RealLoop;
import evenpass.controller.cycle.ControllerCore;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.frame.Schedulers;
import evenpass.controller.metrics.MetricsServer;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.ScenarioWatch;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.state.StateKeeper;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A running controller.
 *
 * <pre>{@code
 * try (Controller controller = Controller.builder().scenario(file).receiver(modem).start()) {
 *   controller.awaitEnd();
 * }
 * }</pre>
 */
public final class Controller implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
  private static final int MAX_WAITING_SLOTS = 4096;

  private final Throttle warnings = new Throttle(LOG::warn);
  private final RealLoop loop = new RealLoop("evenpass-slots", this::frameFailed);
  private final ExecutorService planning = Daemons.worker("evenpass-planner", 1);
  private final ExecutorService announcing = Daemons.worker("evenpass-receiver", MAX_WAITING_SLOTS);
  private final @Nullable Receiver receiver;
  private final FleetLink link;
  private final ControllerCore core;
  private final Scenario scenario;
  private final Flight flight;
  private final Upkeep upkeep;
  private final @Nullable ScenarioWatch watch;
  private boolean closed;

  private Controller(Builder builder) throws IOException {
    watch = builder.file == null ? null : new ScenarioWatch(builder.file);
    Scenario read = builder.file == null ? ScenarioFile.paper() : ScenarioFile.read(builder.file);
    scenario = read.with(builder.overrides.apply(read.run()));
    receiver = builder.receiver;
    Scheduler scheduler =
        builder.scheduler == null ? Schedulers.forScenario(scenario) : builder.scheduler;
    flight = new Flight(scenario, builder.replay, builder.finite, loop);
    link = builder.link.link(scenario.beam());
    core =
        new ControllerCore(
            scenario, flight.course(), scheduler, planning, loop, link, this::announce);
    upkeep = new Upkeep(core, loop);
  }

  /** Returns a builder that flies the paper's scenario over CoAP on loopback. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns the URL that it listens on, or that of its broker. */
  public String url() {
    return link.toString();
  }

  /** Returns the latest status, which is at most a second old. */
  public ControllerStatus status() {
    return core.status();
  }

  /** Waits until the passes that were asked for are over, or the controller is closed. */
  public void awaitEnd() throws InterruptedException {
    try {
      core.ended().get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Stops granting, saves the state, closes the receiver, and ends the controller's threads. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    core.ended().complete(false);
    loop.close();
    upkeep.close();
    planning.shutdownNow();
    announcing.shutdownNow();
    link.close();
    if (receiver != null) {
      try {
        receiver.close();
      } catch (IOException e) {
        LOG.warn("the receiver didn't close: {}", Text.reason(e));
      }
    }
  }

  private void start(Builder builder) throws IOException {
    if (builder.stateFolder != null) {
      upkeep.keepState(builder.stateFolder, builder.stateInterval);
    }
    if (builder.metrics != null) {
      upkeep.serveMetrics(builder.metrics);
    }
    link.open(core);
    if (receiver != null) {
      receiver.open(core::report);
    }
    loop.execute(() -> core.start(flight.firstWireSlot()));
    if (watch != null) {
      upkeep.watch(watch, scenario, flight);
    }
    LOG.info(
        "serving {} terminals of {} on {}, with {} at N_SIC = {}",
        scenario.terminals().size(),
        scenario.name(),
        link,
        scenario.run().scheduler(),
        scenario.run().nSic());
  }

  private void frameFailed(Throwable fault) {
    OutOfMemory.escalate(fault);
    warnings.warn("a frame failed", fault.toString());
  }

  private void announce(SlotPlan plan) {
    Receiver modem = receiver;
    if (modem != null) {
      announcing.execute(
          () -> {
            try {
              modem.expect(plan);
            } catch (IOException | RuntimeException e) {
              warnings.warn("the receiver wasn't told of a slot", e);
            }
          });
    }
  }

  /**
   * The settings of a controller. A value that won't do throws {@link IllegalArgumentException}.
   */
  public static final class Builder {
    private @Nullable Path file;
    private Function<Run, Run> overrides = run -> run;
    private @Nullable Scheduler scheduler;
    private @Nullable Receiver receiver;
    private final LinkSettings link = new LinkSettings();
    private @Nullable Path stateFolder;
    private Duration stateInterval = Duration.ofSeconds(StateKeeper.DEFAULT_INTERVAL_S);
    private @Nullable InetSocketAddress metrics;
    private boolean finite;
    private boolean replay;

    private Builder() {}

    /** Sets the scenario file. Its roster and orbit are read again whenever they change. */
    public Builder scenario(Path scenarioFile) {
      file = scenarioFile;
      return this;
    }

    /** Chooses a built-in or plugged-in scheduler in place of the scenario's. */
    public Builder scheduler(String id) {
      scheduler = null;
      return override(run -> run.withScheduler(id));
    }

    /** Uses this scheduler in place of the scenario's. */
    public Builder scheduler(Scheduler own) {
      scheduler = own;
      return override(run -> run.withScheduler(own.id()));
    }

    /** Overrides the scenario's N_SIC. */
    public Builder nSic(int count) {
      return override(run -> run.withNSic(count));
    }

    /** Ends after this many passes. By default it runs until it is closed. */
    public Builder passes(int count) {
      finite = true;
      return override(run -> run.withPasses(count));
    }

    /** Overrides the scenario's seed. */
    public Builder seed(long seed) {
      return override(run -> run.withSeed(seed));
    }

    /** Overrides the scenario's limit on the steps of one search. */
    public Builder steps(long steps) {
      return override(run -> run.withSteps(steps));
    }

    /**
     * Serves CoAP at this URL. The default is {@code coap://127.0.0.1:5683}, or with keys {@code
     * coaps://127.0.0.1:5684}; port 0 is any.
     */
    public Builder listen(String url) {
      link.listen(url);
      return this;
    }

    /** Publishes through the MQTT broker at this URL, in place of serving CoAP. */
    public Builder broker(String url, Encoding messages) {
      link.broker(url, messages);
      return this;
    }

    /**
     * Sets {@code controller.keys} or its folder, which a {@code coaps://} or {@code ssl://} URL
     * needs. The file is read again whenever it changes.
     */
    public Builder keys(Path path) {
      link.keys(path);
      return this;
    }

    /** Allows plain traffic beyond loopback, where anyone could forge a grant. */
    public Builder insecure() {
      link.insecure();
      return this;
    }

    /** Attaches a receiver. Without one, every grant is credited as delivered. */
    public Builder receiver(Receiver modem) {
      receiver = modem;
      return this;
    }

    /** Keeps the ledger and what was learned in this folder, and resumes from it. */
    public Builder state(Path folder) {
      stateFolder = folder;
      return this;
    }

    /**
     * Sets how often the state is saved, which is the most that a crash loses. The default is 10.
     */
    public Builder stateIntervalS(int seconds) {
      if (seconds < 1) {
        throw new BadInputException("the state interval must be 1 s or more, but is " + seconds);
      }
      stateInterval = Duration.ofSeconds(seconds);
      return this;
    }

    /** Serves Prometheus metrics over HTTP at {@code HOST:PORT}, or at a port on loopback. */
    public Builder metrics(String address) {
      metrics = MetricsServer.address(address);
      return this;
    }

    /** For the bench: flies the scenario's passes over and over from now, whatever their date. */
    public Builder replay() {
      replay = true;
      return this;
    }

    /** Starts the controller. Its first slot is about three seconds away. */
    public Controller start() throws IOException {
      link.check();
      Controller controller = new Controller(this);
      try {
        controller.start(this);
      } catch (IOException | RuntimeException e) {
        controller.close();
        throw e;
      }
      return controller;
    }

    private Builder override(UnaryOperator<Run> change) {
      overrides = overrides.andThen(change);
      return this;
    }
  }
}
