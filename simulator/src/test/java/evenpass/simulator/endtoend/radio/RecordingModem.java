package evenpass.simulator.endtoend.radio;

import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A modem that notes what it is told, and reports what a test gives it. */
public final class RecordingModem implements Receiver {
  private final List<SlotPlan> plans = new CopyOnWriteArrayList<>();
  private final BiConsumer<Instant, byte[]> downlink;
  private final Consumer<OpenSlot> openSlots;

  private volatile BiConsumer<Outcome, byte[]> outcomes;
  private volatile Consumer<OpenSlotOutcome> openOutcomes;

  /** It passes on each packet with its start, and each slot that is opened. */
  public RecordingModem(BiConsumer<Instant, byte[]> downlink, Consumer<OpenSlot> openSlots) {
    this.downlink = downlink;
    this.openSlots = openSlots;
  }

  public List<SlotPlan> plans() {
    return plans;
  }

  public void reportGranted(long slot, String terminal, byte[] burst) {
    outcomes.accept(new Outcome(slot, terminal, true, OptionalDouble.empty()), burst);
  }

  public void reportOpen(long slot, List<byte[]> bursts) {
    List<OpenSlotOutcome.DecodedBurst> decoded =
        bursts.stream().map(burst -> new OpenSlotOutcome.DecodedBurst(10, burst)).toList();
    openOutcomes.accept(new OpenSlotOutcome(slot, decoded, false));
  }

  @Override
  public String id() {
    return "recording";
  }

  @Override
  public void open(Consumer<Outcome> controller) {
    openWithPayloads((outcome, burst) -> controller.accept(outcome));
  }

  @Override
  public void openWithPayloads(BiConsumer<Outcome, byte[]> controller) {
    outcomes = controller;
  }

  @Override
  public void useRadioLink(Consumer<OpenSlotOutcome> controller) {
    openOutcomes = controller;
  }

  @Override
  public void expect(SlotPlan plan) {
    plans.add(plan);
  }

  @Override
  public void expectOpen(OpenSlot slot) {
    openSlots.accept(slot);
  }

  @Override
  public void send(Instant start, byte[] packet) {
    downlink.accept(start, packet);
  }
}
