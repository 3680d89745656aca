package evenpass.controller.dispatch;

import evenpass.common.budget.Decibels;
import evenpass.common.wire.Obstacle;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.Ledger;
import evenpass.controller.plan.BurstEnergy;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.ForecastOutlook;
import evenpass.controller.plan.PickCheck;
import evenpass.controller.plan.PickSource;
import evenpass.controller.plan.Planner;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.rules.SlotRule;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

/**
 * Decides the frames, and credits their grants to the ledger. It knows no clock and no network. One
 * thread owns it.
 */
public final class Dispatcher {
  /** How long before a contact begins its plan is made. It allows for a slow flight computer. */
  public static final int PLANNING_LEAD_S = 300;

  /** A frame in a gap grants nothing, and only lets this much time go by. */
  public static final int GAP_FRAME_MS = 1000;

  /** Outcomes that take longer than this are ignored. */
  private static final double OUTCOME_WAIT_S = 60;

  /** This near the end of a run, a place given to one that is long gone could not be made up. */
  private static final double CLOSING_S = 5;

  private record InFlight(ChannelLearner.Expectation expectation, long payloadBits, long waitMark) {
    InFlight withTerminal(int terminal) {
      return new InFlight(
          new ChannelLearner.Expectation(
              terminal, expectation.frame(), expectation.backoffDb(), expectation.forecastDb()),
          payloadBits,
          waitMark);
    }
  }

  private final SchedulingContext setting;
  private final Timing timing;
  private final long endSlot;
  private final Ledger ledger;
  private final ChannelLearner learner;
  private final PickSource source;
  private final WaitLimit waits;
  private final EnergyLimit energy;
  private final LimitWatch limitWatch;
  private final OverdueBursts overdue;
  private final Gathering gathering;
  private final UnplannedBursts unplanned;
  private final NavigableMap<Long, Map<Integer, InFlight>> inFlight = new TreeMap<>();

  private long nextSlot;

  private long slotsInPass;
  private long fallbackSlots;

  /**
   * Makes a dispatcher whose terminals have radiated nothing yet, and whose slot 0 is that of the
   * wire.
   */
  public Dispatcher(Scenario scenario, Contacts contacts, Scheduler scheduler, Executor planning) {
    this(scenario, contacts, scheduler, planning, new EnergyLedger(), () -> 0);
  }

  /**
   * Makes a dispatcher with nobody present.
   *
   * @param planning runs the schedulers that are too slow, or too unknown, for the caller's thread
   * @param firstWireSlot gives the slot on the wire that is slot 0, by which energy is dated
   */
  public Dispatcher(
      Scenario scenario,
      Contacts contacts,
      Scheduler scheduler,
      Executor planning,
      EnergyLedger radiated,
      LongSupplier firstWireSlot) {
    timing = scenario.timing();
    endSlot = contacts.endOfLastContact();
    setting =
        new SchedulingContext(scenario, contacts, DispatchPolicy.of(scheduler), firstWireSlot);
    ledger = new Ledger(scenario.terminals(), scenario.hardware().minPowerDbm());
    ledger.leaveOutOfPlans(setting::isUnplanned);
    learner = new ChannelLearner(ledger, scenario.targetErrorRate(), scenario.hardware().rates());
    waits = new WaitLimit(scenario, setting, ledger.accounts());
    limitWatch = new LimitWatch(setting, ledger.accounts(), waits);
    energy = new EnergyLimit(setting, ledger.accounts(), radiated, limitWatch);
    gathering = new Gathering(setting, ledger.accounts());
    unplanned = new UnplannedBursts(setting, ledger.accounts(), gathering, waits);
    source =
        scheduler instanceof SlotRule
            ? (slot, now) -> Optional.of(scheduler.schedule(now).get(0))
            : new Planner(scenario, scheduler, setting, ledger, waits, planning);
    overdue = new OverdueBursts(setting, ledger.accounts(), waits, source);
  }

  public Ledger ledger() {
    return ledger;
  }

  public ChannelLearner learner() {
    return learner;
  }

  /** Returns how many slots the cheap rule has filled for want of a plan. */
  public long fallbackSlots() {
    return fallbackSlots;
  }

  /** Returns the limits on waiting and energy that could not be met so far. */
  public List<MissedLimit> missedLimits() {
    return limitWatch.missed();
  }

  /** Returns what keeps a terminal from being served in a slot, even if its agent is ready. */
  public Obstacle obstacle(int terminal, long slot) {
    Account account = ledger.accounts()[terminal];
    Contacts.Segment segment = setting.contacts().at(slot);
    double snr = segment.pass().snr(segment.local(slot), terminal) * account.gain();
    if (account.terminal().demandBps() == 0) {
      return Obstacle.NO_DEMAND;
    }
    if (snr == 0) {
      return Obstacle.OUT_OF_VIEW;
    }
    if (snr < setting.leastSnr()) {
      return Obstacle.TOO_WEAK;
    }
    if (account.isSuspended()) {
      return Obstacle.SUSPENDED;
    }
    BurstEnergy cost = setting.energy();
    boolean hasEnergy =
        setting.isUnplanned(account)
            ? cost.affords(account, snr, cost.spendableJ(account))
            : cost.canBePicked(account);
    return hasEnergy ? Obstacle.NONE : Obstacle.NO_ENERGY;
  }

  /** Returns the energy that has been charged since the last call. */
  public List<EnergyLedger.TerminalCharge> takeEnergyCharges() {
    return energy.takeCharges();
  }

  /** Goes on with the waits and the bursts in flight of a dispatcher for an earlier roster. */
  public void resume(Dispatcher earlier, Map<String, Integer> indices) {
    Account[] accounts = earlier.ledger.accounts();
    for (int before = 0; before < accounts.length; before++) {
      Integer terminal = indices.get(accounts[before].terminal().id());
      if (terminal != null) {
        waits.resume(terminal, earlier.waits, before);
        ledger.accounts()[terminal].resumePending(accounts[before]);
      }
    }
    earlier.inFlight.forEach(
        (slot, bursts) ->
            bursts.forEach(
                (before, burst) -> {
                  Integer terminal = indices.get(accounts[before].terminal().id());
                  if (terminal != null) {
                    inFlight
                        .computeIfAbsent(slot, any -> new HashMap<>())
                        .put(terminal, burst.withTerminal(terminal));
                  }
                }));
  }

  /** Returns how many planning jobs have failed since the last call. */
  public int takeFailedPlans() {
    return source.takeFailedPlans();
  }

  /** Starts planning before the first frame is due, unless that is under way or done. */
  public void warmUp() {
    source.prepare(nextSlot);
  }

  /** Stops any planning, and drops what has been planned. */
  public void retire() {
    source.forget();
  }

  /** Tells whether a plan is being worked out. */
  public boolean isPlanning() {
    return !source.isIdle();
  }

  /**
   * Returns how many slots the frame has that begins at a slot. It is all in a gap or all outside
   * one, so a contact after a gap begins with a whole frame.
   */
  public int frameSlots(long firstSlot) {
    Contacts contacts = setting.contacts();
    Contacts.Segment segment = contacts.at(firstSlot);
    if (segment.isGap()) {
      return (int) ((segment.endSlot() - firstSlot - 1) % timing.slotsIn(GAP_FRAME_MS / 1000.0))
          + 1;
    }
    long end = Math.min(contacts.endSlot(), firstSlot + timing.frameSlots());
    while (segment.endSlot() < end && !segment.isGap()) {
      segment = contacts.at(segment.endSlot());
    }
    return (int) ((segment.isGap() ? segment.firstSlot() : end) - firstSlot);
  }

  /** Decides a frame and credits its grants. They come by slot, and then in decoding order. */
  public List<Allocation> frame(long firstSlot, int slots) {
    setting.contacts().advanceTo(firstSlot);
    if (firstSlot != nextSlot) {
      source.invalidatePlan();
    }
    if (firstSlot < nextSlot) {
      gathering.forget();
    }
    giveUpOn(inFlight.tailMap(firstSlot)); // A clock that steps back brings slots round again.
    ledger.levelReturningTerminals();
    source.prepare(firstSlot);
    List<Allocation> frame = new ArrayList<>();
    if (setting.contacts().at(firstSlot).isGap()) {
      ledger.accrueDemands(slots * timing.slotS());
    } else {
      unplanned.beginFrame();
      for (long slot = firstSlot; slot < firstSlot + slots; slot++) {
        decide(firstSlot, slot, frame);
        ledger.accrueDemands(timing.slotS());
      }
    }
    boolean anyServed =
        frame.stream().anyMatch(burst -> ledger.accounts()[burst.terminal()].isServable());
    ledger.elapse((long) slots * timing.slotMs(), setting.contacts().inView(firstSlot), anyServed);
    endPassIfOver(firstSlot, slots);
    learner.elapse(slots * timing.slotS());
    nextSlot = firstSlot + slots;
    giveUpOn(inFlight.headMap(firstSlot - timing.slotsIn(OUTCOME_WAIT_S)));
    return frame;
  }

  /**
   * Takes what became of a burst. One that wasn't granted, or is reported twice, is ignored.
   *
   * @return whether it counted
   */
  public boolean settle(long slot, int terminal, boolean decoded, OptionalDouble snrDb) {
    Map<Integer, InFlight> bursts = inFlight.get(slot);
    InFlight burst = bursts == null ? null : bursts.remove(terminal);
    if (burst == null) {
      return false;
    }

    ledger.settle(terminal, burst.payloadBits(), decoded);
    waits.settle(terminal, burst.waitMark(), decoded);
    learner.learn(burst.expectation(), decoded, snrDb);
    if (!decoded) {
      gathering.lost(terminal);
    }
    if (setting.isUnplanned(ledger.accounts()[terminal])) {
      return true;
    }
    // What a dead terminal loses can't be made up, so no time is set aside for it.
    Diagnosis diagnosis = learner.diagnosis(terminal);
    if (!decoded && diagnosis.errorDb().isPresent() && !diagnosis.suspended()) {
      source.noteLoss();
    }
    if (!decoded || learner.isClosedLoop()) {
      source.invalidatePlan();
    }
    return true;
  }

  /** Very short passes are taken together, as the planner takes them. */
  private void endPassIfOver(long firstSlot, int slots) {
    Contacts.Segment segment = setting.contacts().at(firstSlot);
    slotsInPass += segment.isGap() ? 0 : slots;
    if (slotsInPass >= Planner.LEAST_SLOTS && firstSlot + slots >= segment.endSlot()) {
      slotsInPass = 0;
      ledger.endPass();
    }
  }

  /** A burst whose outcome never came stays credited. */
  private void giveUpOn(Map<Long, Map<Integer, InFlight>> slots) {
    for (Map<Integer, InFlight> bursts : slots.values()) {
      bursts.forEach(
          (terminal, burst) -> {
            ledger.settleUnreported(terminal, burst.payloadBits());
            waits.settle(terminal, burst.waitMark(), true);
          });
    }
    slots.clear();
  }

  private void decide(long frameSlot, long slot, List<Allocation> frame) {
    Account[] accounts = ledger.accounts();
    ForecastOutlook now = ForecastOutlook.now(setting, accounts, slot);
    energy.update(slot, now);
    waits.begin(slot);
    SlotDraft draft = new SlotDraft(setting, accounts, learner, now);
    for (Pick pick : choose(slot, now)) {
      draft.add(
          pick.terminal(),
          pick.backoffDb(),
          SlotDraft.Origin.PICKED,
          accounts[pick.terminal()].backlogBits());
    }
    List<SlotDraft.Request> picked = draft.requests();
    overdue.addTo(draft, slot, now);
    addProbe(slot, now, draft);
    unplanned.addTo(draft, slot, now);
    if (!picked.isEmpty() && !picked.equals(draft.requests())) {
      source.invalidatePlan();
    }

    waits.count();
    Map<Integer, InFlight> bursts = new HashMap<>();
    for (SlotDraft.Fitted burst : draft.fit()) {
      int terminal = burst.request().terminal();
      Account account = accounts[terminal];
      double backoffDb = burst.backoffDb();
      double capDbm = Math.rint((account.fullPowerDbm() - backoffDb) * 1000) / 1000;
      double snrDb = Decibels.fromRatio(now.expectedSnr(0, terminal));
      long bits = burst.payload().bits();
      frame.add(
          new Allocation(
              slot,
              terminal,
              bursts.size() + 1,
              snrDb,
              backoffDb,
              capDbm,
              bits,
              burst.payload().mode()));
      ledger.credit(terminal, bits);
      gathering.granted(terminal, slot, bits);
      energy.charge(terminal, slot, backoffDb);
      double forecastDb =
          Decibels.fromRatio(now.forecastSnr(0, terminal))
              + capDbm
              - account.terminal().maxPowerDbm();
      bursts.put(
          terminal,
          new InFlight(
              new ChannelLearner.Expectation(terminal, frameSlot, backoffDb, forecastDb),
              bits,
              waits.granted(terminal)));
    }
    inFlight.put(slot, bursts);
    limitWatch.checkWaits(slot, now);
  }

  /** Whatever the source, nothing gets past here that breaks a safety rule. */
  private List<Pick> choose(long slot, ForecastOutlook now) {
    Optional<List<Pick>> picks =
        source.picks(slot, now).filter(p -> PickCheck.fault(now, 0, p).isEmpty());
    if (picks.isPresent()) {
      return picks.get();
    }
    fallbackSlots++;
    source.invalidatePlan();
    return now.fill(List.of(), now.nSic());
  }

  /** Gives the last place to a suspended terminal whose turn it is. */
  private void addProbe(long slot, ForecastOutlook now, SlotDraft draft) {
    if (draft.hasProtected()) {
      return;
    }
    List<SlotDraft.Request> picked = draft.requests();
    boolean closing = !picked.isEmpty() && slot >= endSlot - timing.slotsIn(CLOSING_S);
    Account[] accounts = ledger.accounts();
    OptionalInt probe =
        learner.takeProbe(
            picked.isEmpty(),
            t ->
                !(closing && learner.estimate(t).pauseS() > CLOSING_S)
                    && accounts[t].isPresent()
                    && accounts[t].wantedBits(timing.slotS()) > 0
                    && now.forecastSnr(0, t) > 0
                    && setting.energy().canBePicked(accounts[t]));
    if (probe.isPresent()) {
      int terminal = probe.getAsInt();
      if (!picked.isEmpty()) {
        draft.remove(picked.get(picked.size() - 1).terminal());
      }
      draft.add(terminal, 0, SlotDraft.Origin.PROBE, accounts[terminal].backlogBits());
      if (!setting.isUnplanned(accounts[terminal])) {
        source.invalidatePlan();
      }
    }
  }
}
