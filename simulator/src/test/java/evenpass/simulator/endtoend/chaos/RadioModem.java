package evenpass.simulator.endtoend.chaos;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.PacketKind;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The satellite's modem on the radio link. It outlasts the controller, sends each packet at its
 * time, and reports whatever bytes arrive during a slot.
 */
final class RadioModem implements Receiver {
  /** A packet on the downlink, with the true time at which it left, and its beacon if it is one. */
  record DownlinkPacket(byte[] bytes, long startMs, Beacon beacon) {}

  private record Arrival(String sender, double powerDbm, byte[] bytes) {}

  private final World world;
  private final Host host;
  private final int slotMs;
  private final BeaconFormat.Reader beacons;
  private final List<FallibleTransceiver> listeners = new ArrayList<>();
  private final NavigableMap<Long, List<Arrival>> arrivals = new TreeMap<>();

  private Consumer<OpenSlotOutcome> openOutcomes;
  private BiConsumer<Outcome, byte[]> outcomes;

  RadioModem(World world, Host host) {
    this.world = world;
    this.host = host;
    slotMs = world.scenario().timing().slotMs();
    beacons = world.beaconReader();
  }

  void addListener(FallibleTransceiver radio) {
    listeners.add(radio);
  }

  /** Takes bytes that are on the air now, whichever slot they were made for. */
  void arrive(String sender, double powerDbm, byte[] bytes) {
    arrivals
        .computeIfAbsent(world.time().wallMs(), any -> new ArrayList<>())
        .add(new Arrival(sender, powerDbm, bytes));
  }

  @Override
  public String id() {
    return "chaos";
  }

  @Override
  public void open(Consumer<Outcome> controller) {
    openWithPayloads((outcome, bytes) -> controller.accept(outcome));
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
  public void send(Instant start, byte[] bytes) {
    long startMs = start.toEpochMilli() - host.errorMs();
    DownlinkPacket packet = new DownlinkPacket(bytes, startMs, beaconIn(bytes));
    if (packet.beacon() != null) {
      world.radioChecker().opened(packet.beacon(), host.errorMs());
    }
    listeners.forEach(radio -> radio.expect(packet));
  }

  @Override
  public void expect(SlotPlan plan) {
    long startMs = plan.start().toEpochMilli() - host.errorMs();
    world.radioChecker().granted(plan, startMs, world.station().unheardTerminals());
    BiConsumer<Outcome, byte[]> controller = outcomes;
    afterSlot(
        startMs,
        heard -> plan.bursts().forEach(grant -> report(plan.slot(), grant, heard, controller)));
  }

  @Override
  public void expectOpen(OpenSlot slot) {
    Consumer<OpenSlotOutcome> controller = openOutcomes;
    afterSlot(
        slot.start().toEpochMilli() - host.errorMs(),
        heard -> {
          boolean collided = heard.size() > world.scenario().run().nSic();
          List<OpenSlotOutcome.DecodedBurst> decoded =
              heard.stream()
                  .filter(burst -> !collided)
                  .map(
                      burst ->
                          new OpenSlotOutcome.DecodedBurst(
                              snrDb(slot.slot(), burst), burst.bytes()))
                  .toList();
          controller.accept(new OpenSlotOutcome(slot.slot(), decoded, collided));
        });
  }

  private void afterSlot(long startMs, Consumer<List<Arrival>> report) {
    world
        .time()
        .after(
            startMs + slotMs - world.time().wallMs(),
            () -> {
              arrivals.headMap(startMs - 60_000).clear();
              report.accept(
                  arrivals.subMap(startMs, startMs + slotMs).values().stream()
                      .flatMap(List::stream)
                      .toList());
            });
  }

  /** Of two bursts with one id it decodes the first, as if that were the stronger. */
  private void report(
      long slot, SlotPlan.Entry grant, List<Arrival> heard, BiConsumer<Outcome, byte[]> to) {
    String id = grant.terminal();
    Optional<Arrival> burst = heard.stream().filter(each -> each.sender().equals(id)).findFirst();
    OptionalDouble snrDb = burst.stream().mapToDouble(each -> snrDb(slot, each)).findAny();
    Optional<byte[]> bytes =
        burst.filter(each -> each.powerDbm() >= grant.capDbm()).map(Arrival::bytes);
    to.accept(new Outcome(slot, id, bytes.isPresent(), snrDb), bytes.orElse(new byte[0]));
  }

  private double snrDb(long slot, Arrival burst) {
    double snr = Math.max(1e-9, world.station().snrAtFullPower(burst.sender(), slot));
    return 10 * Math.log10(snr) + burst.powerDbm() - Setup.FULL_POWER_DBM;
  }

  private Beacon beaconIn(byte[] packet) {
    try {
      return PacketKind.of(packet) == PacketKind.BEACON ? beacons.read(packet) : null;
    } catch (MalformedMessageException e) {
      throw new AssertionError("the controller sent what no agent can read", e);
    }
  }
}
