package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.inbox.MessageReader;
import evenpass.controller.inbox.OpenInbox;
import evenpass.controller.link.FleetLink;
import evenpass.controller.link.LedgerLink;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.link.keys.KeyWatch;
import evenpass.controller.merge.LedgerPage;
import evenpass.controller.operate.MetricsServer;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.page.PageServer;
import evenpass.controller.recording.FlightRecorder;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.ScenarioWatch;
import evenpass.controller.scenario.Timing;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a controller in flight. It waits for the clock, leaves the first slots free, keeps the state
 * and the record, serves the metrics and the page, and reloads the files when they change.
 *
 * <p>A start first does all that can fail, and only reads and locks for that. Stored files change
 * only after it has succeeded.
 */
public final class Flight implements AutoCloseable {
  /**
   * Makes the link for a beam. The satellite is its catalogue number in a constellation, or else 0.
   */
  public interface LinkFactory {
    FleetLink link(String beam, int satellite, @Nullable KeyRing ring) throws IOException;
  }

  private static final Logger LOG = LoggerFactory.getLogger(Flight.class);
  private static final int WATCH_PERIOD_MS = 1000;
  private static final int MERGE_PERIOD_MS = 5000;

  /**
   * A satellite that is back in touch merges this many pages at a time, so that no frame is late.
   */
  private static final int PAGES_AT_ONCE = 16;

  private static final int PAUSE_BETWEEN_PAGES_MS = 10;
  private static final int LIMITS_PERIOD_MS = 5000;
  private static final int LIMITS_QUIET_MS = 60_000;

  private final ControllerThreads threads;
  private final FlightTimeline timeline;
  private final UnaryOperator<Scenario> asFlown;
  private final @Nullable ScenarioWatch watch;
  private final @Nullable OpenInbox inbox;
  private final @Nullable KeyWatch keys;
  private final @Nullable KeyRing ring;
  private final ControllerRuntime controller;
  private @Nullable FlightState state;
  private @Nullable MetricsServer metrics;
  private @Nullable PageServer page;
  private @Nullable FlightRecorder recorder;
  private volatile @Nullable LedgerLink others;

  // After the start, only the background thread uses these.
  private Scenario scenario;
  private OptionalLong firstWireSlot = OptionalLong.empty();
  private boolean hasStaleElements;

  private Flight(FlightSettings settings, ControllerThreads threads, LinkFactory links)
      throws IOException {
    this.threads = threads;
    timeline = new FlightTimeline(settings, threads);
    Path file = settings.scenarioFile();
    watch = file == null ? null : new ScenarioWatch(file);
    Scenario read = file == null ? ScenarioFile.paper() : ScenarioFile.read(file, timeline.now());
    String satellite = settings.satellite();
    asFlown = whole -> satellite == null ? whole : whole.flownBy(satellite);
    scenario = asFlown.apply(read.with(settings.overrides().apply(read.run())));
    ControllerHeap.require(scenario);
    Scheduler scheduler =
        settings.scheduler() == null ? Schedulers.forScenario(scenario) : settings.scheduler();
    keys = settings.keys() == null ? null : new KeyWatch(settings.keys());
    FleetLink link =
        links.link(scenario.beam(), scenario.satelliteNumber(), keys == null ? null : keys.ring());
    ring = link.keys().orElse(null);
    try {
      inbox =
          settings.inboxFolder() == null
              ? null
              : new OpenInbox(settings.inboxFolder(), settings.readers());
    } catch (IOException | RuntimeException e) {
      link.close();
      throw e;
    }
    controller =
        new ControllerRuntime(
            scenario,
            scheduler,
            threads,
            link,
            settings.receiver(),
            inbox == null ? null : inbox.inbox());
  }

  /** Starts a flight that has no way to other controllers. */
  public static Flight start(FlightSettings settings, ControllerThreads threads, LinkFactory links)
      throws IOException {
    return start(settings, threads, links, (beam, member, ring) -> Optional.empty());
  }

  /** Starts a flight, which takes over the threads. */
  public static Flight start(
      FlightSettings settings,
      ControllerThreads threads,
      LinkFactory links,
      LedgerLink.Connector ledgerLinks)
      throws IOException {
    // Whether the files were read by a clock that was set can't be told afterwards.
    Instant readAt = Instant.ofEpochMilli(threads.slots().wallMs());
    Flight flight = new Flight(settings, threads, links);
    try {
      flight.open(settings, readAt, ledgerLinks);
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
    controller.measure();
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

  private void open(FlightSettings settings, Instant readAt, LedgerLink.Connector ledgerLinks)
      throws IOException {
    boolean clockWasSet = timeline.isPlausible(scenario, readAt);
    timeline.checkOrbit(scenario);
    LongFunction<Contacts> contacts = timeline.contacts(scenario);
    if (settings.stateFolder() != null) {
      state =
          new FlightState(
              settings.stateFolder(), settings.stateInterval(), controller.core(), threads);
    }
    if (settings.stateFolder() == null
        && scenario.terminals().stream().anyMatch(t -> Double.isFinite(t.energyJPerDay()))) {
      LOG.warn("without --state, a restart forgets the energy that the terminals have radiated");
    }
    if (settings.metrics() != null) {
      metrics =
          new MetricsServer(
              settings.metrics(), controller::status, controller.monitor()::countProblems);
    }
    if (settings.recording() != null) {
      recorder =
          new FlightRecorder(
              settings.recording(),
              settings.receiver() != null,
              threads.recording(),
              threads.slots()::steadyMs);
      controller.core().observe(recorder);
    }
    if (settings.page() != null) {
      page = new PageServer(settings.page(), List.of(controller.monitor()));
    }
    Optional.ofNullable(state).ifPresent(part -> controller.addCheck(part::problem));
    Optional.ofNullable(recorder).ifPresent(part -> controller.addCheck(part::problem));
    Optional.ofNullable(watch).ifPresent(part -> controller.addCheck(part::problem));
    Optional.ofNullable(ring).ifPresent(part -> controller.addCheck(part::problem));
    controller.open();
    Optional.ofNullable(keys).ifPresent(KeyWatch::start);
    ConstellationMember member = scenario.member().orElse(null);
    if (member != null) {
      others = ledgerLinks.create(scenario.beam(), member, ring).orElse(null);
      if (others == null) {
        LOG.warn(
            "without --broker or --ground, this satellite can't merge its ledger with the others'");
      }
    }
    Runnable begin = clockWasSet ? prepareRun(contacts) : this::waitForClock;
    if (inbox != null) {
      inbox.startForwarding(scenario.beam(), ring);
      repeat(threads.slots(), WATCH_PERIOD_MS, () -> noteBacklog(inbox));
    }
    LOG.info(
        "serving {} terminals of {} on {}, with {} at N_SIC = {}",
        scenario.terminals().size(),
        scenario.name(),
        controller,
        scenario.run().scheduler(),
        scenario.run().nSic());
    begin.run();
    repeat(threads.background(), WATCH_PERIOD_MS, this::watchFilesAndClock);
    threads.slots().after(LIMITS_PERIOD_MS, () -> logMissedLimits(List.of()));
  }

  private void noteBacklog(OpenInbox open) {
    MessageReader.Backlog backlog = open.groundBacklog();
    controller.core().note(StatusFigure.GROUND_BACKLOG, backlog.messages());
    controller.core().note(StatusFigure.GROUND_HELD, backlog.held());
  }

  private void waitForClock() {
    LOG.warn("waiting for the clock to be set, since it says {}", timeline.now());
    note(StatusFigure.WAITING_FOR_CLOCK, 1);
  }

  /**
   * Searches for the contacts, which can fail, and returns what begins the run. The hold-off counts
   * from now, when the port and the state's lock are held. Until then an earlier controller may
   * still have been granting.
   */
  private Runnable prepareRun(LongFunction<Contacts> contactsFrom) {
    long wireSlot = scenario.timing().slotAfter(threads.slots().wallMs() + Timing.HOLD_OFF_MS);
    Contacts contacts = contactsFrom.apply(wireSlot);
    return () -> begin(wireSlot, contacts);
  }

  private void begin(long wireSlot, Contacts contacts) {
    firstWireSlot = OptionalLong.of(wireSlot);
    if (state != null) {
      threads.slots().execute(state::startSaving);
    }
    load(scenario, contacts);
    threads.slots().execute(() -> controller.begin(wireSlot));
    threads.slots().execute(controller::prepareFirstPlan); // The hold-off is time to plan in.
    LedgerLink link = others;
    if (link != null) {
      threads.slots().execute(() -> keepMerging(link));
    }
  }

  /** It begins only once the clock is set, by which the age of a page is judged. */
  private void keepMerging(LedgerLink link) {
    if (!controller.ended().isDone()) {
      threads.slots().after(MERGE_PERIOD_MS, () -> keepMerging(link));
      link.send(controller.takeLedgerUpdate());
      mergeArrivedPages(link);
    }
  }

  private void mergeArrivedPages(LedgerLink link) {
    List<LedgerPage> pages = link.receive(PAGES_AT_ONCE);
    pages.forEach(controller::mergeLedger);
    if (pages.size() == PAGES_AT_ONCE) {
      threads.slots().after(PAUSE_BETWEEN_PAGES_MS, () -> mergeArrivedPages(link));
    }
  }

  /** Logs the limits that can't be met, whenever there is more to say about them. */
  private void logMissedLimits(List<MissedLimit> logged) {
    List<MissedLimit> missed = controller.missedLimits();
    List<MissedLimit> news = missed.stream().filter(limit -> !logged.contains(limit)).toList();
    news.forEach(limit -> LOG.warn("{}", limit.explanation()));
    threads
        .slots()
        .after(news.isEmpty() ? LIMITS_PERIOD_MS : LIMITS_QUIET_MS, () -> logMissedLimits(missed));
  }

  private void watchFilesAndClock() {
    if (watch != null) {
      watch.poll(scenario, read -> reload(asFlown.apply(read)));
    }
    if (firstWireSlot.isEmpty()
        && !controller.ended().isDone()
        && timeline.isPlausible(scenario, timeline.now())) {
      beginLate();
    }
    if (firstWireSlot.isPresent() && hasStaleElements != timeline.hasStaleElements(scenario)) {
      hasStaleElements = !hasStaleElements;
      note(StatusFigure.ELEMENTS_STALE, hasStaleElements ? 1 : 0);
    }
  }

  /** An orbit that starts "now" and the choice among sets of elements depend on the clock. */
  private void beginLate() {
    LOG.info("the clock has been set");
    note(StatusFigure.WAITING_FOR_CLOCK, 0);
    if (watch != null) {
      watch.reread(scenario, timeline.now(), read -> scenario = asFlown.apply(read));
    }
    try {
      timeline.checkOrbit(scenario);
      prepareRun(timeline.contacts(scenario)).run();
    } catch (BadInputException e) {
      controller.ended().completeExceptionally(e);
    }
  }

  /** Files are read on the background thread, and only the result goes to the slot thread. */
  private void reload(Scenario read) {
    ControllerHeap.require(read);
    timeline.checkOrbit(read);
    firstWireSlot.ifPresent(wireSlot -> load(read, timeline.contacts(read).apply(wireSlot)));
    scenario = read;
  }

  private void load(Scenario read, Contacts contacts) {
    threads.slots().execute(() -> controller.load(read, contacts));
    if (keys != null) {
      keys.setRoster(read.terminals().stream().map(Terminal::id).toList());
    }
  }

  private void note(StatusFigure figure, long value) {
    threads.slots().execute(() -> controller.core().note(figure, value));
  }

  private static void repeat(Loop loop, long periodMs, Runnable task) {
    loop.after(
        periodMs,
        () -> {
          repeat(loop, periodMs, task);
          task.run();
        });
  }
}
