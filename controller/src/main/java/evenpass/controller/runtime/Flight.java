package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.inbox.Inbox;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.inbox.OpenInbox;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.keys.KeyWatch;
import evenpass.controller.operate.MetricsServer;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.page.PageServer;
import evenpass.controller.recording.FlightRecorder;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.session.ControllerCore;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A controller in flight, with the services around it: its state, inbox, keys, record, metrics and
 * page.
 *
 * <p>A start first does all that can fail, and only reads and locks for that. Stored files change
 * only after it has succeeded.
 */
public final class Flight implements AutoCloseable {
  /** Makes the link for a scenario. The ring is null if there are no keys. */
  public interface LinkFactory {
    FleetLink link(Scenario scenario, @Nullable KeyRing ring, Loop slots) throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Flight.class);
  private static final int WATCH_PERIOD_MS = 1000;

  private final ControllerThreads threads;
  private final FlightScenario flown;
  private final @Nullable OpenInbox inbox;
  private final @Nullable KeyWatch keys;
  private final @Nullable KeyRing ring;
  private final ControllerRuntime controller;
  private final ControllerCore core;
  private @Nullable FlightState state;
  private @Nullable MetricsServer metrics;
  private @Nullable PageServer page;
  private @Nullable FlightRecorder recorder;
  private volatile @Nullable LedgerLink others;

  private Flight(FlightSettings settings, ControllerThreads threads, LinkFactory links)
      throws IOException {
    this.threads = threads;
    flown = new FlightScenario(settings, threads, new RunControl());
    Scenario scenario = flown.current();
    Scheduler scheduler =
        settings.scheduler == null ? Schedulers.forScenario(scenario) : settings.scheduler;
    keys = settings.keys == null ? null : new KeyWatch(settings.keys);
    if (scenario.usesRadioLink() && settings.receiver == null) {
      throw new BadInputException(
          "control.link: radio needs --receiver, since all goes through the modem");
    }
    FleetLink link = links.link(scenario, keys == null ? null : keys.ring(), threads.slots());
    ring = link.keys();
    try {
      inbox =
          settings.inboxFolder == null
              ? null
              : new OpenInbox(settings.inboxFolder, Map.copyOf(settings.readers));
    } catch (IOException | RuntimeException e) {
      link.close();
      throw e;
    }
    Inbox messages = inbox == null ? null : inbox.inbox();
    controller =
        new ControllerRuntime(scenario, scheduler, threads, link, settings.receiver, messages);
    core = controller.core();
  }

  /** Starts a flight, which takes over the threads. */
  public static Flight start(
      FlightSettings settings,
      ControllerThreads threads,
      LinkFactory links,
      LedgerLink.Connector ledgerLinks)
      throws IOException {
    Flight flight = new Flight(settings, threads, links);
    try {
      flight.open(settings, ledgerLinks);
    } catch (Throwable e) {
      flight.close();
      throw e;
    }
    return flight;
  }

  public ControllerRuntime controller() {
    return controller;
  }

  /** Returns the URL of the operator's page, if there is one. */
  public Optional<String> pageUrl() {
    return Optional.ofNullable(page).map(PageServer::url);
  }

  /** Stops granting, saves the state once more, and closes the controller. */
  @Override
  public void close() {
    Optional.ofNullable(page).ifPresent(PageServer::close);
    controller.stopThreads();
    core.measure();
    Optional.ofNullable(others).ifPresent(LedgerLink::close);
    if (metrics != null) {
      metrics.close();
    }
    Optional.ofNullable(state).ifPresent(FlightState::close);
    Optional.ofNullable(keys).ifPresent(KeyWatch::close);
    controller.close();
    Optional.ofNullable(recorder).ifPresent(FlightRecorder::close);
    if (inbox != null) {
      inbox.close();
    }
  }

  private void open(FlightSettings settings, LedgerLink.Connector ledgerLinks) throws IOException {
    Scenario scenario = flown.current();
    openServices(settings);
    controller.open();
    ConstellationMember member = scenario.member().orElse(null);
    if (member != null) {
      others = ledgerLinks.create(scenario.beam(), member, ring).orElse(null);
      if (others == null) {
        LOG.warn(
            "without --broker or --ground, this satellite can't merge its ledger with the others'");
      }
    }
    Runnable start = flown.prepareStart();

    Optional.ofNullable(keys).ifPresent(KeyWatch::start);
    if (inbox != null) {
      inbox.startForwarding(scenario.beam(), ring);
      threads.slots().execute(() -> core.repeat(WATCH_PERIOD_MS, () -> noteBacklog(inbox)));
    }
    LOG.info(
        "serving {} terminals of {} on {}, with {} at N_SIC = {}",
        scenario.terminals().size(),
        scenario.name(),
        controller,
        scenario.run().scheduler(),
        scenario.run().nSic());
    start.run();
    threads.background().after(WATCH_PERIOD_MS, this::keepPolling);
    MissedLimitLog.start(core, threads.slots());
  }

  private void openServices(FlightSettings settings) throws IOException {
    if (settings.stateFolder != null) {
      state = new FlightState(settings.stateFolder, settings.stateInterval, core, threads);
      controller.addCheck(state::problem);
    } else if (flown.current().terminals().stream()
        .anyMatch(t -> Double.isFinite(t.energyJPerDay()))) {
      LOG.warn("without --state, a restart forgets the energy that the terminals have radiated");
    }
    if (settings.metrics != null) {
      metrics =
          new MetricsServer(settings.metrics, core::status, controller.monitor()::countProblems);
    }
    if (settings.recordFolder != null) {
      recorder =
          new FlightRecorder(
              settings.recordFolder,
              settings.recordLimitBytes,
              settings.receiver != null,
              threads.recording(),
              threads.slots()::steadyMs);
      core.observe(recorder);
      controller.addCheck(recorder::problem);
    }
    if (settings.page != null) {
      page = new PageServer(settings.page, List.of(controller.monitor()));
    }
    controller.addCheck(flown::problem);
    if (ring != null) {
      controller.addCheck(ring::problem);
    }
  }

  private void keepPolling() {
    if (!core.ended().isDone()) {
      threads.background().after(WATCH_PERIOD_MS, this::keepPolling);
      flown.poll();
    }
  }

  private void noteBacklog(OpenInbox open) {
    MessageReader.Backlog backlog = open.groundBacklog();
    core.note(StatusFigure.GROUND_BACKLOG, backlog.messages());
    core.note(StatusFigure.GROUND_HELD, backlog.held());
  }

  /** Hands the scenario's news over to the slot thread. */
  private final class RunControl implements FlightScenario.Listener {
    @Override
    public void begin(Scenario scenario, Contacts contacts, long wireSlot) {
      Loop slots = threads.slots();
      if (state != null) {
        slots.execute(state::startSaving);
      }
      reload(scenario, contacts);
      slots.execute(() -> core.begin(wireSlot));
      slots.execute(core::prepareFirstPlan); // The hold-off is time to plan in.
      LedgerLink link = others;
      if (link != null) {
        slots.execute(new LedgerExchange(core, link, slots)::start);
      }
    }

    @Override
    public void reload(Scenario scenario, Contacts contacts) {
      threads.slots().execute(() -> core.load(scenario, contacts));
      if (keys != null) {
        keys.setRoster(scenario.terminals().stream().map(Terminal::id).toList());
      }
    }

    @Override
    public void note(StatusFigure figure, boolean isSo) {
      threads.slots().execute(() -> core.note(figure, isSo ? 1 : 0));
    }

    @Override
    public void refuse(BadInputException cause) {
      core.ended().completeExceptionally(cause);
    }
  }
}
