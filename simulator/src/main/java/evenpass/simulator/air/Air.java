package evenpass.simulator.air;

import evenpass.common.time.Loop;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.time.RunClock;
import java.io.ByteArrayOutputStream;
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

  private final SimulatedReceiver receiver;

  private final NavigableMap<Long, Slot> slots = new TreeMap<>();
  private final List<BurstRecord> records = new ArrayList<>();
  private final Histogram latenciesUs = new Histogram(3);
  private volatile BiConsumer<Outcome, byte[]> outcomes = (outcome, bytes) -> {};

  Air(RunSetup setup, int controller, long killedMs, Loop loop, RunClock clock) {
    scenario = setup.scenario();
    receiver = new SimulatedReceiver(setup, controller);
    this.killedMs = killedMs;
    this.loop = loop;
    this.clock = clock;
  }

  @Override
  public String id() {
    return "simulated";
  }

  @Override
  public void open(Consumer<Outcome> controller) {
    openWithPayloads((outcome, bytes) -> controller.accept(outcome));
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> controller) {
    outcomes = controller;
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
      List<Transmission> sent = slot.bursts.stream().map(RadioEvent.Sent::transmission).toList();
      for (BurstRecord burst : receiver.receive(clock.runSlot(first), slot.grants, sent)) {
        if ((burst.slot() + 1) * scenario.timing().slotMs() > killedMs) {
          records.add(burst.undecoded());
          continue;
        }
        records.add(burst);
        BurstRecord.Emitted heard = burst.sent();
        OptionalDouble snrDb =
            heard == null || Double.isInfinite(heard.rxSnrDb())
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.max(-300, Math.min(300, heard.rxSnrDb())));
        String id = scenario.terminals().get(burst.terminal()).id();
        outcomes.accept(new Outcome(first, id, burst.decoded(), snrDb), slot.bytesOf(burst));
      }
    }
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
    int delayUs = Math.max(channel.delayUs(near, terminal), channel.delayUs(near + 1, terminal));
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
