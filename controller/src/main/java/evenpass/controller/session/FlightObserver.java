package evenpass.controller.session;

import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import java.util.List;

/** Is told what a controller does. It must return at once. */
public interface FlightObserver {
  /**
   * A frame as it was decided. In a gap it has no plans.
   *
   * @param firstWireSlot the slot on the wire that is slot 0 of the run and of its segments
   * @param endSlot the slot of the run after the frame's last
   * @param segments the contacts or the gap that its slots are in
   */
  record Frame(
      Scenario scenario,
      long firstWireSlot,
      long firstSlot,
      long endSlot,
      List<Contacts.Segment> segments,
      List<SlotPlan> plans) {}

  /** Is called on the slot thread. */
  void decided(Frame frame);

  /** Is called on any thread, with whatever the receiver reports. */
  void reported(Outcome outcome);

  /** Is called on the slot thread, for each burst that came through in an open slot. */
  default void heard(OpenBurst burst) {}

  /** Is called on the slot thread, when a burst with this terminal's address fails its check. */
  default void couldNotRead(String terminal) {}
}
