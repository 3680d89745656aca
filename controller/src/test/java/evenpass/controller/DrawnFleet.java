package evenpass.controller;

import evenpass.common.budget.Decibels;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.Timeline;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** A seeded scenario of a few terminals under one made-up pass, for property tests. */
public record DrawnFleet(Scenario scenario, Contacts contacts) {
  private static final int PASS_SLOTS = 200;

  /** Every terminal is in view throughout, at an SNR of its own that swings by 3 dB. */
  private record SwingingPass(int slots, double[] snrsDb) implements Pass {
    @Override
    public double snr(int slot, int terminal) {
      return Decibels.toRatio(snrsDb[terminal] + 3 * Math.sin(slot / 10.0 + terminal));
    }
  }

  /**
   * Draws from 3 to 12 terminals with slots of a second.
   *
   * @param energyJ gives each terminal's daily energy, where a burst at full power takes about 1 J
   */
  public static DrawnFleet draw(
      SplittableRandom random, OptionalDouble maxWaitS, DoubleSupplier energyJ, int gapSlots) {
    List<Terminal> roster =
        IntStream.range(0, random.nextInt(3, 13))
            .mapToObj(
                t ->
                    new Terminal(
                        "t" + t,
                        null,
                        30,
                        0,
                        random.nextInt(1, 4),
                        random.nextInt(4) == 0
                            ? random.nextInt(100, 1000)
                            : Double.POSITIVE_INFINITY,
                        OptionalDouble.empty(),
                        energyJ.getAsDouble(),
                        false))
            .toList();
    Scenario paper = ScenarioFile.paper();
    Scenario scenario =
        new Scenario(
            "drawn",
            paper.beam(),
            paper.run().withNSic(random.nextInt(1, 5)).withSteps(500),
            Timing.usual(1000),
            1e4,
            paper.hardware(),
            random.nextBoolean() ? OptionalDouble.of(0.02) : OptionalDouble.empty(),
            roster,
            paper.forecast(),
            maxWaitS,
            paper.consumption(),
            paper.field());
    Pass pass = new SwingingPass(PASS_SLOTS, random.doubles(roster.size(), 5, 20).toArray());
    List<Pass> orbit = gapSlots == 0 ? List.of(pass) : List.of(pass, new Gap(gapSlots));
    return new DrawnFleet(scenario, new Timeline(orbit).repeating());
  }

  /** Draws a fleet with no limits, under a pass that never ends. */
  public static DrawnFleet draw(SplittableRandom random) {
    return draw(random, OptionalDouble.empty(), () -> Double.POSITIVE_INFINITY, 0);
  }

  /** Returns a dispatcher for a new fleet in which everyone is present, and always has data. */
  public Dispatcher dispatcher(String scheduler) {
    return SmallFleet.everyonePresent(dispatcher(scheduler, new Fleet(scenario)));
  }

  public Dispatcher dispatcher(String scheduler, Fleet fleet) {
    Scenario run = scenario.with(scenario.run().withScheduler(scheduler));
    return new Dispatcher(
        run, contacts, fleet, Schedulers.forScenario(run), Runnable::run, () -> 0);
  }
}
