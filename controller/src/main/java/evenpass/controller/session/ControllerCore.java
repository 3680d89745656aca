package evenpass.controller.session;

import evenpass.common.error.WarningLog;
import evenpass.common.message.ControllerStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.Obstacle;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.dispatch.OpenBurst;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.merge.MergedLedgerPages;
import evenpass.controller.merge.SharedLedger;
import evenpass.controller.operate.EnergyKeeper;
import evenpass.controller.operate.Snapshot;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Timeline;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller: it learns who is there, and publishes each frame a lead time ahead. It has no
 * locks and never sleeps, so it is the same code in real and in simulated time. Its methods are for
 * its loop, unless they say otherwise.
 */
public final class ControllerCore {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerCore.class);
  private static final Contacts NO_CONTACTS = new Timeline(List.of(new Gap(1))).repeating();
  private static final int STATUS_PERIOD_MS = 1000;
  private static final int MAX_WAITING_OUTCOMES = 100_000;

  private final Scheduler scheduler;
  private final ControllerParts parts;
  private final Loop loop;
  private final Fleet fleet;
  private final FrameTimer timer;
  private final PresenceTracker presence;
  private final GrantPublisher grants;
  private final StatusService statuses;
  private final Telemetry telemetry;
  private final @Nullable SharedLedger shared;
  private final BlockingQueue<Outcome> outcomes = new LinkedBlockingQueue<>(MAX_WAITING_OUTCOMES);
  private final List<FlightObserver> observers = new CopyOnWriteArrayList<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final WarningLog warnings;
  private FleetView view;
  private GapFrames gapFrames;
  private boolean hasBegun;
  private volatile ControllerStatus status;

  /** Makes a controller that has no contacts until they are loaded. */
  public ControllerCore(Scenario scenario, Scheduler scheduler, ControllerParts parts) {
    this.scheduler = scheduler;
    this.parts = parts;
    loop = parts.loop();
    warnings = new WarningLog(LOG::warn, loop::steadyMs);
    fleet = new Fleet(scenario);
    timer = new FrameTimer(scenario.timing(), loop, () -> view.contacts());
    KeyRing keys = parts.link().keys();
    presence =
        new PresenceTracker(
            fleet,
            terminal -> view.obstacle(terminal.index()),
            id -> scenario.usesRadioLink() && (keys == null || keys.keys().admits(id)),
            loop);
    grants = new GrantPublisher(scenario, parts, fleet);
    statuses = new StatusService(scenario, parts, fleet, presence, grants, this::status);
    telemetry = new Telemetry(scenario, fleet, presence);
    int satellite = scenario.satelliteNumber();
    shared = satellite == 0 ? null : new SharedLedger(satellite, fleet, loop::wallMs);
    use(scenario, NO_CONTACTS);
    status = measure();
  }

  /** Opens the link, and answers statuses from now on. Any thread may call it. */
  public void openLink() throws IOException {
    if (parts.intake() != null) {
      parts.intake().onReceiptChanged(grants::publishReceipt);
    }
    parts.link().open(statuses);
  }

  /** Takes up an earlier run's memory. Call it before the start. */
  public void restore(Snapshot snapshot) {
    if (shared != null) {
      shared.restore(snapshot.counted());
    }
    snapshot.restore(fleet);
    status = measure();
  }

  /**
   * Takes up the energy that earlier runs have granted, and saves what this one grants. Call it
   * before the first load.
   */
  public void keepEnergy(EnergyKeeper keeper) {
    keeper.found().forEach(fleet.radiated()::add);
    grants.saveEnergyFirst(keeper);
  }

  /**
   * Goes on with this roster and these contacts from the next frame. Terminals keep their contexts.
   */
  public void load(Scenario scenario, Contacts contacts) {
    catchUp().planner().forget();
    fleet.reload(scenario.terminals());
    use(scenario, contacts);
    presence.reloaded();
    if (hasBegun) {
      makeAppointments();
    }
    status = measure();
  }

  /** Begins the run, whose slot 0 is this slot on the wire. */
  public void begin(long wireSlot) {
    hasBegun = true;
    timer.begin(wireSlot);
    makeAppointments();
    tick();
  }

  /** Publishes the status now and then once a second. */
  public void keepPublishingStatus() {
    repeat(STATUS_PERIOD_MS, this::publishStatus);
  }

  /** Takes in the reports as often, for a controller whose status nobody reads. */
  public void keepCatchingUp() {
    repeat(STATUS_PERIOD_MS, this::catchUpUnlessIdle);
  }

  /** Runs a task now and after each period, until the run has ended. */
  public void repeat(long periodMs, Runnable task) {
    if (!ended.isDone()) {
      loop.after(periodMs, () -> repeat(periodMs, task));
      task.run();
    }
  }

  /** Takes an outcome from the receiver, with the bytes of its burst. Any thread may call it. */
  public void report(Outcome outcome, byte[] payload) {
    observers.forEach(observer -> observer.reported(outcome));
    if (!outcomes.offer(outcome)) {
      warnings.warn("dropped an outcome", "the receiver reports more than was granted");
    }
    if (parts.intake() != null) {
      parts.intake().take(outcome, payload);
    }
  }

  /** Takes a burst that was decoded in an open slot. */
  public void report(OpenBurst burst) {
    TerminalContext terminal = fleet.find(burst.terminal());
    if (terminal != null) {
      catchUp().book(burst, terminal);
      telemetry.add(StatusFigure.OPEN_BURSTS, 1);
      observers.forEach(observer -> observer.heard(burst));
    }
  }

  /** Takes a burst of the radio link that failed its check, with the ids that its address fits. */
  public void reportUnreadable(List<String> senders) {
    telemetry.add(StatusFigure.UNREADABLE_BURSTS, 1);
    senders.forEach(id -> observers.forEach(observer -> observer.couldNotRead(id)));
  }

  /** Returns what keeps a terminal from being served, with its latest status taken in. */
  public Obstacle obstacle(String id) {
    TerminalContext terminal = fleet().find(id);
    return terminal == null ? Obstacle.NONE : view.obstacle(terminal.index());
  }

  public ControllerParts parts() {
    return parts;
  }

  /** Takes in the statuses and outcomes that have arrived, and returns the dispatcher in force. */
  public Dispatcher catchUp() {
    Dispatcher dispatcher = view.dispatcher();
    if (hasNews()) {
      gapFrames.interrupt();
    } else {
      gapFrames.book();
    }
    presence.update(loop.steadyMs());
    for (Outcome outcome = outcomes.poll(); outcome != null; outcome = outcomes.poll()) {
      TerminalContext terminal = fleet.find(outcome.terminal());
      long slot = outcome.slot() - timer.firstWireSlot();
      if (terminal != null
          && dispatcher.settle(slot, terminal, outcome.decoded(), outcome.snrDb())) {
        telemetry.add(StatusFigure.DECODED_BURSTS, outcome.decoded() ? 1 : 0);
      }
    }
    telemetry.add(StatusFigure.FAILED_PLANS, dispatcher.planner().takeFailedPlans());
    return dispatcher;
  }

  /** Starts on the first plan before the first frame is due, if the first contact is near. */
  public void prepareFirstPlan() {
    catchUp().prepareFirstPlan();
  }

  /** Returns what the controller knows about the terminals, with all that has arrived taken in. */
  public Fleet fleet() {
    catchUp();
    return fleet;
  }

  /** Returns the view of the roster that is in force. */
  public FleetView view() {
    catchUp();
    return view;
  }

  /** Returns what is worth keeping. It may also be called once the loop is over. */
  public Snapshot snapshot() {
    catchUp();
    return Snapshot.of(fleet, shared == null ? MergedLedgerPages.NONE : shared.counted());
  }

  /** Returns the limits on waiting and energy that could not be met since the last load. */
  public List<MissedLimit> missedLimits() {
    return view.missedLimits();
  }

  /**
   * Returns the ledger pages of this satellite that have changed since the last call, for the other
   * controllers of its constellation. Each makes earlier ones with its key needless.
   */
  public List<LedgerPage> takeLedgerUpdate() {
    catchUpUnlessIdle();
    return shared == null ? List.of() : shared.takeUpdate();
  }

  /**
   * Counts what is new in a ledger page of any controller. It may be late, repeated or out of
   * order.
   */
  public void mergeLedger(LedgerPage page) {
    if (shared != null) {
      gapFrames.interrupt();
      shared.merge(page);
    }
  }

  /** Tells this observer of every frame and outcome from now on. Any thread may call it. */
  public void observe(FlightObserver observer) {
    observers.add(observer);
  }

  /** Sets a figure of the status that is measured elsewhere. */
  public void note(StatusFigure figure, Number value) {
    telemetry.set(figure, value);
  }

  /** Adds to a counter of the status that is counted elsewhere. */
  public void count(StatusFigure counter, long more) {
    telemetry.add(counter, more);
  }

  /** Works the status out now. It may also be called once the loop is over. */
  public ControllerStatus measure() {
    catchUp();
    telemetry.measureFleet(view.contacts().inView(timer.nextSlot()));
    status = telemetry.status(loop.wallMs());
    return status;
  }

  /** Returns the status as it was last worked out. Any thread may call it. */
  public ControllerStatus status() {
    return status;
  }

  /** Completes when the last slot is over. Any thread may call it. */
  public CompletableFuture<Boolean> ended() {
    return ended;
  }

  private void use(Scenario scenario, Contacts contacts) {
    Dispatcher dispatcher =
        new Dispatcher(
            scenario, contacts, fleet, scheduler, parts.planning(), timer::firstWireSlot);
    gapFrames = new GapFrames(dispatcher, contacts, scenario.timing());
    view =
        new FleetView(scenario, contacts, dispatcher, timer, loop, !contacts.equals(NO_CONTACTS));
  }

  /** Appointments can be made once both the contacts and the time of slot 0 are known. */
  private void makeAppointments() {
    AppointmentPlanner planner =
        AppointmentPlanner.of(view.scenario(), view.contacts(), timer.firstWireSlot());
    view.setAppointments(planner);
    statuses.setAppointments(new Appointments(view.scenario(), planner, parts.background()));
  }

  private boolean hasNews() {
    return presence.hasNews(loop.steadyMs()) || !outcomes.isEmpty();
  }

  /** Tells whether the fleet is as it was at the last look, in a gap in which nothing is heard. */
  private boolean isIdle() {
    return gapFrames.isIdle() && !hasNews();
  }

  private void catchUpUnlessIdle() {
    if (!isIdle()) {
      catchUp();
    }
  }

  private void publishStatus() {
    status = isIdle() ? telemetry.status(loop.wallMs()) : measure();
    parts.link().publish(status);
  }

  private void tick() {
    long leastSleepMs = 0;
    try {
      publishDueFrames();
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

  private void publishDueFrames() {
    if (timer.holdOffIfStepped()) {
      warnings.warn(
          "holding off, because the clock has stepped", Instant.ofEpochMilli(loop.wallMs()));
      Stream.of(fleet.terminals()).forEach(terminal -> statuses.dismiss(terminal.id()));
    }
    // Nothing is granted in a gap, so its frames are never too late.
    while (timer.isFrameDue() && timer.isInGap()) {
      passGapFrame();
    }
    long skipped = timer.skipLateFrames();
    if (skipped > 0) {
      warnings.warn("skipped frames that were too late", skipped);
      telemetry.add(StatusFigure.SKIPPED_FRAMES, skipped);
    }
    if (timer.isFrameDue() && !timer.isInGap()) {
      publishFrame();
    }
    if (timer.isOver()) {
      parts.link().publish(measure());
      ended.complete(true);
    }
  }

  private void passGapFrame() {
    long firstSlot = timer.nextSlot();
    int slots = timer.takeFrame();
    gapFrames.pass(firstSlot, slots);
    tellObservers(firstSlot, slots, List.of());
    telemetry.countGapFrame(slots);
  }

  /** Decides a frame, and hands it to the observers, the receiver and the agents, in that order. */
  private void publishFrame() {
    long beganNanos = System.nanoTime();
    long firstSlot = timer.nextSlot();
    int slots = timer.takeFrame();
    Dispatcher dispatcher = catchUp();
    long fallbacksBefore = dispatcher.fallbackSlots();
    List<Allocation> frame = dispatcher.frame(firstSlot, slots, parts.link()::isSetAside);
    List<EnergyLedger.TerminalCharge> charges = dispatcher.takeEnergyCharges();
    if (shared != null) {
      shared.charged(charges);
    }

    FrameBuilder builder = new FrameBuilder(view);
    List<SlotPlan> plans = builder.plans(frame);
    tellObservers(firstSlot, slots, plans);
    plans.forEach(parts.receiver());
    grants.publish(builder.grants(frame), charges);

    telemetry.countFrame(
        frame.size(),
        dispatcher.fallbackSlots() - fallbacksBefore,
        timer.msUntil(firstSlot),
        System.nanoTime() - beganNanos);
  }

  private void tellObservers(long firstSlot, int slots, List<SlotPlan> plans) {
    if (!observers.isEmpty()) {
      FlightObserver.Frame frame = new FrameBuilder(view).forObservers(firstSlot, slots, plans);
      observers.forEach(observer -> observer.decided(frame));
    }
  }
}
