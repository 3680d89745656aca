package evenpass.controller.runtime;

import evenpass.common.error.Text;
import evenpass.common.error.WarningLog;
import evenpass.common.message.ControllerStatus;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.page.Monitor;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.receiver.driver.Receivers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.ControllerParts;
import evenpass.controller.visibility.Contacts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A controller with its link, its receiver and its threads. It is what {@code Controller} runs, and
 * all that the simulator sees of a running controller.
 *
 * <p>It is opened, given its contacts, and then begun. Any thread may open it, close it, and ask
 * for its status or its end. The other methods are for the slot thread.
 */
public final class ControllerRuntime implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerRuntime.class);

  private final ControllerThreads threads;
  private final FleetLink link;
  private final @Nullable Receiver receiver;
  private final @Nullable MessageIntake intake;
  private final ControllerCore core;
  private final Scenario firstScenario;
  private final List<Supplier<Optional<String>>> checks = new ArrayList<>();
  private @Nullable Monitor monitor;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Takes over the threads, the link and the receiver, and closes them when it is closed. */
  public ControllerRuntime(
      Scenario scenario,
      Scheduler scheduler,
      ControllerThreads threads,
      FleetLink link,
      @Nullable Receiver receiver,
      @Nullable Inbox inbox) {
    this.threads = threads;
    intake =
        inbox == null
            ? null
            : new MessageIntake(inbox, link.keys().orElse(null), threads.slots(), threads.inbox());
    this.link = link;
    this.receiver = receiver;
    checks.add(() -> Receivers.problem(receiver));
    firstScenario = scenario;
    core =
        new ControllerCore(
            scenario,
            scheduler,
            new ControllerParts(
                threads.slots(),
                threads.planner(),
                threads.background(),
                link,
                this::announce,
                intake));
    if (receiver == null) {
      core.catchUp().fleet().inFlight().assumeDelivery();
    }
  }

  /** Returns what the operator's page reads. The first call must come before it is opened. */
  public Monitor monitor() {
    if (monitor == null) {
      monitor =
          new Monitor(
              firstScenario,
              core,
              threads.slots(),
              link.keys().orElse(null),
              receiver != null,
              () -> intake != null && intake.isTakingMessages(),
              id -> intake == null ? 0 : intake.droppedInARow(id));
      checks.forEach(monitor::addCheck);
    }
    return monitor;
  }

  /** Opens the link and the receiver. From now on it answers statuses, and publishes its own. */
  public void open() throws IOException {
    open(core::keepPublishingStatus);
  }

  /**
   * Opens it without the status that it works out each second, which a simulation can ask for once.
   */
  public void openWithoutStatus() throws IOException {
    open(core::keepCatchingUp);
  }

  private void open(Runnable eachSecond) throws IOException {
    core.openLink();
    if (receiver != null) {
      receiver.openWithPayloads(core::report);
    }
    if (intake != null) {
      threads.slots().execute(() -> core.repeat(1000, () -> noteMessages(intake)));
    }
    threads.slots().execute(eachSecond);
  }

  /** Goes on with this roster and these contacts. Terminals keep their accounts by id. */
  public void load(Scenario scenario, Contacts contacts) {
    core.load(scenario, contacts);
  }

  /** Starts on the first plan before the run begins, if the first contact is near. */
  public void prepareFirstPlan() {
    core.catchUp().warmUp();
  }

  public boolean isPlanning() {
    return !core.catchUp().planner().isIdle();
  }

  /** Begins the run, whose slot 0 is this slot on the wire. */
  public void begin(long wireSlot) {

    core.begin(wireSlot);
  }

  /** Returns the terminals whose agent is in touch and ready. */
  public IntPredicate present() {
    TerminalContext[] terminals = core.catchUp().fleet().terminals();
    return index -> terminals[index].presence().isPresent();
  }

  /** Returns what has been learned about each terminal. */
  public List<Diagnosis> diagnoses() {
    Fleet fleet = core.catchUp().fleet();
    return Stream.of(fleet.terminals()).map(fleet.learner()::diagnosis).toList();
  }

  /** Returns the limits on waiting and energy that could not be met since the roster was loaded. */
  public List<MissedLimit> missedLimits() {
    return core.missedLimits();
  }

  /**
   * Returns the pages of this satellite's counts that have changed since the last call, which are
   * for the other controllers of its constellation. A page makes earlier ones with its key
   * needless.
   */
  public List<LedgerPage> takeLedgerUpdate() {
    return core.takeLedgerUpdate();
  }

  /** Counts what is new in a page of any controller. It may be late, repeated or out of order. */
  public void mergeLedger(LedgerPage page) {
    core.mergeLedger(page);
  }

  /** Works the status out now. */
  public ControllerStatus measure() {
    return core.measure();
  }

  public ControllerStatus status() {
    return core.status();
  }

  /** Completes when the last slot is over, or the controller is closed. */
  public CompletableFuture<Boolean> ended() {
    return core.ended();
  }

  @Override
  public void close() {
    stopThreads();
    link.close();
    if (receiver != null) {
      try {
        receiver.close();
      } catch (IOException e) {
        LOG.warn("the receiver didn't close: {}", Text.reason(e));
      }
    }
  }

  /** Returns the URL of the link. */
  @Override
  public String toString() {
    return link.toString();
  }

  /** Adds a part that may have a problem to tell the operator. Call it before it is opened. */
  void addCheck(Supplier<Optional<String>> check) {
    checks.add(check);
    if (monitor != null) {
      monitor.addCheck(check);
    }
  }

  public ControllerCore core() {
    return core;
  }

  /** Stops granting. From then on the core may be read by the caller's thread. */
  void stopThreads() {
    core.ended().complete(false);
    threads.stop().run();
    if (intake != null) {
      noteMessages(intake);
    }
  }

  private void noteMessages(MessageIntake messages) {
    core.note(StatusFigure.MESSAGES, messages.storedMessages());
    core.note(StatusFigure.MESSAGES_REFUSED, messages.isTakingMessages() ? 0 : 1);
  }

  private void announce(SlotPlan plan) {
    Receiver modem = receiver;
    if (modem != null) {
      threads
          .receiver()
          .execute(
              () -> {
                try {
                  modem.expect(plan);
                } catch (IOException | RuntimeException e) {
                  warnings.warn("the receiver wasn't told of a slot", e);
                }
              });
    }
  }
}
