package evenpass.controller.plan;

import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.util.function.LongSupplier;

/**
 * What all the slots of one run share.
 *
 * @param firstWireSlot gives the slot on the wire that is slot 0 of the run, once that is known
 */
public record SchedulingContext(
    Contacts contacts,
    RateModel modem,
    Run run,
    Timing timing,
    DispatchPolicy policy,
    BurstEnergy energy,
    double leastSnr,
    LongSupplier firstWireSlot) {
  /** A burst that is sent only to end a wait carries at least this many bit/s/Hz. */
  private static final double LEAST_BPS_HZ = 0.01;

  public SchedulingContext(
      Scenario scenario, Contacts contacts, DispatchPolicy policy, LongSupplier firstWireSlot) {
    this(
        contacts,
        scenario.modem(),
        scenario.run(),
        scenario.timing(),
        policy,
        new BurstEnergy(scenario),
        scenario.modem().leastSnr(),
        firstWireSlot);
  }

  public boolean isUnplanned(Account account) {
    return Double.isFinite(account.backlogBits())
        && policy.leavesUnplanned(account.backlog(), modem);
  }

  /** Returns how many slots it takes to grant a burst and to learn that it was lost. */
  public long roundSlots() {
    return timing.slotsIn(timing.leadMs() / 1000.0) + timing.frameSlots() + 1;
  }

  /** Returns the smallest payload that is worth granting to end a wait. */
  public long leastBits(Account account) {
    return (long)
        Math.min(
            account.backlogBits(),
            (double) account.backlog().leastUsefulBits() + LEAST_BPS_HZ * modem.symbols());
  }

  /** Returns the time of the wall clock at which a slot begins. */
  public long startMs(long slot) {
    return (firstWireSlot.getAsLong() + slot) * timing.slotMs();
  }

  /** Puts a burst on a terminal's energy account, and returns the charge. */
  public EnergyUse.Charge charge(Account account, long slot, double backoffDb) {
    EnergyUse.Charge charge =
        new EnergyUse.Charge(startMs(slot + 1), energy.joules(account, backoffDb));
    account.setEnergyUse(account.energyUse().plus(charge), startMs(slot));
    return charge;
  }
}
