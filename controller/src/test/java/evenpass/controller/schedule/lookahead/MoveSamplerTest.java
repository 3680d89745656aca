package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.schedule.rules.PaperRule;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MoveSamplerTest {
  @Test
  void drawsTheNeedyOfALargeFleetFromItsWorstServedAndStillReachesTheOthers() {
    TestOutlook outlook = new TestOutlook(1, 4000, 1, (slot, terminal) -> 10);
    Arrays.setAll(outlook.creditBits, terminal -> 1e6 + terminal);
    SearchInput input = outlook.input();
    Objective objective =
        new Objective(input, new BitTargets(input, new PaperRule().schedule(outlook), null));
    objective.sharpen(4, 0);
    MoveSampler sampler = new MoveSampler(input.snrs(), objective, new SplitMix64(1));

    sampler.shortlistTheNeediest(1);
    assertThat(IntStream.generate(sampler::needyTerminal).limit(1000)).allMatch(t -> t < 1024);
    assertThat(IntStream.generate(sampler::anyTerminal).limit(1000)).anyMatch(t -> t > 3900);

    sampler.shortlistTheNeediest(0);
    assertThat(IntStream.generate(sampler::needyTerminal).limit(1000)).allMatch(t -> t < 32);
  }
}
