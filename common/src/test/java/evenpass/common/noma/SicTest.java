package evenpass.common.noma;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SicTest {
  @ParameterizedTest
  @CsvSource({"1, 3, 6, 10, 0.070389", "10, 3, 6, 1, 0.459432", "10, 6, 3, 1, 0.932886"})
  void givesThePapersLeastRates(double a, double b, double c, double d, double least) {
    assertThat(least(new double[] {a, b, c, d})).isCloseTo(least, within(1e-6));
  }

  @Test
  void moderatesThePapersExampleToOneBitEach() {
    assertThat(Sic.moderate(new double[] {10, 6, 3, 1}))
        .containsExactly(new double[] {8, 4, 2, 1}, within(1e-9));
  }

  @Test
  void leavesAResidualOfEachDecodedBurst() {
    assertThat(Sic.sinrs(new double[] {100, 9}, 0.02))
        .containsExactly(new double[] {10, 3}, within(1e-12));
  }

  @Test
  void keepsAWeakBurstAccurateBehindStrongOnes() {
    double[] snrs = new double[256];
    Arrays.fill(snrs, 1e6);
    snrs[255] = 1e-3;
    assertThat(Sic.rates(snrs)[255]).isCloseTo(1.4419741739e-3, withinPercentage(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, Double.NaN, Double.POSITIVE_INFINITY})
  void refusesWhatIsNoSnr(double snr) {
    assertThatThrownBy(() -> Sic.rates(new double[] {1, snr})).hasMessageContaining("finite ratio");
  }

  @Property(seed = "1", tries = 200)
  void noOrderBeatsTheStrongestFirst(
      @ForAll @Size(min = 1, max = 5) List<@DoubleRange(min = -30, max = 60) Double> db) {
    double[] snrs = ratios(db);
    double best = orders(snrs).mapToDouble(SicTest::least).max().orElseThrow();
    assertThat(least(inBestOrder(snrs))).isCloseTo(best, withinPercentage(1e-9));
  }

  @Property(seed = "2", tries = 40)
  void noOrderAndNoPowersOnAGridBeatModeration(
      @ForAll @Size(3) List<@DoubleRange(min = -10, max = 20) Double> db) {
    double moderated = least(Sic.moderate(inBestOrder(ratios(db))));
    double best = orders(ratios(db)).mapToDouble(SicTest::bestOnGrid).max().orElseThrow();
    assertThat(best).isBetween(0.85 * moderated, moderated * (1 + 1e-9));
  }

  @Property(seed = "3", tries = 100)
  void moderationGivesEveryBurstOneRateAndUsesOneLimitFully(
      @ForAll @Size(min = 1, max = 256) List<@DoubleRange(min = -30, max = 60) Double> db) {
    double[] limits = inBestOrder(ratios(db));
    double[] moderated = Sic.moderate(limits);
    double common = least(moderated);
    assertThat(Arrays.stream(Sic.rates(moderated)).max().orElseThrow())
        .isCloseTo(common, withinPercentage(1e-7));
    assertThat(
            IntStream.range(0, limits.length)
                .mapToDouble(i -> moderated[i] / limits[i])
                .max()
                .orElseThrow())
        .isBetween(1 - 1e-9, 1.0);
  }

  @Property(seed = "4", tries = 100)
  void ratesAddUpToTheSumRateInAnyOrder(
      @ForAll @Size(min = 1, max = 256) List<@DoubleRange(min = -30, max = 60) Double> db) {
    assertThat(Arrays.stream(Sic.rates(ratios(db))).sum())
        .isCloseTo(Sic.sumRate(ratios(db)), withinPercentage(1e-9));
  }

  private static double bestOnGrid(double[] limits) {
    double[] shares = IntStream.range(0, 61).mapToDouble(i -> Math.pow(10, -i / 20.0)).toArray();
    double best = 0;
    for (double second : shares) {
      for (double third : shares) {
        // Lowering the first burst helps nobody.
        best =
            Math.max(best, least(new double[] {limits[0], limits[1] * second, limits[2] * third}));
      }
    }
    return best;
  }

  private static Stream<double[]> orders(double[] snrs) {
    if (snrs.length == 1) {
      return Stream.of(snrs);
    }
    return IntStream.range(0, snrs.length)
        .boxed()
        .flatMap(
            first ->
                orders(
                        IntStream.range(0, snrs.length)
                            .filter(i -> i != first)
                            .mapToDouble(i -> snrs[i])
                            .toArray())
                    .map(
                        rest ->
                            DoubleStream.concat(DoubleStream.of(snrs[first]), Arrays.stream(rest))
                                .toArray()));
  }

  private static double[] inBestOrder(double[] snrs) {
    return Arrays.stream(Sic.bestOrder(snrs)).mapToDouble(i -> snrs[i]).toArray();
  }

  private static double[] ratios(List<Double> db) {
    return db.stream().mapToDouble(value -> Math.pow(10, value / 10)).toArray();
  }

  private static double least(double[] snrs) {
    return Arrays.stream(Sic.rates(snrs)).min().orElseThrow();
  }
}
