package evenpass.simulator.contact;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.ViewIntervals;
import java.util.List;

/**
 * An unbroken time in which some satellite of a constellation is in contact. Each terminal has the
 * forecast of the satellite that serves it, also in the moments that a handover takes.
 */
final class ServingPass implements Pass {
  private final List<SatelliteContacts> controllers;
  private final Assignments assignments;
  private final long firstSlot;
  private final int slots;

  private ServingPass(
      List<SatelliteContacts> controllers, Assignments assignments, long firstSlot, long endSlot) {
    this.controllers = controllers;
    this.assignments = assignments;
    this.firstSlot = firstSlot;
    slots = Math.toIntExact(endSlot - firstSlot);
  }

  static Timeline timeline(
      List<SatelliteContacts> controllers, Assignments assignments, List<FlownPass> passes) {
    return FlownPass.joined(
        passes,
        controllers.get(0).timeline().slots(),
        (group, firstSlot, endSlot) ->
            new ServingPass(controllers, assignments, firstSlot, endSlot));
  }

  @Override
  public int slots() {
    return slots;
  }

  @Override
  public double snr(int slot, int terminal) {
    if (!inView(slot, terminal)) {
      return 0;
    }
    Contacts.Segment own = serving(slot, terminal);
    return own.pass().unshared().snr(own.local(firstSlot + slot), terminal);
  }

  @Override
  public boolean inView(int slot, int terminal) {
    return assignments.controllerAt(firstSlot + slot, terminal) != Assignments.NONE;
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    return ViewIntervals.search(
        this,
        terminal,
        slot ->
            (int) Math.min(slots, assignments.steadyUntil(firstSlot + slot, terminal) - firstSlot));
  }

  private Contacts.Segment serving(int slot, int terminal) {
    return controllers
        .get(assignments.controllerAt(firstSlot + slot, terminal))
        .timeline()
        .at(firstSlot + slot);
  }
}
