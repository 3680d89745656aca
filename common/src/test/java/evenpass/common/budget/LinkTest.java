package evenpass.common.budget;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkTest {
  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1, -3",
    "2, -8.48",
    "3, -20",
    "6, -20",
    "7, -21.10",
    "8, -22.55",
    "9, -23.83",
    "10, -24.98",
    "80, -39",
    "100, -34.25"
  })
  void patternMatchesOtherImplementationsOfS1528(double angleDeg, double belowPeakDb) {
    assertThat(new ItuPattern(39, 2, -20, 1).gainDbi(angleDeg) - 39)
        .isCloseTo(belowPeakDb, within(0.05));
  }

  @Test
  void anEllipticalBeamHasAHigherFirstSideLobe() {
    ItuPattern pattern = new ItuPattern(39, 2, -20, 2);
    assertThat(pattern.gainDbi(2.3)).isCloseTo(39 - 20 + 6.02, within(0.01));
    assertThat(pattern.gainDbi(4)).isEqualTo(19);
  }

  @ParameterizedTest
  @CsvSource({
    "600, 2, 159.1",
    "600, 20, 179.1",
    "600, 30, 182.6",
    "1200, 2, 164.5",
    "1200, 20, 184.5",
    "1200, 30, 188.0"
  })
  void pathLossAtThirtyDegreesMatchesTr38821(double altitudeKm, double carrierGhz, double lossDb) {
    double earthKm = 6371;
    double rangeKm =
        Math.sqrt(earthKm * earthKm / 4 + altitudeKm * (altitudeKm + 2 * earthKm)) - earthKm / 2;
    assertThat(new LinkBudget(carrierGhz * 1e9, 1e6, 290, 0).pathLossDb(rangeKm * 1000))
        .isCloseTo(lossDb, within(0.06));
  }
}
