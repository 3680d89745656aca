package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.common.budget.Decibels;
import evenpass.common.error.WarningLog;
import evenpass.common.wire.Obstacle;
import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.BurstEnergy;
import evenpass.controller.plan.InternalScheduler;
import evenpass.controller.plan.Planner;
import evenpass.controller.plan.PlannerSettings;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.function.LongPredicate;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides the frames for one roster and orbit. It knows no clock and no network, and one thread
 * owns it.
 */
public final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  private final SchedulingContext context;
  private final Fleet fleet;
  private final TerminalContext[] terminals;
  private final Planner planner;
  private final WaitLimit waits;
  private final LimitWatch limitWatch;
  private final EnergyLimit energy;
  private final AirtimeLimit airtime;
  private final SmallBacklogTimer smallBacklogs;
  private final SchedulerStage schedulerStage;
  private final List<SlotStage> stages;
  private final WarningLog faults = new WarningLog(LOG::error);
  private long nextSlot;
  private long slotsInPass;

  /**
   * Makes a dispatcher for the roster that the fleet has now.
   *
   * @param planning runs the schedulers that are too slow, or too unknown, for the caller's thread
   * @param firstWireSlot gives the slot on the wire that is slot 0, by which energy is dated
   */
  public Dispatcher(
      Scenario scenario,
      Contacts contacts,
      Fleet fleet,
      Scheduler scheduler,
      Executor planning,
      LongSupplier firstWireSlot) {
    this.fleet = fleet;
    terminals = fleet.terminals();
    InternalScheduler declared = InternalScheduler.of(scheduler);
    context = new SchedulingContext(scenario, contacts, declared.policy(), firstWireSlot);
    fleet.version().ignore(context::isUnplanned);
    waits = new WaitLimit(scenario, context, fleet);
    limitWatch = new LimitWatch(context, terminals, waits);
    energy = new EnergyLimit(context, fleet, limitWatch);
    airtime = new AirtimeLimit(context, fleet, waits);
    smallBacklogs = new SmallBacklogTimer(context, terminals);
    planner = new Planner(declared, context, fleet, waits::plannedLimitSlots, planning);
    schedulerStage = new SchedulerStage(context, planner, airtime);

    // A slot is filled in this order. A later stage may evict what the scheduler has picked.
    stages =
        List.of(
            schedulerStage,
            new OverdueStage(context, waits, planner),
            new ProbeStage(context, fleet.learner(), planner),
            new SleeperStage(context, fleet),
            new SmallBacklogStage(context, fleet, waits, smallBacklogs));
  }

  public Fleet fleet() {
    return fleet;
  }

  public Planner planner() {
    return planner;
  }

  /** Returns how many slots the cheap rule has filled for want of a plan. */
  public long fallbackSlots() {
    return schedulerStage.fallbackSlots();
  }

  /** Returns the limits on waiting and energy that could not be met so far. */
  public List<MissedLimit> missedLimits() {
    return limitWatch.missed();
  }

  /** Returns the energy that has been charged since the last call. */
  public List<EnergyLedger.TerminalCharge> takeEnergyCharges() {
    return energy.takeCharges();
  }

  /** Starts planning before the first frame is due, unless that is under way or done. */
  public void prepareFirstPlan() {
    planner.prepare(nextSlot);
  }

  /** Returns what keeps a terminal from being served in a slot, even if its agent is ready. */
  public Obstacle obstacle(int index, long slot) {
    TerminalContext terminal = terminals[index];
    Contacts.Segment segment = context.contacts().at(slot);
    double snr = segment.pass().snr(segment.local(slot), index) * terminal.channel().gain();
    if (terminal.account().demandBps() == 0) {
      return Obstacle.NO_DEMAND;
    }
    if (snr == 0) {
      return Obstacle.OUT_OF_VIEW;
    }
    if (snr < context.leastSnr()) {
      return Obstacle.TOO_WEAK;
    }
    if (terminal.channel().isSuspended()) {
      return Obstacle.SUSPENDED;
    }
    if (terminal.airtime().burstsAt(context.startMs(slot)) == 0) {
      return Obstacle.NO_AIRTIME;
    }
    BurstEnergy cost = context.energy();
    boolean hasEnergy =
        context.isUnplanned(terminal)
            ? cost.affords(terminal, snr, cost.spendableJ(terminal))
            : cost.canBePicked(terminal);
    return hasEnergy ? Obstacle.NONE : Obstacle.NO_ENERGY;
  }

  /**
   * Decides a frame, which is all in a gap or all outside one, and books its grants. They come by
   * slot, and then in decoding order.
   */
  public List<Allocation> frame(long firstSlot, int slots) {
    return frame(firstSlot, slots, slot -> false);
  }

  /** Does the same, and grants nothing in the slots that the link has set aside. */
  public List<Allocation> frame(long firstSlot, int slots, LongPredicate isSetAside) {
    beginFrame(firstSlot);
    List<Allocation> frame = new ArrayList<>();
    if (context.contacts().at(firstSlot).isGap()) {
      fleet.ledger().accrueDemands(slots * context.timing().slotS());
    } else {
      stages.forEach(SlotStage::beginFrame);
      for (long slot = firstSlot; slot < firstSlot + slots; slot++) {
        frame.addAll(decideSlot(slot, firstSlot, isSetAside.test(slot)));
        fleet.ledger().accrueDemands(context.timing().slotS());
      }
    }
    endFrame(firstSlot, slots, frame);
    return frame;
  }

  /**
   * Takes what became of a burst. One that wasn't granted, or is reported twice, is ignored.
   *
   * @return whether it counted
   */
  public boolean settle(
      long slot, TerminalContext terminal, boolean decoded, OptionalDouble snrDb) {
    if (!fleet.inFlight().settle(terminal, slot, decoded, snrDb)) {
      return false;
    }
    if (!context.isUnplanned(terminal)) {
      // What a dead terminal loses can't be made up, so no time is set aside for it.
      Diagnosis diagnosis = fleet.learner().diagnosis(terminal);
      if (!decoded && diagnosis.errorDb().isPresent() && !diagnosis.suspended()) {
        planner.noteLoss();
      }
      if (!decoded || fleet.learner().isClosedLoop()) {
        planner.invalidatePlan();
      }
    }
    return true;
  }

  /** Books a burst that nobody was granted, as if it had been granted and had then been decoded. */
  public void book(OpenBurst burst, TerminalContext terminal) {
    long slot = burst.slot() - context.firstWireSlot().getAsLong();
    double backoffDb = Math.max(0, terminal.channel().fullPowerDbm() - burst.powerDbm());
    // The contact that is under way is still known, and an earlier one may not be.
    Contacts.Segment contact = context.contacts().at(Math.max(0, nextSlot - 1));
    boolean isInContact = slot >= contact.firstSlot() && slot < contact.endSlot();
    double snr = isInContact ? contact.pass().snr(contact.local(slot), terminal.index()) : 0;
    double forecastDb = Decibels.fromRatio(snr) + burst.powerDbm() - terminal.entry().maxPowerDbm();
    fleet
        .inFlight()
        .grant(
            terminal,
            slot,
            burst.bits(),
            new ChannelLearner.Expectation(slot, backoffDb, forecastDb));
    fleet
        .inFlight()
        .settle(
            terminal,
            slot,
            true,
            snr > 0 ? OptionalDouble.of(burst.snrDb()) : OptionalDouble.empty());
    energy.charge(terminal.index(), slot, backoffDb);
    airtime.charge(terminal.index(), slot);
  }

  private void beginFrame(long firstSlot) {
    context.contacts().advanceTo(firstSlot);
    if (firstSlot != nextSlot) {
      planner.invalidatePlan();
    }
    if (firstSlot < nextSlot) {
      smallBacklogs.forgetSlots();
    }
    fleet.inFlight().giveUpFrom(firstSlot);
    fleet.ledger().levelReturningTerminals();
    planner.prepare(firstSlot);
  }

  private List<Allocation> decideSlot(long slot, long frameSlot, boolean isSetAside) {
    SlotOutlook now = new SlotOutlook(context, fleet, slot);
    energy.update(now);
    airtime.update(slot);
    waits.beginSlot(slot);

    SlotGrid grid = new SlotGrid(context, now, fleet.learner());
    if (isSetAside) {
      planner.invalidatePlan();
    } else {
      stages.forEach(stage -> stage.fill(grid));
    }
    List<FittedBurst> bursts =
        grid.finish(fault -> faults.warn("left a slot empty, since it broke a safety rule", fault));
    stages.forEach(stage -> stage.finished(grid, bursts));

    waits.endSlot();
    List<Allocation> allocations = new ArrayList<>();
    for (FittedBurst burst : bursts) {
      allocations.add(book(burst, allocations.size() + 1, now, frameSlot));
    }
    limitWatch.checkWaits(now);
    return allocations;
  }

  private Allocation book(FittedBurst burst, int sicPosition, SlotOutlook now, long frameSlot) {
    int index = burst.terminal();
    TerminalContext terminal = terminals[index];
    double backoffDb = burst.backoffDb();
    double capDbm = Math.rint((terminal.channel().fullPowerDbm() - backoffDb) * 1000) / 1000;
    double forecastDb =
        Decibels.fromRatio(now.forecastSnr(0, index)) + capDbm - terminal.entry().maxPowerDbm();
    var expectation = new ChannelLearner.Expectation(frameSlot, backoffDb, forecastDb);
    fleet.inFlight().grant(terminal, now.slot(), burst.bits(), expectation);
    energy.charge(index, now.slot(), backoffDb);
    airtime.charge(index, now.slot());
    double snrDb = Decibels.fromRatio(now.expectedSnr(0, index));
    int mode = burst.payload().mode();
    return new Allocation(
        now.slot(), index, sicPosition, snrDb, backoffDb, capDbm, burst.bits(), mode);
  }

  private void endFrame(long firstSlot, int slots, List<Allocation> frame) {
    Timing timing = context.timing();
    Contacts.Segment segment = context.contacts().at(firstSlot);
    boolean anyServed =
        frame.stream().anyMatch(burst -> terminals[burst.terminal()].isReadyWithData());
    // With no limit the waits only inform the operator, and are counted a frame at a time.
    int waitSlots = waits.limitSlots().isPresent() ? 0 : slots;
    fleet.elapse(
        (long) slots * timing.slotMs(), context.contacts().inView(firstSlot), anyServed, waitSlots);
    slotsInPass += segment.isGap() ? 0 : slots;
    nextSlot = firstSlot + slots;
    // Very short passes are taken together, as the planner takes them.
    if (slotsInPass >= PlannerSettings.DEFAULT.leastWindowSlots()
        && nextSlot >= segment.endSlot()) {
      slotsInPass = 0;
      fleet.ledger().endPass();
    }
    fleet.learner().elapse(slots * timing.slotS());
    fleet.inFlight().giveUpBefore(firstSlot - timing.slotsIn(SETTINGS.outcomeWaitS()));
  }
}
