package evenpass.simulator.fleet;

import evenpass.agent.core.AgentCore;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.session.IpSignalling;
import evenpass.agent.session.Signalling;
import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Daemons;
import evenpass.common.time.Loop;
import evenpass.common.wire.SleepState;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.Contacts;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.MessageTraffic;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.FleetLinks;
import evenpass.simulator.transport.Network;
import evenpass.simulator.transport.RadioLinks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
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

/** The terminals in this process. It switches their agents on and off as the field says. */
public final class LocalFleet implements SimulatedFleet {
  private static final Logger LOG = LoggerFactory.getLogger(LocalFleet.class);
  private static final int CLOSING_THREADS = 32;
  private static final int SLOW_START_MS = 60_000;

  private final RunSetup setup;
  private final SimulatedTerminal.FleetParts shared;
  private final Loop loop;
  private final List<SimulatedTerminal> terminals = new ArrayList<>();
  private final Map<SimulatedTerminal, AgentCore> running = new LinkedHashMap<>();
  private final List<AgentCore> everStarted = new ArrayList<>();
  private final Queue<ControllerLink> links = new ConcurrentLinkedQueue<>();

  /** Gives the sleepers their first appointments, once it is known when the run begins. */
  private @Nullable AppointmentPlanner installer;

  /**
   * Makes the terminals at these places in the roster.
   *
   * @param salt makes their sessions differ from those of another start with the same seed
   * @param air gives each radio a consumer of its own for its events
   */
  public LocalFleet(
      RunSetup setup,
      int[] indices,
      long salt,
      SimulationThreads threads,
      RunClock clock,
      FleetLinks fleetLinks,
      Supplier<Consumer<RadioEvent>> air)
      throws IOException {
    this.setup = setup;
    shared =
        new SimulatedTerminal.FleetParts(
            setup,
            clock,
            fleetLinks,
            new SimulatedDownlink(setup, clock),
            air,
            salt,
            new WarningLog(LOG::warn));
    loop = threads.fleetLoop();
    for (int index : indices) {
      boolean sleeps = setup.scenario().terminals().get(index).sleeps();
      terminals.add(new SimulatedTerminal(index, shared, sleeps ? threads.sleepersLoop() : loop));
    }
    terminals.forEach(shared.downlink()::add);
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
    long beginMs = wireSlot * setup.slotMs();
    terminals.forEach(terminal -> terminal.makeMessages(beginMs));
    if (terminals.stream().anyMatch(SimulatedTerminal::keepsAppointments)) {
      // Every controller of a constellation forecasts the views of all its satellites.
      Contacts forecast = setup.contacts().controllers().get(0).timeline();
      installer = AppointmentPlanner.of(setup.scenario(), forecast, wireSlot);
      running.forEach((terminal, agent) -> agent.install(firstAppointments(terminal)));
      switchAgents(0, () -> {});
    }
    Field.Devices devices = setup.field().devices();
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
  public void hear(SentPacket packet) {
    shared.downlink().carry(packet);
  }

  @Override
  public boolean isListening() {
    return shared.downlink().hasListeners();
  }

  @Override
  public long lateGrants() {
    return everStarted.stream().mapToLong(AgentCore::lateGrants).sum();
  }

  @Override
  public void collectActivities(Consumer<List<TerminalActivity>> then) {
    then.accept(terminals.stream().map(terminal -> terminal.meter().read()).toList());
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
  public static boolean awaitsAppointments(RunSetup setup, FleetLinks fleetLinks, int terminal) {
    MessageTraffic messages = setup.field().messages();
    boolean isAlwaysBusy =
        !setup.field().devices().traffic().covers(terminal)
            && (messages == null || !messages.terminals().get(terminal));
    return fleetLinks.needsAppointments()
        || (setup.scenario().terminals().get(terminal).sleeps()
            && !(isAlwaysBusy && setup.timeline().snr(0, terminal) > 0));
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
    switchNext(terminals.iterator(), timeS, then);
  }

  /**
   * Each gets a task of its own, since a reply that waited for a thousand starts would look like a
   * wrong clock.
   */
  private void switchNext(Iterator<SimulatedTerminal> left, double timeS, Runnable then) {
    if (!left.hasNext()) {
      then.run();
      return;
    }
    SimulatedTerminal terminal = left.next();
    boolean on =
        setup.field().devices().isOn(terminal.index(), timeS)
            && (installer != null || !awaitsAppointments(setup, shared.links(), terminal.index()));
    if (on) {
      running.computeIfAbsent(terminal, this::startAgent);
    } else {
      Optional.ofNullable(running.remove(terminal)).ifPresent(AgentCore::stop);
    }
    loop.execute(() -> switchNext(left, timeS, then));
  }

  private AgentCore startAgent(SimulatedTerminal terminal) {
    int occasion = everStarted.size();
    try {
      AgentCore agent =
          terminal.newAgent(signalling(terminal, occasion), occasion, firstAppointments(terminal));
      agent.start();
      everStarted.add(agent);
      return agent;
    } catch (IOException e) {
      throw new UncheckedIOException(
          new IOException("can't start agent " + terminal.entry().id() + ": " + Text.reason(e), e));
    }
  }

  private Signalling signalling(SimulatedTerminal terminal, int occasion) throws IOException {
    if (shared.links() instanceof RadioLinks radio) {
      return radio.signalling(terminal.entry());
    }
    ControllerLink link = new FaultyLink(terminal, shared, (Network) shared.links(), occasion);
    links.add(link);
    return new IpSignalling(link);
  }

  /** A terminal that joins during the run has none. */
  private SleepState firstAppointments(SimulatedTerminal terminal) {
    return installer != null
            && terminal.keepsAppointments()
            && !setup.field().devices().beforeJoining().covers(terminal.index())
        ? installer.plan(terminal.index(), loop.wallMs())
        : SleepState.NONE;
  }
}
