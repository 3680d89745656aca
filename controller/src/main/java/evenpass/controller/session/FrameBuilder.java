package evenpass.controller.session;

import evenpass.common.message.Grant;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Puts a frame's allocations into messages for the agents and plans for the receiver. */
final class FrameBuilder {
  private final Scenario scenario;
  private final Contacts contacts;
  private final long firstWireSlot;

  FrameBuilder(FleetView view) {
    scenario = view.scenario();
    contacts = view.contacts();
    firstWireSlot = view.firstWireSlot();
  }

  /** Returns each terminal's grants, those with the earliest slot first. */
  Map<Integer, List<Grant>> grants(List<Allocation> frame) {
    Map<Integer, List<Grant>> grants = new LinkedHashMap<>();
    for (Allocation burst : frame) {
      Contacts.Segment segment = contacts.at(burst.slot());
      Pass.SignalPath signalPath =
          segment.pass().signalPath(segment.local(burst.slot()), burst.terminal());
      grants
          .computeIfAbsent(burst.terminal(), terminal -> new ArrayList<>())
          .add(
              new Grant(
                  firstWireSlot + burst.slot(),
                  burst.capDbm(),
                  burst.payloadBits(),
                  burst.sicPosition(),
                  burst.mode(),
                  signalPath.delayUs(),
                  signalPath.dopplerHz()));
    }
    return grants;
  }

  FlightObserver.Frame forObservers(long firstSlot, int slots, List<SlotPlan> plans) {
    long endSlot = firstSlot + slots;
    List<Contacts.Segment> segments = new ArrayList<>();
    for (long slot = firstSlot; slot < endSlot; slot = contacts.at(slot).endSlot()) {
      segments.add(contacts.at(slot));
    }
    return new FlightObserver.Frame(scenario, firstWireSlot, firstSlot, endSlot, segments, plans);
  }

  List<SlotPlan> plans(List<Allocation> frame) {
    Map<Long, List<SlotPlan.Entry>> slots = new LinkedHashMap<>();
    for (Allocation burst : frame) {
      slots
          .computeIfAbsent(firstWireSlot + burst.slot(), slot -> new ArrayList<>())
          .add(
              new SlotPlan.Entry(
                  scenario.terminals().get(burst.terminal()).id(),
                  burst.capDbm(),
                  burst.backoffDb(),
                  burst.snrDb() - burst.backoffDb(),
                  burst.payloadBits(),
                  burst.mode()));
    }
    int slotMs = scenario.timing().slotMs();
    List<SlotPlan> plans = new ArrayList<>();
    slots.forEach(
        (slot, bursts) ->
            plans.add(new SlotPlan(slot, Instant.ofEpochMilli(slot * slotMs), bursts)));
    return plans;
  }
}
