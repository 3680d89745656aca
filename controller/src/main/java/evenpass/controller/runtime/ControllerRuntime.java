package evenpass.controller.runtime;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.Text;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.MessageIntake;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.radio.RadioFleetLink;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.page.Monitor;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.driver.ModemCalls;
import evenpass.controller.receiver.driver.Receivers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.session.ControllerParts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A {@link ControllerCore} with its link, its receiver and its threads. {@code Controller} and the
 * simulator both run one. It is opened, and then its core is given the contacts and begun. Any
 * thread may open it and close it.
 */
public final class ControllerRuntime implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ControllerRuntime.class);

  private final ControllerThreads threads;
  private final FleetLink link;
  private final @Nullable Receiver receiver;
  private final @Nullable MessageIntake intake;
  private final ModemCalls modem;
  private final ControllerCore core;
  private final Scenario firstScenario;
  private final List<Supplier<Optional<String>>> checks = new ArrayList<>();
  private @Nullable Monitor monitor;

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
            : new MessageIntake(
                inbox,
                scenario.usesRadioLink() ? null : link.keys(),
                threads.slots(),
                threads.inbox());
    this.link = link;
    this.receiver = receiver;
    modem = new ModemCalls(receiver, threads.receiver());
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
                plan -> modem.call(told -> told.expect(plan)),
                intake));
    if (receiver == null) {
      core.fleet().inFlight().assumeDelivery();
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
              link.keys(),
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
    if (link instanceof RadioFleetLink radio) {
      radio.connect(core, requireNonNull(receiver), modem);
    } else if (receiver != null) {
      receiver.openWithPayloads(core::report);
    }
    if (intake != null) {
      threads.slots().execute(() -> core.repeat(1000, () -> noteMessages(intake)));
    }
    threads.slots().execute(eachSecond);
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
}
