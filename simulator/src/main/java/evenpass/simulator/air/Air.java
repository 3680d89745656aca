package evenpass.simulator.air;

import evenpass.common.time.Loop;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.time.RunClock;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Gathers what the radios send, and hands each slot to the receiver when it is over. A burst counts
 * towards the slot that most of it falls in. All but the {@link Receiver}'s methods run on the
 * fleet's loop.
 */
public final class Air implements Receiver {

  private static final class Slot {
    private final List<RadioEvent.Sent> bursts = new ArrayList<>();
    private final List<SlotPlan.Entry> grants = new ArrayList<>();
    private final Map<Integer, ByteArrayOutputStream> payloads = new HashMap<>();
    private long publishedUs;
    private @Nullable OpenSlot open;

    boolean holds(int terminal, long startUs) {
      return bursts.stream()
          .anyMatch(b -> b.transmission().terminal() == terminal && b.startUs() == startUs);
    }

    /** Returns what the receiver has of a burst's bytes. */
    byte[] bytesOf(BurstRecord burst) {
      ByteArrayOutputStream bytes = payloads.get(burst.terminal());
      return bytes != null && burst.decoded() ? bytes.toByteArray() : new byte[0];
    }
  }

  private final Scenario scenario;
  private final Loop loop;
  private final RunClock clock;

  /** The time from the first slot after which nothing is decoded. */
  private final long killedMs;

  private final int controller;
  private final SimulatedReceiver receiver;
  private final OpenSlotReceiver openReceiver;
  private final RadioLinkCheck radioCheck;
  private final Consumer<SentPacket> downlink;

  private final NavigableMap<Long, Slot> slots = new TreeMap<>();
  private final List<BurstRecord> records = new ArrayList<>();
  private final Histogram latenciesUs = new Histogram(3);
  private volatile BiConsumer<Outcome, byte[]> outcomes = (outcome, bytes) -> {};
  private volatile Consumer<OpenSlotOutcome> openOutcomes = outcome -> {};

  Air(
      RunSetup setup,
      int controller,
      long killedMs,
      Loop loop,
      RunClock clock,
      Consumer<SentPacket> downlink) {
    scenario = setup.scenario();
    receiver = new SimulatedReceiver(setup, controller);
    openReceiver = new OpenSlotReceiver(scenario, controller, receiver);
    radioCheck = new RadioLinkCheck(scenario, clock, receiver);
    this.controller = controller;
    this.downlink = downlink;
    this.killedMs = killedMs;
    this.loop = loop;
    this.clock = clock;
  }

  @Override
  public String id() {
    return "simulated";
  }

  @Override
  public void open(Consumer<Outcome> listener) {
    openWithPayloads((outcome, bytes) -> listener.accept(outcome));
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> listener) {
    outcomes = listener;
  }

  /** Takes a slot's plan, just before its grants are published. */
  @Override
  public void expect(SlotPlan plan) {
    long nowUs = clock.nowUs();
    loop.execute(
        () -> {
          Slot slot = slot(plan.slot());
          slot.grants.addAll(plan.bursts());
          slot.publishedUs = nowUs;
        });
  }

  @Override
  public void useRadioLink(Consumer<OpenSlotOutcome> listener) {
    openOutcomes = listener;
  }

  @Override
  public void expectOpen(OpenSlot open) {
    loop.execute(
        () -> {
          radioCheck.checkOpening(open);
          slot(open.slot()).open = open;
        });
  }

  @Override
  public void send(Instant start, byte[] bytes) {
    SentPacket packet = new SentPacket(controller, start.toEpochMilli(), bytes);
    loop.execute(
        () -> {
          radioCheck.checkPacket(packet);
          downlink.accept(packet);
        });
  }

  public void take(RadioEvent event) {
    if (event instanceof RadioEvent.Armed armed) {
      Slot slot = slots.get(armed.wireSlot());
      if (slot != null && !slot.grants.isEmpty()) {
        latenciesUs.recordValue(Math.max(0, armed.atUs() - slot.publishedUs));
      }
    } else if (event instanceof RadioEvent.Sent burst) {
      slot(arrivalSlot(burst)).bursts.add(burst);
    } else if (event instanceof RadioEvent.Payload payload) {
      slots.values().stream()
          .filter(slot -> slot.holds(payload.terminal(), payload.startUs()))
          .findFirst()
          .ifPresent(
              slot ->
                  slot.payloads
                      .computeIfAbsent(payload.terminal(), any -> new ByteArrayOutputStream())
                      .writeBytes(payload.bytes()));
    } else if (event instanceof RadioEvent.Disarmed disarmed) {
      for (Slot slot : slots.values()) {
        if (slot.bursts.removeIf(
            b ->
                b.transmission().terminal() == disarmed.terminal()
                    && b.startUs() > disarmed.atUs())) {
          slot.payloads.remove(disarmed.terminal());
        }
      }
    }
  }

  /** Receives every slot up to this one on the wire that is still open. */
  void closeUpTo(long wireSlot) {
    while (!slots.isEmpty() && slots.firstKey() <= wireSlot) {
      long first = slots.firstKey();
      Slot slot = slots.pollFirstEntry().getValue();
      boolean isKilled = (clock.runSlot(first) + 1) * scenario.timing().slotMs() > killedMs;
      List<BurstRecord> bursts = receive(first, slot);
      bursts.forEach(burst -> records.add(isKilled ? burst.undecoded() : burst));
      if (!isKilled) {
        report(first, slot, bursts);
      }
    }
  }

  private List<BurstRecord> receive(long wireSlot, Slot slot) {
    long runSlot = clock.runSlot(wireSlot);
    List<Transmission> sent = slot.bursts.stream().map(RadioEvent.Sent::transmission).toList();
    if (!scenario.usesRadioLink()) {
      return receiver.receive(runSlot, slot.grants, sent);
    }
    slot.bursts.forEach(burst -> radioCheck.checkBurst(wireSlot, burst));
    if (slot.open != null && !slot.grants.isEmpty()) {
      receiver.note(Violation.GRANTED_AND_OPEN, runSlot);
      slot.open = null;
    }
    List<BurstRecord> bursts =
        slot.open == null
            ? receiver.receive(runSlot, slot.grants, sent)
            : openReceiver.receive(runSlot, slot.open, sent);
    return bursts.stream()
        .map(
            burst ->
                burst.withStatusBits(Byte.SIZE * BurstBytes.of(slot.bytesOf(burst)).statusBytes()))
        .toList();
  }

  private void report(long wireSlot, Slot slot, List<BurstRecord> bursts) {
    if (slot.open == null) {
      for (BurstRecord burst : bursts) {
        String id = scenario.terminals().get(burst.terminal()).id();
        outcomes.accept(
            new Outcome(wireSlot, id, burst.decoded(), measuredDb(burst)), slot.bytesOf(burst));
      }
      return;
    }
    List<OpenSlotOutcome.DecodedBurst> decoded =
        bursts.stream()
            .filter(BurstRecord::decoded)
            .map(
                burst ->
                    new OpenSlotOutcome.DecodedBurst(
                        measuredDb(burst).orElseThrow(), slot.bytesOf(burst)))
            .toList();
    boolean collided =
        bursts.stream().anyMatch(burst -> !burst.decoded() && measuredDb(burst).isPresent());
    openOutcomes.accept(new OpenSlotOutcome(wireSlot, decoded, collided));
  }

  private static OptionalDouble measuredDb(BurstRecord burst) {
    BurstRecord.Emitted heard = burst.sent();
    return heard == null || Double.isInfinite(heard.rxSnrDb())
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.max(-300, Math.min(300, heard.rxSnrDb())));
  }

  public SimulatedReceiver receiver() {
    return receiver;
  }

  List<BurstRecord> records() {
    return records;
  }

  /** Returns the times from publishing a frame to arming a radio. */
  Histogram latenciesUs() {
    return latenciesUs;
  }

  private long arrivalSlot(RadioEvent.Sent burst) {
    long slotUs = scenario.timing().slotMs() * 1000L;
    long near = clock.runSlot(burst.middleUs() / slotUs);
    int terminal = burst.transmission().terminal();
    // The burst leaves in one slot or the next, and only a slot of a contact has a delay.
    TrueChannel channel = receiver.channel();
    int delayUs =
        Math.max(
            channel.signalPath(near, terminal).delayUs(),
            channel.signalPath(near + 1, terminal).delayUs());
    return (burst.middleUs() + delayUs) / slotUs;
  }

  private Slot slot(long wireSlot) {
    return slots.computeIfAbsent(
        wireSlot,
        key -> {
          long endMs = (wireSlot + 1) * scenario.timing().slotMs();
          loop.after(endMs - loop.wallMs(), () -> closeUpTo(wireSlot));
          return new Slot();
        });
  }
}
