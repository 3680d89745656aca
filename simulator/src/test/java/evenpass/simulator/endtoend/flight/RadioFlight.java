package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.inbox.OpenInbox;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.page.Explanation;
import evenpass.controller.page.FleetSnapshot;
import evenpass.controller.page.Monitor;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.recording.FlightRecorder;
import evenpass.controller.runtime.ControllerRuntime;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.air.Air;
import evenpass.simulator.air.Uplinks;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.fleet.LocalFleet;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.time.RunClock;
import evenpass.simulator.time.SimulationThreads;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.RadioLinks;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** A controller on the radio link with its page, record and inbox, over the simulator's air. */
final class RadioFlight implements Receiver, AutoCloseable {
  private final SimulationThreads.Virtual threads = new SimulationThreads.Virtual();
  private final VirtualLoop time = (VirtualLoop) threads.fleetLoop();
  private final Uplinks uplinks;
  private final Air air;
  private final OpenInbox inbox;
  private final FlightRecorder recorder;
  private final ControllerRuntime controller;
  private final Monitor monitor;

  /** Changes what the modem reports of an open slot. Null leaves the report out. */
  UnaryOperator<OpenSlotOutcome> openOutcomes = outcome -> outcome;

  /** Begins a flight with keys, whose record is in the folder's {@code record}. */
  RadioFlight(Path folder, String yaml) throws IOException {
    Scenario scenario = ScenarioFile.read(Files.writeString(folder.resolve("s.yaml"), yaml));
    RunSetup setup = TestRuns.setup(scenario);
    RunClock clock = new RunClock(threads.time(), setup.slotMs());
    RadioLinks links = new RadioLinks(setup, new NetworkSettings(null, true, 0, null));
    uplinks = new Uplinks(setup, time, clock);
    air = uplinks.air(0);
    inbox = new OpenInbox(folder.resolve("inbox"), Map.of());
    controller =
        new ControllerRuntime(
            scenario,
            Schedulers.forScenario(scenario),
            threads.controller(),
            new RadioFleetLink(scenario, new KeyRing(links.fleetKeys().orElseThrow()), time),
            this,
            inbox.inbox());
    monitor = controller.monitor();
    recorder =
        new FlightRecorder(folder.resolve("record"), 1 << 20, true, Runnable::run, time::steadyMs);
    controller.core().observe(recorder);
    controller.core().load(scenario, setup.timeline());
    controller.open();
    int[] all = IntStream.range(0, setup.terminals()).toArray();
    LocalFleet fleet = new LocalFleet(setup, all, 0, threads, clock, links, uplinks::connectRadio);
    uplinks.onPacket(fleet::hear);
    fleet.start(() -> {});
    time.advance(0);
    long wireSlot = scenario.timing().slotAfter(time.wallMs() + scenario.timing().leadMs());
    clock.begin(wireSlot);
    fleet.begin(wireSlot);
    controller.core().begin(wireSlot);
  }

  void run(int seconds) {
    time.advance(1000L * seconds);
  }

  /** Runs until something is so, which it must be within the pass. */
  void runUntil(BooleanSupplier condition) {
    while (!condition.getAsBoolean()) {
      assertThat(controller.core().ended()).isNotDone();
      run(1);
    }
  }

  /** Returns the bursts so far, as the air has them. */
  List<BurstRecord> bursts() {
    return uplinks.records();
  }

  double figure(String name) {
    return controller.core().measure().figures().get(name);
  }

  Explanation explain(String id) {
    FleetSnapshot snapshot = snapshot();
    return snapshot.explain(snapshot.indexOf(id).orElseThrow());
  }

  List<String> problems() {
    return monitor.problems(snapshot());
  }

  @Override
  public String id() {
    return "test";
  }

  @Override
  public void open(Consumer<Outcome> outcomes) {
    air.open(outcomes);
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> outcomes) {
    air.openWithPayloads(outcomes);
  }

  @Override
  public void useRadioLink(Consumer<OpenSlotOutcome> outcomes) {
    air.useRadioLink(
        outcome -> Optional.ofNullable(openOutcomes.apply(outcome)).ifPresent(outcomes));
  }

  @Override
  public void expect(SlotPlan plan) {
    air.expect(plan);
  }

  @Override
  public void expectOpen(OpenSlot slot) {
    air.expectOpen(slot);
  }

  @Override
  public void send(Instant start, byte[] packet) {
    air.send(start, packet);
  }

  @Override
  public void close() {
    recorder.close();
    inbox.close();
    threads.close();
  }

  private FleetSnapshot snapshot() {
    CompletableFuture<FleetSnapshot> snapshot = monitor.snapshot();
    time.advance(0);
    return snapshot.join();
  }
}
