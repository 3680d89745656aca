package evenpass.simulator.sweep;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.aloha.OnTimeSearch;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.output.Csv;
import evenpass.simulator.result.AlohaVariant;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.RunCheck;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.sweep.Capacity.FlownFleet;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds how many terminals the channel holds by Evenpass, ALOHA and CRDSA. A load does not tell
 * that, since one terminal's messages share a burst and a call, so it flies fleets of other sizes.
 */
public final class FleetSweep {
  private static final Logger LOG = LoggerFactory.getLogger(FleetSweep.class);

  private static final int SLEEPING_FLEET_FACTOR = 10;

  /** Terminals that stay awake poll all the time, which makes them slow to simulate. */
  private static final int AWAKE_FLEET_FACTOR = 3;

  private static final int USUAL_MOST_TERMINALS = 5000;

  /** Each of Evenpass's flights is slow, so its search takes long steps. */
  private static final double EVENPASS_STEP = 2;

  /** A rival is slow only on a fleet that it can't hold, so its search approaches from below. */
  private static final double RIVAL_STEP = 1.4;

  private final Scenario scenario;
  private final int mostTerminals;
  private final Map<Integer, Capacity> capacities = new ConcurrentSkipListMap<>();

  /**
   * Prepares a sweep, which {@link LoadSweep#run} carries out.
   *
   * @param mostTerminals 0 leaves the search out
   * @param mostHours a longer run by the hour is cut to this length
   */
  public FleetSweep(Scenario whole, int mostTerminals, double mostHours) {
    this.mostTerminals = mostTerminals;
    scenario =
        whole.run().hours().orElse(0) > mostHours
            ? whole.with(whole.run().withHours(mostHours))
            : whole;
  }

  /** Returns a limit on the fleets that keeps the search to minutes. */
  public static int usualMostTerminals(Scenario scenario) {
    int roster = scenario.terminals().size();
    boolean allSleep = scenario.terminals().stream().allMatch(Terminal::sleeps);
    int factor = allSleep ? SLEEPING_FLEET_FACTOR : AWAKE_FLEET_FACTOR;
    return Math.max(roster, Math.min(factor * roster, USUAL_MOST_TERMINALS));
  }

  /** Returns Evenpass's and then its rivals', or none if the search was left out. */
  public List<Capacity> capacities() {
    return List.copyOf(capacities.values());
  }

  public long violations() {
    return fleets().stream().mapToLong(fleet -> fleet.result().violations()).sum();
  }

  /** Returns what was flown, in words. */
  public String describe() {
    return "fleets at the roster's places"
        + (scenario.run().hours().isPresent()
            ? ", over " + Words.digits(scenario.run().hours().getAsDouble()) + " h"
            : "");
  }

  public void writeCsv(Writer out) throws IOException {
    Csv<FlownFleet> csv =
        new Csv<FlownFleet>()
            .column("terminals", FlownFleet::terminals)
            .column("held", FlownFleet::isHeld);
    AccessResult.addColumns(csv, FlownFleet::result).write(fleets(), out);
  }

  /** Returns a job for each way of access, the slowest first. */
  List<Runnable> jobs() {
    List<Runnable> jobs = new ArrayList<>();
    if (mostTerminals > 0) {
      for (AlohaVariant variant : AlohaVariant.values()) {
        int place = 1 + jobs.size();
        jobs.add(0, () -> capacities.put(place, ofRival(variant)));
      }
      jobs.add(0, () -> capacities.put(0, ofEvenpass()));
    }
    return jobs;
  }

  private Capacity ofEvenpass() {
    return search(
        AccessResult.EVENPASS,
        usualMostTerminals(scenario),
        EVENPASS_STEP,
        setup -> AccessResult.of(Simulation.virtual(setup)));
  }

  private Capacity ofRival(AlohaVariant variant) {
    OnTimeSearch settings = new OnTimeSearch(variant, Capacity.ON_TIME_SHARE);
    return search(
        variant.name(),
        scenario.terminals().size(),
        RIVAL_STEP,
        setup -> AccessResult.of(settings.bestFor(setup)));
  }

  private Capacity search(
      String access, int firstTerminals, double step, Function<RunSetup, AccessResult> flight) {
    CapacitySearch search =
        new CapacitySearch(terminals -> setUp(terminals).map(flight), mostTerminals, step);
    return new Capacity(access, search.from(firstTerminals));
  }

  /** A fleet that is too large for the memory must not cost the other results. */
  private Optional<RunSetup> setUp(int terminals) {
    try {
      Scenario fleet = ScaledFleet.of(scenario, terminals);
      return Optional.of(RunCheck.forSimulation(fleet, Transport.VIRTUAL, false, true));
    } catch (BadInputException e) {
      LOG.warn("a fleet of {} is not flown: {}", terminals, e.getMessage());
      return Optional.empty();
    }
  }

  private List<FlownFleet> fleets() {
    return capacities().stream().flatMap(capacity -> capacity.fleets().stream()).toList();
  }
}
