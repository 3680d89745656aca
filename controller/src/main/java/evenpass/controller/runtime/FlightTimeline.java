package evenpass.controller.runtime;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.LongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Lays a scenario's contacts out in real time. */
final class FlightTimeline {
  private static final Logger LOG = LoggerFactory.getLogger(FlightTimeline.class);

  private final boolean finite;
  private final boolean replay;
  private final ControllerThreads threads;

  FlightTimeline(FlightSettings settings, ControllerThreads threads) {
    finite = settings.finite;
    replay = settings.replay;
    this.threads = threads;
  }

  /**
   * Tells whether a scenario can be flown by a clock that says this. Only a real orbit needs the
   * date.
   */
  boolean isPlausible(Scenario scenario, Instant time) {
    return liveOrbit(scenario).map(forecast -> forecast.isPlausible(time)).orElse(true);
  }

  boolean hasStaleElements(Scenario scenario) {
    return liveOrbit(scenario).filter(forecast -> forecast.isStale(now())).isPresent();
  }

  /** Throws if a real orbit can't be flown from now on, and otherwise logs its next pass. */
  void checkOrbit(Scenario scenario) {
    OrbitForecast forecast = liveOrbit(scenario).orElse(null);
    if (forecast != null && forecast.isPlausible(now())) {
      LOG.info(
          "flying the orbit in real time, so the next pass begins at {}; --replay flies the"
              + " scenario's",
          forecast.coming(now(), 1).get(0).start());
    }
  }

  /**
   * Returns the contacts for any slot on the wire that is to be slot 0. What doesn't depend on that
   * slot is searched for at once.
   */
  LongFunction<Contacts> contacts(Scenario scenario) {
    Optional<OrbitForecast> live = liveOrbit(scenario);
    if (live.isEmpty()) {
      Timeline timeline = scenario.timeline();
      return firstWireSlot -> finite ? timeline : timeline.repeating();
    }
    int slotMs = scenario.timing().slotMs();
    return firstWireSlot -> {
      Instant origin = Instant.ofEpochMilli(firstWireSlot * slotMs);
      if (finite) {
        return live.get().live(origin, scenario.run().passes());
      }
      Contacts contacts = live.get().live(origin, threads.background());
      // The first search is made here, so that the slot thread needn't.
      contacts.advanceTo(Math.max(0, threads.slots().wallMs() / slotMs - firstWireSlot));
      return contacts;
    };
  }

  /** Returns the time of day in whole seconds. */
  Instant now() {
    return Instant.ofEpochMilli(threads.slots().wallMs()).truncatedTo(ChronoUnit.SECONDS);
  }

  private Optional<OrbitForecast> liveOrbit(Scenario scenario) {
    return scenario.forecast() instanceof OrbitForecast forecast && !replay
        ? Optional.of(forecast)
        : Optional.empty();
  }
}
