package evenpass.controller.plan;

import evenpass.common.radiolink.StatusBurst;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What all the slots of one run share.
 *
 * @param ownSatellite the number of this satellite in its constellation, or 0 if it flies alone
 * @param satellites how many fly at once
 * @param firstWireSlot gives the slot on the wire that is slot 0 of the run, once that is known
 * @param radio null unless the radio link is used
 */
public record SchedulingContext(
    Contacts contacts,
    RateModel rateModel,
    Run run,
    Timing timing,
    DispatchPolicy policy,
    BurstEnergy energy,
    double leastSnr,
    int ownSatellite,
    int satellites,
    LongSupplier firstWireSlot,
    @Nullable RadioSchedule radio) {

  public SchedulingContext(
      Scenario scenario, Contacts contacts, DispatchPolicy policy, LongSupplier firstWireSlot) {
    this(
        contacts,
        scenario.rateModel(),
        scenario.run(),
        scenario.timing(),
        policy,
        new BurstEnergy(scenario),
        scenario.rateModel().leastSnr(),
        scenario.satelliteNumber(),
        scenario.member().map(member -> member.constellation().satellites().size()).orElse(1),
        firstWireSlot,
        scenario.radioSchedule().orElse(null));
  }

  /** Returns the most bursts that a slot may be granted. */
  public int nSic() {
    return radio == null ? run.nSic() : Math.min(run.nSic(), radio.mostGrants());
  }

  /**
   * Tells whether the link lets a terminal be granted a slot. On the radio link some slots are
   * open, and a terminal needs time to listen, most of all when it has just risen.
   */
  public boolean canGrant(Contacts.Segment segment, long slot, int terminal) {
    if (radio == null) {
      return true;
    }
    if (radio.isAlwaysOpen(slot) || radio.isListening(slot, terminal)) {
      return false;
    }
    int earlier = segment.local(slot) - radio.acquisitionSlots();
    // Only the strip's passes, which have no rise, are known to follow each other with no gap.
    return earlier >= 0
        ? segment.pass().inView(earlier, terminal)
        : segment.firstSlot() != 0 && segment.pass().signalPath(0, terminal).delayUs() == 0;
  }

  /** Returns the smallest payload that delivers anything of a terminal's. */
  public long leastUsefulBits(SchedulingState state) {
    long statusBits = radio == null ? 0 : (long) Byte.SIZE * StatusBurst.STATUS_BYTES;
    return Math.max(statusBits, state.presence().backlog().leastUsefulBits());
  }

  public boolean isInConstellation() {
    return ownSatellite != 0;
  }

  /** Tells whether the dispatcher serves a terminal by itself, and hides it from the scheduler. */
  public boolean isUnplanned(SchedulingState state) {
    return policy.leavesUnplanned(state.presence(), rateModel);
  }

  /** Tells whether a scheduler may pick a terminal, if it is there and can be heard. */
  public boolean isLeftToScheduler(SchedulingState state) {
    return !isUnplanned(state) && state.airtime().hasBurst() && energy.canBePicked(state);
  }

  /** Returns how many slots it takes to grant a burst and to learn that it was lost. */
  public long roundSlots() {
    return timing.slotsIn(timing.leadMs() / 1000.0) + timing.frameSlots() + 1;
  }

  /** Returns the smallest payload that is worth granting to end a wait. */
  public long leastBits(SchedulingState state) {
    return (long)
        Math.min(
            state.presence().backlogBits(),
            (double) leastUsefulBits(state)
                + PlannerSettings.DEFAULT.leastBpsHz() * rateModel.symbols());
  }

  /** Returns the time of the wall clock at which a slot begins. */
  public long startMs(long slot) {
    return (firstWireSlot.getAsLong() + slot) * timing.slotMs();
  }

  public void chargeAirtime(SchedulingState state, long slot) {
    state.airtime().charge(startMs(slot), startMs(slot + 1));
  }

  /** Puts a burst on a terminal's energy account, and returns the charge. */
  public EnergyUse.Charge charge(SchedulingState state, long slot, double backoffDb) {
    EnergyUse.Charge charge =
        new EnergyUse.Charge(startMs(slot + 1), energy.joules(state, backoffDb));
    state.energy().setUse(state.energy().use().plus(charge), startMs(slot));
    return charge;
  }
}
