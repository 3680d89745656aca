package evenpass.simulator.fleet;

import static java.util.Objects.requireNonNull;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.sleep.SleepSettings;
import evenpass.common.burst.BurstKey;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.ActivityMeter;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.AgentLinks;
import evenpass.simulator.transport.SkippedPollsLink;
import evenpass.simulator.transport.VirtualNetwork;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agents in this process, each with a link and a radio of its own. */
public final class LocalFleet implements Fleet {
  private static final Logger LOG = LoggerFactory.getLogger(LocalFleet.class);
  private static final int CLOSING_THREADS = 32;
  private static final int SLOW_START_MS = 60_000;

  /**
   * Which agents these are.
   *
   * @param salt makes their sessions differ from those of another start with the same seed
   */
  public record Membership(int[] terminals, long salt) {}

  private final Scenario scenario;
  private final Timeline timeline;
  private final Contacts forecast;

  private final Membership membership;
  private final Field field;
  private final Loop loop;
  private final Loop sleepersLoop;
  private final RunClock clock;
  private final AgentLinks network;
  private final Supplier<Consumer<RadioEvent>> air;
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private final Map<Integer, AgentCore> running = new HashMap<>();
  private final Map<Integer, ActivityMeter> meters = new TreeMap<>();
  private final Map<Integer, MessageSource> sources = new TreeMap<>();
  private final List<AgentCore> everStarted = new ArrayList<>();
  private final Queue<ControllerLink> links = new ConcurrentLinkedQueue<>();

  /** Stands in for the installer of the sleepers, once it is known when the run begins. */
  private @Nullable AppointmentPlanner installer;

  /** Each radio hands its events to a consumer of its own from {@code air}. */
  public LocalFleet(
      Scenario scenario,
      RunContacts contacts,
      @Nullable MessageSchedule messages,
      Membership membership,
      SimulationThreads threads,
      RunClock clock,
      AgentLinks network,
      Supplier<Consumer<RadioEvent>> air)
      throws IOException {
    this.scenario = scenario;
    timeline = contacts.timeline();
    // Every controller of a constellation forecasts the views of all its satellites.
    forecast = contacts.controllers().get(0).timeline();

    this.membership = membership;
    loop = threads.fleetLoop();
    sleepersLoop = threads.sleepersLoop();
    this.clock = clock;
    this.network = network;
    this.air = air;
    field = Field.of(scenario);
    double durationS = (double) timeline.slots() * scenario.timing().slotS();
    for (int terminal : membership.terminals()) {
      meters.put(terminal, new ActivityMeter(terminal, field, clock, durationS));
      if (messages != null && messages.traffic().terminals().get(terminal)) {
        // A shard that is started again has new queues, as a terminal has whose disk was wiped.
        sources.put(
            terminal,
            new MessageSource(messages, terminal, membership.salt() >>> 16, loopOf(terminal)));
      }
    }
  }

  @Override
  public void start(Runnable whenStarted) {
    AtomicBoolean started = new AtomicBoolean();
    loop.after(
        SLOW_START_MS,
        () -> {
          if (!started.get()) {
            LOG.warn(
                "only {} agents have started so far; if this machine is overloaded, spread them"
                    + " over others with 'evenpass fleet'",
                running.size());
          }
        });
    switchAgents(
        0,
        () -> {
          started.set(true);
          whenStarted.run();
        });
  }

  @Override
  public void begin(long wireSlot) {
    long beginMs = wireSlot * scenario.timing().slotMs();
    sources.values().forEach(source -> source.run(beginMs));
    if (scenario.terminals().stream().anyMatch(this::keepsAppointments)) {
      installer = AppointmentPlanner.of(scenario, forecast, wireSlot);
      running.forEach((terminal, agent) -> agent.install(firstAppointments(terminal)));
      switchAgents(0, () -> {});
    }
    Field.Devices devices = field.devices();
    DoubleStream.of(
            devices.beforeJoining().untilS(), devices.away().fromS(), devices.away().untilS())
        .filter(timeS -> timeS > 0 && Double.isFinite(timeS))
        .sorted()
        .forEach(
            timeS ->
                loop.after(
                    beginMs + (long) (timeS * 1000) - loop.wallMs(),
                    () -> switchAgents(timeS, () -> {})));
  }

  @Override
  public long lateGrants() {
    return everStarted.stream().mapToLong(AgentCore::lateGrants).sum();
  }

  @Override
  public void collectActivities(Consumer<List<TerminalActivity>> then) {
    then.accept(meters.values().stream().map(ActivityMeter::read).toList());
  }

  /** Closes the links side by side, since each may wait. */
  @Override
  public void close() {
    ExecutorService closers =
        Executors.newFixedThreadPool(CLOSING_THREADS, Daemons.named("evenpass-close"));
    CompletableFuture.allOf(
            links.stream()
                .map(link -> CompletableFuture.runAsync(link::close, closers))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    closers.shutdown();
  }

  /**
   * Tells whether a terminal is started only once the run has begun, so that nobody waits for it to
   * get in touch.
   */
  public static boolean awaitsAppointments(
      Scenario scenario, Timeline timeline, Field field, AgentLinks network, int terminal) {
    MessageTraffic messages = field.messages();
    boolean isAlwaysBusy =
        !field.devices().traffic().covers(terminal)
            && (messages == null || !messages.terminals().get(terminal));
    return network.needsAppointments()
        || (scenario.terminals().get(terminal).sleeps()
            && !(isAlwaysBusy && timeline.snr(0, terminal) > 0));
  }

  /** Returns how many agents are awake and in each state other than ready. */
  public Map<TerminalStatus.State, Long> unready() {
    return running.values().stream()
        .filter(agent -> agent.asleepUntil().isEmpty())
        .map(AgentCore::state)
        .filter(state -> state != TerminalStatus.State.READY)
        .collect(Collectors.groupingBy(state -> state, TreeMap::new, Collectors.counting()));
  }

  /** Has the agents disarm their radios and say goodbye. */
  public void stop() {
    running.values().forEach(AgentCore::stop);
  }

  /** Starts the agents that are on at a time of the run, and stops those that are not. */
  private void switchAgents(double timeS, Runnable then) {
    switchNext(Arrays.stream(membership.terminals()).iterator(), timeS, then);
  }

  /**
   * One at a time, since a reply that waited for a thousand starts would look like a wrong clock.
   */
  private void switchNext(Iterator<Integer> terminals, double timeS, Runnable then) {
    if (!terminals.hasNext()) {
      then.run();
      return;
    }
    int terminal = terminals.next();
    boolean on =
        field.devices().isOn(terminal, timeS)
            && (installer != null
                || !awaitsAppointments(scenario, timeline, field, network, terminal));
    if (on && !running.containsKey(terminal)) {
      running.put(terminal, startAgent(terminal));
    } else if (!on) {
      Optional.ofNullable(running.remove(terminal)).ifPresent(AgentCore::stop);
    }
    loop.execute(() -> switchNext(terminals, timeS, then));
  }

  private AgentCore startAgent(int index) {
    Terminal terminal = scenario.terminals().get(index);
    long seed = scenario.run().seed();
    int occasion = everStarted.size();
    DeviceLoop device =
        new DeviceLoop(
            loopOf(index), clock, field.clocks(), RandomStream.DRIFT.generator(seed, index, 0));
    ActivityMeter meter = requireNonNull(meters.get(index));
    try {
      ControllerLink link = link(index, occasion, meter);
      links.add(link);
      AgentParts parts =
          AgentParts.of(
              device,
              link,
              new SimulatedRadio(
                  index, terminal.maxPowerDbm(), field.devices(), clock, device, air.get(), meter),
              RandomStream.AGENT.generator(seed, index, occasion + membership.salt()));
      MessageSource source = sources.get(index);
      if (source != null) {
        parts =
            parts.withQueue(
                source.queue(),
                network
                    .fleetKeys()
                    .map(keys -> new BurstKey(keys.credential(terminal.id())))
                    .orElse(null));
      }
      if (keepsAppointments(terminal)) {
        SleepState first = firstAppointments(index);
        parts =
            parts.withSleep(new SleepSettings(terminal.sleeps(), first, state -> {}, until -> {}));
      }
      AgentCore agent = new AgentCore(settings(terminal), parts);
      agent.start();
      everStarted.add(agent);
      return agent;
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("can't start agent " + terminal.id() + ": " + Text.reason(e), e));
    }
  }

  private boolean keepsAppointments(Terminal terminal) {
    return terminal.sleeps() || network.needsAppointments();
  }

  private Loop loopOf(int terminal) {
    return scenario.terminals().get(terminal).sleeps() ? sleepersLoop : loop;
  }

  /** A terminal that joins during the run has had no installer. */
  private SleepState firstAppointments(int terminal) {
    boolean isInstalled =
        keepsAppointments(scenario.terminals().get(terminal))
            && !field.devices().beforeJoining().covers(terminal);
    return installer != null && isInstalled
        ? installer.plan(terminal, loop.wallMs())
        : SleepState.NONE;
  }

  private ControllerLink link(int index, int occasion, ActivityMeter meter) throws IOException {
    Terminal terminal = scenario.terminals().get(index);
    ControllerLink link =
        new FaultyLink(
            network.agentLink(terminal.id(), meter),
            field.controlLink(),
            scenario.consumption().controlRates(),
            loopOf(index),
            () -> timeline.inView(Math.min(clock.currentSlot(), timeline.slots() - 1)).test(index),
            random -> random.generator(scenario.run().seed(), index, occasion),
            meter,
            () ->
                warnings.warn(
                    "the control link can't carry a terminal's messages, and drops some",
                    "raise control.rate_bps or control.downlink_bps"));
    return network instanceof VirtualNetwork && !terminal.sleeps()
        ? new SkippedPollsLink(link, field.controlLink(), meter)
        : link;
  }

  /** Where clocks drift, the tolerance must keep a burst inside even a short slot. */
  private AgentSettings settings(Terminal terminal) {
    int toleranceMs = AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS;
    if (field.clocks().driftPpm() > 0) {
      toleranceMs = Math.max(1, Math.min(toleranceMs, scenario.timing().slotMs() / 5));
    }
    return new AgentSettings(
        terminal.id(),
        scenario.beam(),
        terminal.maxPowerDbm(),
        toleranceMs,
        TerminalStatus.DEFAULT_INTERVAL_MS);
  }
}
