package evenpass.controller;

import evenpass.common.address.Urls;
import evenpass.common.fault.Text;
import evenpass.common.fault.Throttle;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.Encoding;
import evenpass.common.time.Daemons;
import evenpass.common.time.RealLoop;
import evenpass.controller.coap.CoapServerLink;
import evenpass.controller.cycle.ControllerCore;
import evenpass.controller.cycle.FleetLink;
import evenpass.controller.forecast.Forecast;
import evenpass.controller.forecast.Timeline;
import evenpass.controller.frame.Schedulers;
import evenpass.controller.mqtt.MqttFleetLink;
import evenpass.controller.orbit.OrbitSky;
import evenpass.controller.orbit.Overpass;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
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
  private final RealLoop loop =
      new RealLoop("evenpass-slots", fault -> warnings.warn("a frame failed", fault.toString()));
  private final ExecutorService planning = Daemons.worker("evenpass-planner", 1);
  private final ExecutorService announcing = Daemons.worker("evenpass-receiver", MAX_WAITING_SLOTS);
  private final @Nullable Receiver receiver;
  private final FleetLink link;
  private final ControllerCore core;
  private final Scenario scenario;
  private final long firstWireSlot;

  private Controller(Builder builder) throws IOException {
    Scenario read = builder.file == null ? ScenarioFile.paper() : ScenarioFile.read(builder.file);
    scenario = read.with(builder.overrides.apply(read.run()));
    receiver = builder.receiver;
    Scheduler scheduler =
        builder.scheduler == null ? Schedulers.forScenario(scenario) : builder.scheduler;
    Timing timing = scenario.timing();
    ControllerCore.Course course;
    if (scenario.sky() instanceof OrbitSky sky && !builder.replay) {
      firstWireSlot = firstFreeSlot(timing);
      course = live(sky, builder.finite);
    } else {
      Timeline timeline = scenario.timeline();
      firstWireSlot = firstFreeSlot(timing);
      course =
          new ControllerCore.Course(timeline, builder.finite ? timeline.slots() : Long.MAX_VALUE);
    }
    link =
        builder.broker == null
            ? new CoapServerLink(builder.listen)
            : new MqttFleetLink(builder.broker, scenario.beam(), builder.encoding);
    core = new ControllerCore(scenario, course, scheduler, planning, loop, link, this::announce);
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

  /** Stops granting, closes the receiver, and ends the controller's threads. */
  @Override
  public void close() {
    core.ended().complete(false);
    loop.close();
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

  private void start() throws IOException {
    link.open(core);
    if (receiver != null) {
      receiver.open(core::report);
    }
    loop.execute(() -> core.start(firstWireSlot));
    LOG.info(
        "serving {} terminals of {} on {}, with {} at N_SIC = {}",
        scenario.terminals().size(),
        scenario.name(),
        link,
        scenario.run().scheduler(),
        scenario.run().nSic());
  }

  /** An earlier run may have granted any slot before this one. */
  private long firstFreeSlot(Timing timing) {
    return ControllerCore.slotAfter(loop.wallMs() + ControllerCore.HOLD_OFF_MS, timing);
  }

  private ControllerCore.Course live(OrbitSky sky, boolean finite) {
    int slotMs = scenario.timing().slotMs();
    Instant start = Instant.ofEpochMilli(firstWireSlot * slotMs);
    Forecast forecast = sky.live(start);
    List<Overpass> passes = sky.coming(start, finite ? scenario.run().passes() : 1);
    LOG.info(
        "flying the orbit in real time, so the next pass begins at {}; --replay flies the"
            + " scenario's",
        passes.get(0).start().truncatedTo(ChronoUnit.SECONDS));
    long slots = Duration.between(start, passes.get(passes.size() - 1).end()).toMillis() / slotMs;
    return new ControllerCore.Course(forecast, finite ? slots : Long.MAX_VALUE);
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
    private URI listen = Urls.coap(Urls.DEFAULT_COAP);
    private @Nullable URI broker;
    private Encoding encoding = Encoding.CBOR;
    private boolean finite;
    private boolean replay;

    private Builder() {}

    /** Sets the scenario file. */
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

    /** Serves CoAP at this URL. The default is {@code coap://127.0.0.1:5683}; port 0 is any. */
    public Builder listen(String url) {
      listen = Urls.coap(url);
      broker = null;
      return this;
    }

    /** Publishes through the MQTT broker at this URL, in place of serving CoAP. */
    public Builder broker(String url, Encoding messages) {
      broker = Urls.broker(url);
      encoding = messages;
      return this;
    }

    /** Attaches a receiver. Without one, every grant is credited as delivered. */
    public Builder receiver(Receiver modem) {
      receiver = modem;
      return this;
    }

    /** For the bench: flies the scenario's passes over and over from now, whatever their date. */
    public Builder replay() {
      replay = true;
      return this;
    }

    /** Starts the controller. Its first slot is about three seconds away. */
    public Controller start() throws IOException {
      Controller controller = new Controller(this);
      try {
        controller.start();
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
