package evenpass.simulator.endtoend.radio;

import evenpass.common.message.ControllerStatus;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.PacketKind;
import evenpass.common.wire.ControlRates;
import evenpass.controller.fleet.LastStatus;
import evenpass.controller.inbox.WholeMessage;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.runtime.ControllerRuntime;
import evenpass.controller.runtime.ControllerThreads;
import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.rules.PaperRule;
import evenpass.controller.session.ControllerCore;
import evenpass.simulator.run.MemoryInbox;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.security.PublicKey;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** A real controller of two terminals on the radio link, to which a test plays the terminals. */
public final class ControllerBench {
  public static final Scenario SCENARIO = scenario();

  private final VirtualLoop time = new VirtualLoop(Instant.ofEpochMilli(AgentBench.START_MS));
  private final List<WholeMessage> inbox = new ArrayList<>();
  private final List<byte[]> packets = new ArrayList<>();
  private final Deque<OpenSlot> openSlots = new ArrayDeque<>();
  private final RecordingModem modem =
      new RecordingModem((start, packet) -> packets.add(packet), openSlots::add);
  private final ControllerCore core;
  private final long run;

  /** Starts it with keys or null, and flies until it has opened a slot. */
  public ControllerBench(KeyRing ring) throws IOException, MalformedMessageException {
    ControllerRuntime controller =
        new ControllerRuntime(
            SCENARIO,
            new PaperRule(),
            ControllerThreads.virtual(time),
            new RadioFleetLink(SCENARIO, ring, time),
            modem,
            new MemoryInbox(inbox::add));
    controller.open();
    core = controller.core();
    core.load(SCENARIO, SCENARIO.timeline().repeating());
    core.begin(SCENARIO.timing().slotAfter(time.wallMs() + SCENARIO.timing().leadMs()));
    advanceUntil(() -> !openSlots.isEmpty());
    PublicKey key = ring == null ? null : ring.keys().credential("t001").beaconKey().orElseThrow();
    byte[] beacon =
        packets.stream()
            .filter(p -> PacketKind.of(p) == PacketKind.BEACON)
            .findFirst()
            .orElseThrow();
    run = BeaconFormat.reader(SCENARIO.beam(), key).read(beacon).run();
  }

  public long run() {
    return run;
  }

  public RecordingModem modem() {
    return modem;
  }

  public void advance(long ms) {
    time.advance(ms);
  }

  /** Flies to the end of the next open slot, and returns that. */
  public long passOpenSlot() {
    advanceUntil(() -> !openSlots.isEmpty());
    return pass(openSlots.remove().slot());
  }

  /** Flies to the end of a slot that is granted to a terminal, and returns that. */
  public long passGrantedSlot(String id) {
    Supplier<Optional<SlotPlan>> next =
        () ->
            modem.plans().stream()
                .filter(plan -> plan.start().toEpochMilli() > time.wallMs())
                .filter(plan -> plan.bursts().stream().anyMatch(b -> b.terminal().equals(id)))
                .findFirst();
    advanceUntil(() -> next.get().isPresent());
    return pass(next.get().orElseThrow().slot());
  }

  /** Returns the last status that it has taken from a terminal, or null. */
  public LastStatus statusOf(String id) {
    return core.fleet().find(id).agent().latest();
  }

  public List<WholeMessage> inbox() {
    return inbox;
  }

  /** Returns all that it has sent. */
  public List<byte[]> packets() {
    return packets;
  }

  public ControllerStatus status() {
    return core.measure();
  }

  private long pass(long slot) {
    time.advance(Math.max(0, (slot + 1) * SCENARIO.timing().slotMs() - time.wallMs()));
    return slot;
  }

  private void advanceUntil(BooleanSupplier condition) {
    for (int slots = 0; !condition.getAsBoolean(); slots++) {
      if (slots == 1000) {
        throw new AssertionError("the controller has stopped");
      }
      time.advance(SCENARIO.timing().slotMs());
    }
  }

  private static Scenario scenario() {
    Scenario paper = ScenarioFile.paper();
    return new Scenario(
        "bench",
        AgentBench.BEAM,
        paper.run(),
        Timing.usual(AgentBench.SLOT_MS),
        paper.bandwidthHz(),
        paper.hardware(),
        paper.targetErrorRate(),
        paper.terminals().subList(0, 2),
        paper.forecast(),
        paper.maxWaitS(),
        new Consumption(
            Optional.empty(), OptionalDouble.empty(), new ControlRates(0, 64_000), true),
        paper.field());
  }
}
