package evenpass.controller.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.Decibels;
import evenpass.controller.SmallFleet;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Months of outcomes, at a burst a second, under fading that has deep dips and no high peaks. */
class ChannelLearnerTest {
  private static final int BURSTS_A_DAY = 86_400;
  private static final double FORECAST_DB = 10;

  private TerminalContext[] contexts;

  @Property(seed = "1", tries = 4, shrinking = ShrinkingMode.OFF)
  void noEstimateDriftsInThreeMonths(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int terminals = 3 << random.nextInt(6);
    double k = Decibels.toRatio(5 * random.nextInt(4));
    double biasDb = random.nextDouble(-4, 4);
    double[] trueDb = random.doubles(terminals, biasDb - 2, biasDb + 2).toArray();
    double meanFadingDb =
        DoubleStream.generate(() -> ricianDb(k, random)).limit(10_000).average().orElseThrow();
    ChannelLearner learner = learner(terminals);
    // Terminal 0 is never heard, and terminal 1 only on the first day.
    for (int day = 0; day < 90; day++) {
      int first = day == 0 ? 1 : 2;
      // The satellite is in view for a fifth of the day.
      for (int burst = 0; burst < BURSTS_A_DAY / 5; burst++) {
        int terminal = random.nextInt(first, terminals);
        hear(
            learner,
            terminal,
            trueDb[terminal] + ricianDb(k, random),
            random.nextInt(4) == 0 ? 20 : 0);
      }
      FleetEstimate fleet = learner.fleetEstimate();
      assertThat(fleet.fadingDb()).isLessThan(6);
      assertThat(fleet.errorDb())
          .as("the shared part on day %d", day)
          .isCloseTo(0, within(fleet.fadingDb()));
    }
    double[] errorsDb =
        IntStream.range(1, terminals)
            .mapToDouble(
                t ->
                    learner.diagnosis(contexts[t]).errorDb().orElseThrow()
                        - trueDb[t]
                        - meanFadingDb)
            .toArray();
    assertThat(Arrays.stream(errorsDb).map(Math::abs).average().orElseThrow()).isLessThan(2);
    assertThat(errorsDb[0]).as("one not heard since the first day").isCloseTo(0, within(4.0));
    assertThat(
            IntStream.range(0, terminals).filter(t -> learner.diagnosis(contexts[t]).ignoresCap()))
        .isEmpty();
    learner.elapse(0);
    assertThat(Decibels.fromRatio(contexts[0].channel().gain()))
        .as("a newcomer")
        .isCloseTo(biasDb + meanFadingDb, within(4.0));
  }

  @Test
  void oneDeepDipMovesAnEstimateLittleAndTwoInARowMoveItAllTheWay() {
    ChannelLearner learner = learner(1);
    SplittableRandom random = new SplittableRandom(1);
    IntStream.range(0, 500).forEach(i -> hear(learner, 0, random.nextGaussian(), 0));
    hear(learner, 0, -15, 0);
    assertThat(learner.diagnosis(contexts[0]).errorDb().orElseThrow()).isCloseTo(0, within(1.0));
    hear(learner, 0, -15, 0);
    assertThat(learner.diagnosis(contexts[0]).errorDb().orElseThrow()).isCloseTo(-15, within(1.0));
  }

  private ChannelLearner learner(int terminals) {
    Scenario closedLoop = SmallFleet.SCENARIO;
    Fleet fleet =
        new Fleet(
            closedLoop.with(
                ScenarioFile.paper().terminals().subList(0, terminals), closedLoop.forecast()));
    contexts = fleet.terminals();
    return fleet.learner();
  }

  private void hear(ChannelLearner learner, int terminal, double errorDb, double backoffDb) {
    double expectedDb = FORECAST_DB - backoffDb;
    learner.learn(
        contexts[terminal],
        new ChannelLearner.Expectation(0, backoffDb, expectedDb),
        true,
        OptionalDouble.of(expectedDb + errorDb));
  }

  private static double ricianDb(double k, SplittableRandom random) {
    double inPhase = Math.sqrt(2 * k) + random.nextGaussian();
    double quadrature = random.nextGaussian();
    return 10 * Math.log10((inPhase * inPhase + quadrature * quadrature) / (2 * k + 2));
  }
}
