package evenpass.simulator.contact;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The contacts of a run: those of its one controller, or those of each satellite of a
 * constellation.
 */
public final class RunContacts {
  /** Each controller has an account for every terminal. */
  private static final long MOST_ACCOUNTS = 5_000_000;

  private final Scenario scenario;
  private final List<SatelliteContacts> controllers;
  private final @Nullable Assignments assignments;
  private final Timeline timeline;
  private final List<FlownPass> passes;
  private @Nullable FlownContacts flown;

  private RunContacts(
      Scenario scenario, List<SatelliteContacts> controllers, @Nullable Assignments assignments) {
    this.scenario = scenario;
    this.controllers = controllers;
    this.assignments = assignments;
    passes = passesOf(controllers);
    timeline =
        assignments == null
            ? controllers.get(0).timeline()
            : ServingPass.timeline(controllers, assignments, passes);
  }

  /**
   * Searches for the contacts. A run by the hour has a controller on each satellite of its orbit.
   */
  public static RunContacts of(Scenario scenario) {
    List<Scenario> each =
        scenario.run().hours().isPresent() ? scenario.eachSatellite() : List.of(scenario);
    if (each.size() == 1) {
      return ofOneController(scenario);
    }
    long accounts = (long) each.size() * scenario.terminals().size();
    if (accounts > MOST_ACCOUNTS) {
      throw new BadInputException(
          "%s: %s satellites times %s terminals is above the limit of %s; fly fewer of either"
              .formatted(scenario.name(), each.size(), scenario.terminals().size(), MOST_ACCOUNTS));
    }
    BurstLimit limit = new BurstLimit(scenario);
    // All searches come before the first timeline, so that a run past the limit is refused quickly.
    List<Supplier<Timeline>> timelines =
        each.parallelStream().map(own -> own.forecast().search(own.slotsOfHours(), limit)).toList();
    List<SatelliteContacts> controllers =
        IntStream.range(0, each.size())
            .parallel()
            .mapToObj(i -> new SatelliteContacts(each.get(i).forecast(), timelines.get(i).get()))
            .sorted(Comparator.comparing(own -> own.member().satellite().name()))
            .toList();
    return new RunContacts(scenario, controllers, new Assignments(scenario, controllers));
  }

  /** Searches for the contacts of a run with one controller, whatever its orbit has. */
  public static RunContacts ofOneController(Scenario scenario) {
    return of(scenario, scenario.timeline(new BurstLimit(scenario)));
  }

  /** Returns the contacts of a run with one controller. */
  public static RunContacts of(Scenario scenario, Timeline timeline) {
    new BurstLimit(scenario).found(0, timeline.contactSlots());
    return new RunContacts(
        scenario, List.of(new SatelliteContacts(scenario.forecast(), timeline)), null);
  }

  /** Returns each controller's contacts, in the order of the satellites' names. */
  public List<SatelliteContacts> controllers() {
    return controllers;
  }

  /**
   * Returns the contacts as a result has them. The first call finds each terminal's views, which
   * the passes then keep. So call it before a run, to spare each frame the geometry.
   */
  public synchronized FlownContacts flown() {
    if (flown == null) {
      List<FlownContacts.Carrier> carriers =
          controllers.stream()
              .filter(own -> isConstellation())
              .map(SatelliteContacts::member)
              .map(own -> new FlownContacts.Carrier(own.satellite().name(), own.carrierHz()))
              .toList();
      Optional<Instant> orbitStart =
          scenario.forecast() instanceof OrbitForecast orbit
              ? Optional.of(orbit.start())
              : Optional.empty();
      flown =
          new FlownContacts(
              timeline,
              new RunVisibility(timeline, scenario.terminals().size()),
              passes,
              carriers,
              scenario.run().hours().isPresent() ? orbitStart : Optional.empty(),
              orbitStart.isPresent() ? this::satelliteName : null);
    }
    return flown;
  }

  public boolean isConstellation() {
    return assignments != null;
  }

  /** Returns the slots in contact, summed over the controllers. */
  public long contactSlots() {
    return FlownPass.slotsOf(passes);
  }

  /** Returns the contacts as the terminals have them. */
  public Timeline timeline() {
    return timeline;
  }

  public List<FlownPass> passes() {
    return passes;
  }

  /** Returns the controller that is serving a terminal in a slot in which it is in view. */
  public int controllerAt(long slot, int terminal) {
    return assignments == null ? 0 : assignments.controllerAt(slot, terminal);
  }

  private String satelliteName(int controller, long slot) {
    Timeline own = controllers.get(controller).timeline();

    int contact =
        Collections.binarySearch(
            own.contacts(), own.at(slot), Comparator.comparingLong(Contacts.Segment::firstSlot));
    return own.overpasses().get(contact).satellite().name();
  }

  private static List<FlownPass> passesOf(List<SatelliteContacts> controllers) {
    List<FlownPass> passes = new ArrayList<>();
    for (int controller = 0; controller < controllers.size(); controller++) {
      Timeline own = controllers.get(controller).timeline();
      for (int i = 0; i < own.contacts().size(); i++) {
        passes.add(
            new FlownPass(
                controller,
                own.contacts().get(i),
                own.overpasses().isEmpty()
                    ? null
                    : FlownPass.Overflight.of(own.overpasses().get(i))));
      }
    }
    passes.sort(Comparator.comparingLong(pass -> pass.segment().firstSlot()));
    return List.copyOf(passes);
  }
}
