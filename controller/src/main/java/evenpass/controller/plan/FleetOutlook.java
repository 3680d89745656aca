package evenpass.controller.plan;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.visibility.Contacts;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/**
 * The forecast for a run of slots and the terminals' states, put together. A subclass says who may
 * be picked, and what each has been credited.
 */
public abstract class FleetOutlook implements Outlook {

  private final SchedulingContext context;
  private final SchedulingState[] terminals;
  private final SlotWindow window;

  protected FleetOutlook(
      SchedulingContext context, SchedulingState[] terminals, SlotWindow window) {
    this.context = context;
    this.terminals = terminals;
    this.window = window;
  }

  /** Tells whether a terminal may be picked where it can be heard. */
  public abstract boolean canBePicked(int terminal);

  public final SchedulingContext context() {
    return context;
  }

  public final SlotWindow window() {
    return window;
  }

  public SchedulingState terminal(int terminal) {
    return terminals[terminal];
  }

  @Override
  public final int slots() {
    return window.slots();
  }

  @Override
  public final int terminals() {
    return terminals.length;
  }

  @Override
  public final int nSic() {
    return context.nSic();
  }

  @Override
  public final String id(int terminal) {
    return terminals[terminal].id();
  }

  @Override
  public final double snr(int slot, int terminal) {
    return canBePicked(terminal) ? usefulSnr(slot, terminal) : 0;
  }

  @Override
  public final double uncertaintyDb(int terminal) {
    return terminals[terminal].channel().uncertaintyDb();
  }

  @Override
  public final double maxBackoffDb(int terminal) {
    return terminals[terminal].channel().maxBackoffDb();
  }

  @Override
  public double weight(int terminal) {
    return terminals[terminal].account().weight();
  }

  @Override
  public final double wantedBits(int terminal) {
    SchedulingState state = terminals[terminal];
    return context.isUnplanned(state)
        ? 0
        : state.wantedBits((double) window.horizonSlots() * context.timing().slotS());
  }

  @Override
  public final long[] payloadBits(int slot, List<Pick> picks) {
    return Arrays.stream(payloads(slot, picks)).mapToLong(RateModel.BurstSize::bits).toArray();
  }

  @Override
  public final boolean endsRun() {
    return window.endsRun();
  }

  @Override
  public final long seed() {
    // Gaps don't count, so a pass has the same plan however long it was waited for.
    Contacts.Segment first = window.segments()[0];
    long slotsFlown = first.contactSlotsBefore() + first.local(window.firstSlot());
    return new SplittableRandom(context.run().seed()).nextLong() + slotsFlown;
  }

  @Override
  public final OptionalLong steps() {
    return context.run().steps();
  }

  /** Returns the forecast as the roster has it, with nothing learned or reported. */
  public double forecastSnr(int slot, int terminal) {
    Contacts.Segment segment = window.segments()[slot];
    return segment.pass().snr(segment.local(window.firstSlot() + slot), terminal);
  }

  /** Returns the SNR expected at full power, whether or not the terminal may be picked. */
  public final double expectedSnr(int slot, int terminal) {
    return forecastSnr(slot, terminal) * terminals[terminal].channel().gain();
  }

  /**
   * Returns the same, or 0 where it is too weak to carry anything. Such a terminal would otherwise
   * stay the neediest, and hold a place in every slot. It is also 0 where the link allows no grant.
   */
  public final double usefulSnr(int slot, int terminal) {
    double snr = expectedSnr(slot, terminal);
    return snr >= context.leastSnr() && canGrant(slot, terminal) ? snr : 0;
  }

  /** Tells whether the link lets a terminal be granted a slot. */
  public final boolean canGrant(int slot, int terminal) {
    return context.canGrant(window.segments()[slot], window.firstSlot() + slot, terminal);
  }

  /** Returns the backoff that goes on the wire for a pick. */
  public final double backoffDb(Pick pick) {
    return context.rateModel().roundBackoffDb(pick.backoffDb(), maxBackoffDb(pick.terminal()));
  }

  /** Works out the rates from the caps as they go on the wire. */
  public final RateModel.BurstSize[] payloads(int slot, List<Pick> picks) {
    double[] snrs = new double[picks.size()];
    double[] uncertaintiesDb = new double[picks.size()];
    for (int i = 0; i < snrs.length; i++) {
      Pick pick = picks.get(i);
      snrs[i] = expectedSnr(slot, pick.terminal()) / Decibels.toRatio(backoffDb(pick));
      uncertaintiesDb[i] = uncertaintyDb(pick.terminal());
    }
    return context.rateModel().payloads(snrs, uncertaintiesDb);
  }

  final SchedulingState[] states() {
    return terminals;
  }
}
