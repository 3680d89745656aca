package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.FleetIndex;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.FleetOutlook;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.plan.SlotWindow;
import evenpass.controller.schedule.Pick;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * The outlook on the slot that is being decided, in which only those who can be served now count.
 */
final class SlotOutlook extends FleetOutlook {
  private static final int REMEMBERED_SNRS = 64;

  private final TerminalContext[] terminals;
  private final Fleet fleet;
  private final FleetIndex index;
  private final long slot;

  /** The part of a grant whose outcome is open that is left out of the credit. */
  private final double doubt;

  private final IntPredicate isLeftOut;

  /** For each remembered SNR, its terminal plus one. */
  private final int[] snrOwners = new int[REMEMBERED_SNRS];

  private final double[] snrs = new double[REMEMBERED_SNRS];

  SlotOutlook(SchedulingContext context, Fleet fleet, long slot) {
    this(context, fleet, slot, 0, terminal -> false);
  }

  private SlotOutlook(
      SchedulingContext context, Fleet fleet, long slot, double doubt, IntPredicate isLeftOut) {
    super(context, fleet.terminals(), SlotWindow.of(context.contacts(), slot, slot + 1, 1, false));

    this.fleet = fleet;
    terminals = fleet.terminals();
    index = fleet.index();
    this.slot = slot;
    this.doubt = doubt;
    this.isLeftOut = isLeftOut;
  }

  /** Returns the same slot with only a part of the grants in flight credited. */
  SlotOutlook doubtingOpenGrants() {
    return new SlotOutlook(context(), fleet, slot, 1 - SETTINGS.trustInOpenGrants(), isLeftOut);
  }

  /** Returns the same slot, in which these terminals can't be picked. */
  SlotOutlook without(IntPredicate leftOut) {
    return new SlotOutlook(context(), fleet, slot, doubt, leftOut);
  }

  long slot() {
    return slot;
  }

  @Override
  public TerminalContext terminal(int terminal) {
    return terminals[terminal];
  }

  @Override
  public boolean canBePicked(int terminal) {
    return terminals[terminal].isReadyWithData()
        && context().isLeftToScheduler(terminals[terminal])
        && !isLeftOut.test(terminal);
  }

  @Override
  public double creditBits(int terminal) {
    double doubtedBits = doubt == 0 ? 0 : doubt * terminals[terminal].account().pendingBits();
    return index.creditBits(terminal) - doubtedBits;
  }

  /** A burst's SNR is asked for many times, and is costly, so the latest ones are remembered. */
  @Override
  public double forecastSnr(int slot, int terminal) {
    Objects.checkIndex(slot, 1);
    int place = terminal % REMEMBERED_SNRS;
    if (snrOwners[place] != terminal + 1) {
      snrOwners[place] = terminal + 1;
      snrs[place] = super.forecastSnr(slot, terminal);
    }
    return snrs[place];
  }

  @Override
  public double weight(int terminal) {
    return index.weight(terminal);
  }

  @Override
  public List<Pick> planned(int slot) {
    return List.of();
  }

  /**
   * Tells whether a terminal can be heard, has the airtime, and can pay for a useful burst with
   * this energy.
   */
  boolean canSend(int terminal, double joules) {
    double snr = usefulSnr(0, terminal);
    return snr > 0
        && terminals[terminal].airtime().hasBurst()
        && context().energy().affords(terminals[terminal], snr, joules);
  }
}
