package evenpass.simulator.endtoend.flight;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.PacketCounter;
import evenpass.common.time.Loop;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.page.Explanation;
import evenpass.controller.page.FleetSnapshot;
import evenpass.controller.page.Monitor;
import evenpass.controller.page.PageAccess;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.runtime.Flight;
import evenpass.controller.runtime.FlightSettings;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.transport.VirtualNetwork;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * What {@code evenpass controller} runs, with real agents, in simulated time and with no sockets.
 */
final class VirtualFlight implements Receiver {
  final VirtualLoop time;

  /** What the receiver was told to expect. A test may clear it. */
  final List<SlotPlan> plans = new ArrayList<>();

  final VirtualNetwork network;

  private final Map<String, AgentCore> agents = new HashMap<>();
  private final Map<String, ControllerLink> links = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private BiConsumer<Outcome, byte[]> outcomes;
  private Flight flight;
  private Monitor monitor;

  /** How far the controller's clock is ahead of the true time. */
  long clockErrorMs;

  /** Is called with each slot's plan, and may report outcomes. */
  BiConsumer<SlotPlan, Consumer<Outcome>> modem = (plan, report) -> {};

  /** Where the controller keeps messages, if it takes any. */
  Path inbox;

  /** Who is handed those messages, by name. */
  Map<String, MessageReader.Factory> readers = Map.of();

  /** Where it keeps its flight record, if anywhere. */
  Path recordFolder;

  long recordLimitBytes;

  /** Where it serves its page, if anywhere. */
  PageAccess page;

  /** Which satellite of a constellation it is, if any. */
  String satellite;

  /** Its way to the other controllers, if any. */
  LedgerLink others;

  /** Is called while the receiver opens. */
  Runnable whileOpening = () -> {};

  VirtualFlight(Instant now) {
    this(new VirtualLoop(now));
  }

  /** Makes one of several that share a clock. */
  VirtualFlight(VirtualLoop time) {
    this.time = time;
    network = new VirtualNetwork(time);
  }

  /** Starts the controller. With no passes it has no end. */
  void start(Path scenario, int passes, Path state) throws IOException {
    Loop clock =
        new Loop() {
          @Override
          public long wallMs() {
            return time.wallMs() + clockErrorMs;
          }

          @Override
          public long steadyMs() {
            return time.steadyMs();
          }

          @Override
          public void after(long delayMs, Runnable task) {
            time.after(delayMs, task);
          }
        };
    FlightSettings settings = new FlightSettings();
    settings.scenarioFile = scenario;
    settings.satellite = satellite;
    settings.overrides = run -> passes > 0 ? run.withPasses(passes) : run;
    settings.receiver = this;
    settings.stateFolder = state;
    settings.stateInterval = Duration.ofHours(6);
    settings.page = page;
    settings.recordFolder = recordFolder;
    settings.recordLimitBytes = recordLimitBytes;
    settings.inboxFolder = inbox;
    settings.readers.putAll(readers);
    settings.finite = passes > 0;
    flight =
        Flight.start(
            settings,
            ControllerThreads.virtual(clock),
            (flown, ring, slots) -> network,
            (beam, number, ring) -> Optional.ofNullable(others));
    monitor = flight.controller().monitor();
  }

  void startAgents(Scenario scenario) throws IOException {
    for (Terminal terminal : scenario.terminals()) {
      startAgent(terminal.id(), new QuietRadio(), TerminalStatus.DEFAULT_INTERVAL_MS);
    }
  }

  void startAgent(String id, Radio radio, int intervalMs) throws IOException {
    AgentSettings settings =
        new AgentSettings(
            id, Ids.DEFAULT_BEAM, null, AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS, intervalMs);
    startAgent(settings, radio, parts -> parts);
  }

  /** Starts an agent whose parts the caller adds to. */
  void startAgent(String id, Radio radio, UnaryOperator<AgentParts> more) throws IOException {
    startAgent(DefaultSettings.agent(id, Ids.DEFAULT_BEAM, null), radio, more);
  }

  private void startAgent(AgentSettings settings, Radio radio, UnaryOperator<AgentParts> more)
      throws IOException {
    String id = settings.id();
    links.put(id, network.agentLink(id, PacketCounter.NONE));
    agents.put(
        id, new AgentCore(settings, more.apply(AgentParts.of(time, links.get(id), radio, random))));
    agents.get(id).start();
  }

  /** Has the modem report each burst as decoded, as soon as it hears of the slot. */
  void decodeEachBurst() {
    modem =
        (plan, report) ->
            plan.bursts()
                .forEach(
                    burst ->
                        report.accept(
                            new Outcome(
                                plan.slot(), burst.terminal(), true, OptionalDouble.empty())));
  }

  /** Reports a burst as a modem that gives bytes does. */
  void report(Outcome outcome, byte[] payload) {
    outcomes.accept(outcome, payload);
  }

  ControllerLink link(String id) {
    return links.get(id);
  }

  void stopAgent(String id) {
    agents.remove(id).stop();
    links.remove(id).close();
  }

  void runUntil(Instant end) {
    time.advance(end.toEpochMilli() - time.wallMs());
  }

  boolean hasEnded() {
    return flight.controller().core().ended().isDone();
  }

  double figure(String name) {
    return flight.controller().core().status().figures().get(name);
  }

  /** Returns what the operator's page would say of a terminal now. */
  Explanation explain(String id) {
    FleetSnapshot snapshot = snapshot();
    return snapshot.explain(snapshot.indexOf(id).orElseThrow());
  }

  /** Returns what a scrape gets while no time goes by, as if the slot thread hung. */
  int countProblemsWhileHung() {
    return monitor.countProblems();
  }

  List<String> problems() {
    return monitor.problems(snapshot());
  }

  FleetSnapshot snapshot() {
    CompletableFuture<FleetSnapshot> snapshot = monitor.snapshot();
    time.advance(0);
    return snapshot.join();
  }

  List<Diagnosis> diagnoses() {
    return flight.controller().core().fleet().diagnoses();
  }

  /** Stops the controller as a signal would. */
  void stop() {
    flight.close();
  }

  @Override
  public String id() {
    return "virtual";
  }

  @Override
  public void open(Consumer<Outcome> controller) {
    openWithPayloads((outcome, payload) -> controller.accept(outcome));
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> controller) {
    outcomes = controller;
    whileOpening.run();
  }

  @Override
  public void expect(SlotPlan plan) {
    plans.add(plan);
    modem.accept(plan, outcome -> report(outcome, new byte[0]));
  }
}
