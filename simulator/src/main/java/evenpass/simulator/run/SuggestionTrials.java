package evenpass.simulator.run;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tries the values that a result suggests for its missed limits. A run with another limit goes
 * another way, so only running it shows that a value is kept.
 */
public final class SuggestionTrials {
  private static final Logger LOG = LoggerFactory.getLogger(SuggestionTrials.class);
  private static final int MOST_TRIALS = 3;

  private SuggestionTrials() {}

  /** Returns the result with only such suggestions as were kept in simulated time. */
  public static Result tried(Result result, RunSetup setup) {
    List<MissedLimit> limits = new ArrayList<>();
    for (MissedLimit limit : result.missedLimits()) {
      limits.add(limit.withSuggested(valueThatIsKept(result, setup, limit)));
    }
    return result.withFindings(limits, result.shortfalls());
  }

  /** A trial that fails suggests the value for the next one. */
  private static double valueThatIsKept(Result result, RunSetup setup, MissedLimit limit) {
    double value = limit.suggested();
    for (int trial = 0; trial < MOST_TRIALS && !Double.isNaN(value); trial++) {
      LOG.info("{} was not kept, so trying {}", limit.key(), MissedLimit.plain(value));
      RunSetup raised = setup.with(raise(result.scenario(), limit.key(), value));
      Result again =
          result.simulation() == null
              ? Planning.run(raised, slot -> {})
              : Simulation.virtual(raised);
      Optional<MissedLimit> missed =
          again.missedLimits().stream().filter(own -> own.key().equals(limit.key())).findAny();
      if (missed.isEmpty()) {
        return value;
      }
      value = missed.get().suggested() > value ? missed.get().suggested() : Double.NaN;
    }
    return Double.NaN;
  }

  private static Scenario raise(Scenario scenario, String key, double value) {
    boolean isWait = key.equals(MissedLimit.WAIT_KEY);
    return new Scenario(
        scenario.name(),
        scenario.beam(),
        scenario.run(),
        scenario.timing(),
        scenario.bandwidthHz(),
        scenario.hardware(),
        scenario.targetErrorRate(),
        isWait
            ? scenario.terminals()
            : scenario.terminals().stream().map(own -> withEnergy(own, value)).toList(),
        scenario.forecast(),
        isWait ? OptionalDouble.of(value) : scenario.maxWaitS(),
        scenario.consumption(),
        scenario.field());
  }

  private static Terminal withEnergy(Terminal own, double leastJ) {
    return new Terminal(
        own.id(),
        own.place(),
        own.maxPowerDbm(),
        own.gainDbi(),
        own.weight(),
        own.demandBps(),
        own.minElevationDeg(),
        Math.max(own.energyJPerDay(), leastJ),
        own.sleeps(),
        own.licence(),
        own.ratedPowerDbm());
  }
}
