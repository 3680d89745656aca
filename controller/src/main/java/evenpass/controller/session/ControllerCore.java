package evenpass.controller.session;

import evenpass.common.error.WarningLog;
import evenpass.common.message.ControllerStatus;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.link.FleetLink;
import evenpass.controller.merge.CountedPages;
import evenpass.controller.merge.SharedLedger;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.operate.Snapshot;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller: it learns who is there, and publishes each frame a lead time ahead. Everything
 * runs on its loop, so it is the same code in real and in simulated time.
 */
public final class ControllerCore implements FleetLink.StatusHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerCore.class);

  private static final Contacts NO_CONTACTS = new Timeline(List.of(new Gap(1))).repeating();

  private static final int STATUS_PERIOD_MS = 1000;
  private static final int MAX_WAITING_OUTCOMES = 100_000;

  private final String beam;
  private final Timing timing;

  private final Scheduler scheduler;
  private final Executor planning;
  private final Loop loop;
  private final FrameTimer timer;
  private final FleetLink link;
  private final FramePublisher publisher;
  private final Telemetry telemetry = new Telemetry();
  private final StatusTable statusTable = new StatusTable();
  private final BlockingQueue<Outcome> outcomes = new LinkedBlockingQueue<>(MAX_WAITING_OUTCOMES);
  private final WarningLog warnings;
  private final WarningLog rosterWarnings;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  private final List<FlightObserver> observers = new CopyOnWriteArrayList<>();
  private final EnergyLedger radiated = new EnergyLedger();
  private final @Nullable SharedLedger shared;

  private volatile RosterState roster;
  private volatile ControllerStatus status;
  private @Nullable Snapshot inherited;
  private boolean assumesDelivery;

  /**
   * Makes a controller with no contacts. Neither the planning nor the receiver may make a caller
   * wait, unless time is simulated.
   */
  public ControllerCore(
      Scenario scenario,
      Scheduler scheduler,
      Executor planning,
      Loop loop,
      FleetLink link,
      Consumer<SlotPlan> receiver) {
    this.scheduler = scheduler;
    this.planning = planning;
    this.loop = loop;
    this.link = link;
    warnings = new WarningLog(LOG::warn, loop::steadyMs);
    rosterWarnings = WarningLog.forRoster(LOG::warn, loop::steadyMs);

    beam = scenario.beam();
    timing = scenario.timing();
    timer = new FrameTimer(timing, loop, () -> contacts().endSlot());
    publisher = new FramePublisher(scenario, loop, timer, link, receiver, observers);
    roster = rosterState(scenario, NO_CONTACTS);
    ConstellationMember member = scenario.member().orElse(null);
    shared =
        member == null
            ? null
            : new SharedLedger(
                member.satellite().number(),
                roster.dispatcher().ledger(),
                roster.indices(),
                radiated,
                loop::wallMs);
    status = measure();
  }

  /** Publishes the status now and then once a second. Call it on the loop. */
  public void keepPublishingStatus() {
    repeatEachSecond(this::publishStatus);
  }

  /**
   * Takes in the reports as often, for a controller whose status nobody reads. Call it on the loop.
   */
  public void keepCatchingUp() {
    repeatEachSecond(this::catchUp);
  }

  /** Begins the run, whose slot 0 is this slot on the wire. Call it on the loop. */
  public void begin(long wireSlot) {
    timer.begin(wireSlot);
    tick();
  }

  /** Takes in what has been reported so far. Call it on the loop. */
  public Dispatcher catchUp() {
    roster.presence().update(loop.steadyMs());
    for (Outcome outcome = outcomes.poll(); outcome != null; outcome = outcomes.poll()) {
      Integer terminal = roster.indices().get(outcome.terminal());
      if (terminal != null
          && roster
              .dispatcher()
              .settle(
                  outcome.slot() - timer.firstWireSlot(),
                  terminal,
                  outcome.decoded(),
                  outcome.snrDb())) {
        telemetry.add(StatusFigure.DECODED_BURSTS, outcome.decoded() ? 1 : 0);
      }
    }
    telemetry.add(StatusFigure.FAILED_PLANS, roster.dispatcher().takeFailedPlans());
    return roster.dispatcher();
  }

  /** Returns a snapshot of what is worth keeping. Call it on the loop, or once that is over. */
  public Snapshot snapshot() {
    Dispatcher dispatcher = catchUp();
    return Snapshot.of(dispatcher.ledger(), dispatcher.learner(), inherited)
        .with(shared == null ? CountedPages.NONE : shared.counted());
  }

  /** Returns its part in the ledger of its constellation, if it has one. Use it on the loop. */
  public Optional<SharedLedger> sharedLedger() {
    return Optional.ofNullable(shared);
  }

  /** Takes up an earlier run's memory. Call it before the start. */
  public void restore(Snapshot snapshot) {
    sharedLedger().ifPresent(ledger -> ledger.restore(snapshot.counted()));
    inherit(snapshot);
  }

  private void inherit(Snapshot snapshot) {
    inherited = snapshot.without(roster.indices().keySet());
    snapshot.restore(roster.dispatcher().ledger(), roster.dispatcher().learner());
    status = measure();
  }

  /**
   * Takes up the energy that earlier runs have granted, and saves what this one grants. Call it
   * before the first load.
   */
  public void keepEnergy(EnergyKeeper keeper) {
    keeper.found().forEach(radiated::add);
    publisher.saveEnergyFirst(keeper);
  }

  /** Counts grants as delivered, since no receiver will report. Call it before the first load. */
  public void assumeDelivery() {
    assumesDelivery = true;
  }

  /** Goes on with this roster and these contacts, from the next frame. Call it on the loop. */
  public void load(Scenario scenario, Contacts contacts) {
    Snapshot snapshot = snapshot();
    Dispatcher earlier = roster.dispatcher();
    earlier.retire();
    roster = rosterState(scenario, contacts);
    if (assumesDelivery) {
      roster.dispatcher().ledger().meter().assumeDelivery();
    }
    roster.dispatcher().resume(earlier, roster.indices());
    sharedLedger()
        .ifPresent(ledger -> ledger.follow(roster.dispatcher().ledger(), roster.indices()));
    inherit(snapshot);
  }

  /** Tells this observer of every frame and outcome from now on. */
  public void observe(FlightObserver observer) {
    observers.add(observer);
  }

  /** Returns the view of the roster that is in force. Call it on the loop. */
  public FleetView view() {
    catchUp();
    return roster.view();
  }

  /** Sets a figure of the status that is measured elsewhere. Call it on the loop. */
  public void note(StatusFigure figure, long value) {
    telemetry.set(figure, value);
  }

  /** Completes when the last slot is over. */
  public CompletableFuture<Boolean> ended() {
    return ended;
  }

  /** Takes an outcome, on any thread. */
  public void report(Outcome outcome) {
    observers.forEach(observer -> observer.reported(outcome));
    if (!outcomes.offer(outcome)) {
      warnings.warn("dropped an outcome", "the receiver reports more than was granted");
    }
  }

  @Override
  public boolean knows(String terminal) {
    return roster.indices().containsKey(terminal);
  }

  @Override
  public Optional<ExtendedReply> take(String terminal, ExtendedStatus extended) {
    TerminalStatus report = extended.status();
    Optional<Reply.Verdict> verdict =
        knows(terminal)
            ? statusTable.take(terminal, extended, loop.steadyMs(), loop.wallMs())
            : Optional.of(Reply.Verdict.UNKNOWN);
    switch (verdict.orElse(Reply.Verdict.ACCEPTED)) {
      case UNKNOWN ->
          warnings.warnAbout(terminal, "refused a terminal that is not in the roster", "");
      case DUPLICATE ->
          rosterWarnings.warnAbout(terminal, "two agents use one id", "the later one is served");
      case ACCEPTED -> {}
    }
    return verdict.map(
        v ->
            new ExtendedReply(new Reply(beam, report.session(), report.sentMs(), loop.wallMs(), v))
                .withObstacle(statusTable.obstacle(terminal, report.session()))
                .withRates(roster.scenario().consumption().controlRates()));
  }

  @Override
  public void dismiss(String terminal) {
    statusTable.dismiss(terminal);
  }

  @Override
  public GrantMessage noGrants(String terminal) {
    StatusTable.LastStatus heard = statusTable.latest(terminal);
    return publisher.message(terminal, heard == null ? 0 : heard.status().session(), List.of());
  }

  @Override
  public ControllerStatus status() {
    return status;
  }

  private RosterState rosterState(Scenario scenario, Contacts contacts) {
    Dispatcher dispatcher =
        new Dispatcher(scenario, contacts, scheduler, planning, radiated, timer::firstWireSlot);
    FleetView view =
        new FleetView(
            scenario,
            contacts,
            dispatcher,
            statusTable,
            timer,
            loop,
            !contacts.equals(NO_CONTACTS));
    return new RosterState(
        scenario,
        contacts,
        scenario.indices(),
        dispatcher,
        new PresenceTracker(
            scenario.terminals(), statusTable, dispatcher, view::obstacle, rosterWarnings),
        view);
  }

  private void repeatEachSecond(Runnable task) {
    loop.after(
        STATUS_PERIOD_MS,
        () -> {
          if (!ended.isDone()) {
            repeatEachSecond(task);
          }
        });
    task.run();
  }

  /** Returns the status as it is at this moment. Call it on the loop. */
  public ControllerStatus measure() {
    return telemetry.status(
        roster.scenario(),
        catchUp(),
        roster.presence(),
        roster.contacts().inView(timer.nextSlot()),
        loop.wallMs());
  }

  private void publishStatus() {
    updateStatus();
    link.publish(status);
  }

  /** Makes {@link #status} current. Call it on the loop, or once that is over. */
  public void updateStatus() {
    status = measure();
  }

  private void tick() {
    long leastSleepMs = 0;
    try {
      if (timer.holdOffIfStepped()) {
        warnings.warn(
            "holding off, because the clock has stepped", Instant.ofEpochMilli(loop.wallMs()));
        statusTable.dismissAll();
      }
      // Nothing is granted in a gap, so its frames are never too late.
      while (timer.isFrameDue() && isInGap()) {
        passGapFrame();
      }
      long skipped = timer.skipLateFrames();
      if (skipped > 0) {
        warnings.warn("skipped frames that were too late", skipped);
        telemetry.add(StatusFigure.SKIPPED_FRAMES, skipped);
      }
      if (timer.isFrameDue() && !isInGap()) {
        publishFrame();
      }
      if (timer.isOver()) {
        publishStatus();
        ended.complete(true);
      }
    } catch (RuntimeException | Error e) {
      telemetry.add(StatusFigure.FAILED_FRAMES, 1);
      leastSleepMs = 1; // A fault that repeats must leave the loop time for its other work.
      throw e;
    } finally {
      // Whatever went wrong with this frame, there will be a next one.
      if (!ended.isDone()) {
        loop.after(Math.max(leastSleepMs, timer.sleepMs()), this::tick);
      }
    }
  }

  private Contacts contacts() {
    return roster.contacts();
  }

  private boolean isInGap() {
    return contacts().at(timer.nextSlot()).isGap();
  }

  private void passGapFrame() {
    long firstSlot = timer.nextSlot();
    int slots = roster.dispatcher().frameSlots(firstSlot);
    timer.advance(slots);
    roster.dispatcher().frame(firstSlot, slots);
    publisher.publishGap(roster, firstSlot, slots);
    telemetry.add(StatusFigure.FRAMES, (slots + timing.frameSlots() - 1) / timing.frameSlots());
  }

  private void publishFrame() {
    long beganNanos = System.nanoTime();
    long firstSlot = timer.nextSlot();
    int slots = roster.dispatcher().frameSlots(firstSlot);
    timer.advance(slots);
    Dispatcher dispatcher = catchUp();
    long fallbacksBefore = dispatcher.fallbackSlots();
    List<Allocation> frame = dispatcher.frame(firstSlot, slots);
    List<EnergyLedger.TerminalCharge> charges = dispatcher.takeEnergyCharges();
    sharedLedger().ifPresent(ledger -> ledger.charged(charges));
    publisher.publish(roster, firstSlot, slots, frame, charges);
    boolean late = timer.msUntil(firstSlot) < timing.leadMs() / 2;
    telemetry.published(
        frame.size(),
        dispatcher.fallbackSlots() - fallbacksBefore,
        late,
        System.nanoTime() - beganNanos);
  }
}
