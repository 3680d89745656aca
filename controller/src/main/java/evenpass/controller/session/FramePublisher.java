package evenpass.controller.session;

import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.link.FleetLink;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hands each decided frame to the observers, the receiver and the agents, in that order. */
final class FramePublisher {
  private final String beam;
  private final Timing timing;
  private final Loop loop;
  private final FrameTimer timer;
  private final FleetLink link;
  private final Consumer<SlotPlan> receiver;
  private final List<FlightObserver> observers;
  private @Nullable EnergyGate energyGate;

  /** It tells those who are in the list of observers at the time. */
  FramePublisher(
      Scenario scenario,
      Loop loop,
      FrameTimer timer,
      FleetLink link,
      Consumer<SlotPlan> receiver,
      List<FlightObserver> observers) {
    beam = scenario.beam();
    timing = scenario.timing();
    this.loop = loop;
    this.timer = timer;
    this.link = link;
    this.receiver = receiver;
    this.observers = observers;
  }

  /** From now on, grants go out only once the energy that they charge has been saved. */
  void saveEnergyFirst(EnergyKeeper keeper) {
    energyGate = new EnergyGate(keeper, loop, timing);
  }

  void publish(
      RosterState roster,
      long firstSlot,
      int slots,
      List<Allocation> frame,
      List<EnergyLedger.TerminalCharge> charges) {
    FrameBuilder builder =
        new FrameBuilder(roster.scenario(), roster.contacts(), timer.firstWireSlot());
    List<GrantMessage> messages = new ArrayList<>();
    for (Map.Entry<Integer, List<Grant>> own : builder.grants(frame).entrySet()) {
      String id = roster.scenario().terminals().get(own.getKey()).id();
      messages.add(message(id, roster.presence().session(own.getKey()), own.getValue()));
    }
    List<SlotPlan> plans = builder.plans(frame);
    tellObservers(roster, firstSlot, slots, plans);
    plans.forEach(receiver);
    Runnable send = () -> messages.forEach(message -> link.publish(new ExtendedGrants(message)));
    if (energyGate == null || charges.isEmpty()) {
      send.run();
    } else {
      energyGate.saveThen(charges, send);
    }
  }

  /** A frame in a gap has no grants, and only the observers hear of it. */
  void publishGap(RosterState roster, long firstSlot, int slots) {
    tellObservers(roster, firstSlot, slots, List.of());
  }

  /** Returns a message that is dated now. Any thread may call it. */
  GrantMessage message(String terminal, int session, List<Grant> grants) {
    return new GrantMessage(
        beam, terminal, session, loop.wallMs(), timing.slotMs(), timing.guardUs(), grants);
  }

  private void tellObservers(RosterState roster, long firstSlot, int slots, List<SlotPlan> plans) {
    if (observers.isEmpty()) {
      return;
    }
    Contacts contacts = roster.contacts();
    List<Contacts.Segment> segments = new ArrayList<>();
    for (long slot = firstSlot; slot < firstSlot + slots; slot = contacts.at(slot).endSlot()) {
      segments.add(contacts.at(slot));
    }
    FlightObserver.Frame frame =
        new FlightObserver.Frame(
            roster.scenario(),
            timer.firstWireSlot(),
            firstSlot,
            firstSlot + slots,
            segments,
            plans);
    observers.forEach(observer -> observer.decided(frame));
  }
}
