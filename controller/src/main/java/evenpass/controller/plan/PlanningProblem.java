package evenpass.controller.plan;

import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.schedule.Pick;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.ViewIntervals;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * All that a scheduler is told about a window that it plans ahead. Unlike the outlook on the slot
 * being decided, it counts on the terminals that are about to rise. It never changes: its
 * terminals' states are copies that belong to it, and are for reading only.
 */
public final class PlanningProblem extends FleetOutlook {
  private final List<List<Pick>> planned;
  private final OptionalLong maxWaitSlots;
  private final Map<Integer, Long> otherSatellites;
  private final BitSet eligible = new BitSet();
  private final double[] creditBits;

  /**
   * @param copies the terminals as they will be when the window begins
   * @param planned the plan in force, for as many of the slots as it covers
   */
  public PlanningProblem(
      SchedulingContext context,
      SchedulingState[] copies,
      SlotWindow window,
      List<List<Pick>> planned,
      OptionalLong maxWaitSlots,
      Map<Integer, Long> otherSatellites) {
    super(context, copies, window);
    this.planned = planned;
    this.maxWaitSlots = maxWaitSlots;
    this.otherSatellites = Map.copyOf(otherSatellites);
    creditBits = new double[copies.length];
    for (int t = 0; t < copies.length; t++) {
      eligible.set(t, copies[t].isExpected() && context.isLeftToScheduler(copies[t]));
      creditBits[t] = copies[t].account().creditBits();
    }
  }

  /** Returns the same problem with bits added to each terminal's credit. */
  public PlanningProblem plusCredit(double[] bits) {
    PlanningProblem credited =
        new PlanningProblem(context(), states(), window(), planned, maxWaitSlots, otherSatellites);
    Arrays.setAll(credited.creditBits, t -> creditBits[t] + bits[t]);
    return credited;
  }

  @Override
  public boolean canBePicked(int terminal) {
    return eligible.get(terminal);
  }

  @Override
  public double creditBits(int terminal) {
    return creditBits[terminal];
  }

  @Override
  public List<Pick> planned(int slot) {
    return slot < planned.size() ? planned.get(slot) : List.of();
  }

  /**
   * Returns the other satellites that may be counted on, each with the time of the run, in
   * milliseconds, up to which the ledger holds its bits.
   */
  public Map<Integer, Long> otherSatellites() {
    return otherSatellites;
  }

  /** Returns for how many slots in view a terminal may go without a burst, if that is limited. */
  public OptionalLong maxWaitSlots() {
    return maxWaitSlots;
  }

  /** Returns for how many slots in view a terminal has had no burst when the window begins. */
  public long waitedSlots(int terminal) {
    return terminal(terminal).waiting().slots();
  }

  /** Returns the smallest payload that ends a terminal's wait. */
  public long leastBits(int terminal) {
    return context().leastBits(terminal(terminal));
  }

  /** Returns the slots of the window in which a terminal is in view, heard or not. */
  public ViewIntervals viewIntervals(int terminal) {
    return window().viewIntervals(terminal);
  }

  /** Tells whether a terminal is in view, heard or not. The slot may be the one after the last. */
  public boolean inView(int slot, int terminal) {
    long runSlot = window().firstSlot() + slot;
    Contacts.Segment segment =
        slot < slots() ? window().segments()[slot] : context().contacts().at(runSlot);
    return segment.pass().inView(segment.local(runSlot), terminal);
  }
}
