package evenpass.simulator.air;

import evenpass.common.time.Loop;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunClock;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Delivery;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.HdrHistogram.Histogram;

/**
 * Gathers what the radios send, and hands each slot to the receiver when it is over. A burst counts
 * towards the slot that most of it falls in. All but {@link #expect} runs on the fleet's loop.
 */
public final class Air {
  private record Pending(Transmission transmission, Instant start) {}

  private static final class Slot {
    private final List<Pending> bursts = new ArrayList<>();
    private final List<SlotPlan.Entry> grants = new ArrayList<>();
    private long publishedUs;
  }

  private final Scenario scenario;
  private final Loop loop;
  private final RunClock clock;
  private final LongSupplier stopwatchUs;
  private final TrueChannel channel;
  private final SimulatedReceiver receiver;
  private final Consumer<Outcome> outcomes;
  private final NavigableMap<Long, Slot> slots = new TreeMap<>();
  private final List<BurstRecord> records = new ArrayList<>();
  private final Histogram latenciesUs = new Histogram(3);

  public Air(
      Scenario scenario,
      Loop loop,
      RunClock clock,
      LongSupplier stopwatchUs,
      TrueChannel channel,
      Consumer<Outcome> outcomes) {
    this.scenario = scenario;
    this.loop = loop;
    this.clock = clock;
    this.stopwatchUs = stopwatchUs;
    this.channel = channel;
    this.outcomes = outcomes;
    receiver = new SimulatedReceiver(scenario, channel);
  }

  /** Takes a slot's plan, just before its grants are published. */
  public void expect(SlotPlan plan) {
    long nowUs = stopwatchUs.getAsLong();
    loop.execute(
        () -> {
          Slot slot = slot(plan.slot());
          slot.grants.addAll(plan.bursts());
          slot.publishedUs = nowUs;
        });
  }

  /** Takes note that a radio was armed for a slot, whatever it goes on to do. */
  void armed(long wireSlot) {
    Slot slot = slots.get(wireSlot);
    if (slot != null && !slot.grants.isEmpty()) {
      latenciesUs.recordValue(Math.max(0, stopwatchUs.getAsLong() - slot.publishedUs));
    }
  }

  /** Takes a burst that leaves its terminal at this true time. */
  void send(Transmission transmission, Instant start, Duration duration) {
    int slotMs = scenario.timing().slotMs();
    Instant middle = start.plus(duration.dividedBy(2));
    long near = clock.runSlot(middle.toEpochMilli() / slotMs);
    // The way up is looked up for the slot that it leaves in or the next, whichever can see it.
    Duration delay =
        Collections.max(
            List.of(
                channel.delay(near, transmission.terminal()),
                channel.delay(near + 1, transmission.terminal())));
    slot(middle.plus(delay).toEpochMilli() / slotMs).bursts.add(new Pending(transmission, start));
  }

  /** Withdraws a terminal's bursts that have not begun. */
  void cancel(int terminal) {
    Instant now = Instant.ofEpochMilli(loop.wallMs());
    for (Slot slot : slots.values()) {
      slot.bursts.removeIf(b -> b.transmission().terminal() == terminal && b.start().isAfter(now));
    }
  }

  /** Receives every slot up to this one on the wire that is still open. */
  public void closeUpTo(long wireSlot) {
    while (!slots.isEmpty() && slots.firstKey() <= wireSlot) {
      Map.Entry<Long, Slot> first = slots.pollFirstEntry();
      List<Transmission> sent =
          first.getValue().bursts.stream().map(Pending::transmission).toList();
      for (BurstRecord burst :
          receiver.receive(clock.runSlot(first.getKey()), first.getValue().grants, sent)) {
        records.add(burst);
        BurstRecord.Sent heard = burst.sent();
        outcomes.accept(
            new Outcome(
                first.getKey(),
                scenario.terminals().get(burst.terminal()).id(),
                burst.decoded(),
                heard == null || Double.isInfinite(heard.rxSnrDb())
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(Math.max(-300, Math.min(300, heard.rxSnrDb())))));
      }
    }
  }

  public SimulatedReceiver receiver() {
    return receiver;
  }

  public List<BurstRecord> records() {
    return records;
  }

  /** Returns the time from publishing a frame to arming a radio. */
  public Delivery.Latency latency() {
    return new Delivery.Latency(
        (double) latenciesUs.getValueAtPercentile(50) / 1000,
        (double) latenciesUs.getValueAtPercentile(99) / 1000,
        (double) latenciesUs.getMaxValue() / 1000);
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
