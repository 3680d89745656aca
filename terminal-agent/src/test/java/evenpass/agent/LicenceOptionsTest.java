package evenpass.agent;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LicenceOptionsTest {
  @ParameterizedTest
  @CsvSource({
    "0, , , such as 0.01 for 1%",
    "10, , , such as 0.01 for 1%",
    "NaN, , , such as 0.01 for 1%",
    "1, 30, , needs the antenna's gain",
    "1, NaN, 3, from -60 to 80 dBm",
    "1, 500, 3, from -60 to 80 dBm",
    "1, 30, NaN, from -60 to 90 dBi"
  })
  void refusesWhatWouldLeaveALimitUnkept(double share, Double eirpDbm, Double gainDbi, String why) {
    LicenceOptions options = new LicenceOptions();
    options.dutyCycle = share;
    options.maxEirpDbm = eirpDbm;
    options.gainDbi = gainDbi;
    assertThatThrownBy(options::check)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(why);
  }
}
