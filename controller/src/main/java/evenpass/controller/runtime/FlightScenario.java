package evenpass.controller.runtime;

import evenpass.common.error.BadInputException;
import evenpass.common.time.Loop;
import evenpass.controller.operate.StatusFigure;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.ScenarioWatch;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The scenario that a flight follows. It begins the run once the clock is set, and reloads the
 * roster and the orbit when their files change. After the start it runs on the background thread.
 */
final class FlightScenario {
  private static final Logger LOG = LoggerFactory.getLogger(FlightScenario.class);

  /** Is told what to fly, on the starting or the background thread. */
  interface Listener {
    /** The run begins, and its slot 0 is this slot on the wire. */
    void begin(Scenario scenario, Contacts contacts, long wireSlot);

    void reload(Scenario scenario, Contacts contacts);

    void note(StatusFigure figure, boolean isSo);

    /** The clock has been set, to a time at which the orbit can't be flown. */
    void refuse(BadInputException cause);
  }

  private final Loop clock;
  private final Listener listener;
  private final FlightTimeline timeline;
  private final @Nullable String satellite;
  private final @Nullable ScenarioWatch watch;

  /** It is null if the clock was not set when the files were read. */
  private final @Nullable LongFunction<Contacts> firstContacts;

  private Scenario scenario;
  private OptionalLong firstWireSlot = OptionalLong.empty();
  private boolean isRefused;
  private boolean hasStaleElements;

  /** Reads the scenario, and checks that it can be flown. */
  FlightScenario(FlightSettings settings, ControllerThreads threads, Listener listener) {
    this.listener = listener;
    clock = threads.slots();
    timeline = new FlightTimeline(settings, threads);
    satellite = settings.satellite;
    Instant readAt = timeline.now();
    Path file = settings.scenarioFile;
    watch = file == null ? null : new ScenarioWatch(file);
    Scenario read = file == null ? ScenarioFile.paper() : ScenarioFile.read(file, readAt);
    scenario = asFlown(read.with(settings.overrides.apply(read.run())));
    check(scenario);
    firstContacts = timeline.isPlausible(scenario, readAt) ? timeline.contacts(scenario) : null;
  }

  Scenario current() {
    return scenario;
  }

  /** Returns why the files on disk are not in force, if they aren't. Any thread may call it. */
  Optional<String> problem() {
    return watch == null ? Optional.empty() : watch.problem();
  }

  /** Searches for the first contacts, which can fail, and returns what starts the flight. */
  Runnable prepareStart() {
    if (firstContacts != null) {
      return prepareRun(firstContacts);
    }
    return () -> {
      LOG.warn("waiting for the clock to be set, since it says {}", timeline.now());
      listener.note(StatusFigure.WAITING_FOR_CLOCK, true);
    };
  }

  /** Looks at the files and the clock. Call it regularly after the start. */
  void poll() {
    if (watch != null) {
      watch.poll(scenario, read -> reload(asFlown(read)));
    }
    if (firstWireSlot.isEmpty() && !isRefused && timeline.isPlausible(scenario, timeline.now())) {
      beginLate();
    }
    if (firstWireSlot.isPresent() && hasStaleElements != timeline.hasStaleElements(scenario)) {
      hasStaleElements = !hasStaleElements;
      listener.note(StatusFigure.ELEMENTS_STALE, hasStaleElements);
    }
  }

  /**
   * The hold-off counts from now, when the port and the state's lock are held. Until then an
   * earlier controller may still have been granting.
   */
  private Runnable prepareRun(LongFunction<Contacts> contactsFrom) {
    long wireSlot = scenario.timing().slotAfter(clock.wallMs() + Timing.HOLD_OFF_MS);
    Contacts contacts = contactsFrom.apply(wireSlot);
    return () -> {
      firstWireSlot = OptionalLong.of(wireSlot);
      listener.begin(scenario, contacts, wireSlot);
    };
  }

  /** An orbit that starts "now" and the choice among sets of elements depend on the clock. */
  private void beginLate() {
    LOG.info("the clock has been set");
    listener.note(StatusFigure.WAITING_FOR_CLOCK, false);
    if (watch != null) {
      watch.reread(scenario, timeline.now(), read -> scenario = asFlown(read));
    }
    try {
      timeline.checkOrbit(scenario);
      prepareRun(timeline.contacts(scenario)).run();
    } catch (BadInputException e) {
      isRefused = true;
      listener.refuse(e);
    }
  }

  private void reload(Scenario read) {
    check(read);
    firstWireSlot.ifPresent(slot -> listener.reload(read, timeline.contacts(read).apply(slot)));
    scenario = read;
  }

  private void check(Scenario read) {
    ControllerHeap.require(read);
    timeline.checkOrbit(read);
  }

  private Scenario asFlown(Scenario whole) {
    return satellite == null ? whole : whole.flownBy(satellite);
  }
}
