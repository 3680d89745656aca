package evenpass.agent.transmit;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.error.WarningLog;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test plays a radio that can send 14 dBm, on a terminal that is set to 20. */
class TransmitterTest implements Radio {
  private final List<String> log = new ArrayList<>();
  private final List<Double> askedDbm = new ArrayList<>();

  private final Transmitter transmitter =
      new Transmitter(
          this,
          20.0,
          LicenceSettings.NONE,
          new VirtualLoop(Instant.EPOCH),
          new WarningLog(log::add));
  private OptionalDouble stated = OptionalDouble.empty();
  private OptionalDouble statedOnRefusal = OptionalDouble.empty();

  @ParameterizedTest
  @CsvSource({"14, 30, 14", "14, 10, 10", "25, 30, 20"})
  void armsAtTheLowestOfTheCapTheSettingAndTheRadiosLimit(double radio, double cap, double armed) {
    stated = OptionalDouble.of(radio);
    transmitter.poll();
    transmitter.arm(burst(cap), null);
    assertThat(askedDbm).containsExactly(armed);
  }

  @Test
  void armsARefusedBurstAgainAtTheLimitThatTheRadioStates() {
    statedOnRefusal = OptionalDouble.of(14);
    transmitter.poll();
    transmitter.arm(burst(30), null);
    transmitter.arm(burst(30), null);
    assertThat(askedDbm).containsExactly(20.0, 14.0, 14.0);
    assertThat(transmitter.hasFailed()).isFalse();
    assertThat(transmitter.limitedBursts()).isEqualTo(2);
  }

  @Test
  void failsARadioThatRefusesTheLimitThatItStated() {
    statedOnRefusal = OptionalDouble.of(17);
    transmitter.poll();
    transmitter.arm(burst(30), null);
    assertThat(askedDbm).containsExactly(20.0, 17.0);
    assertThat(transmitter.works()).isFalse();
  }

  @Test
  void namesTheOptionWhenARadioRefusesAndStatesNoLimit() {
    transmitter.poll();
    transmitter.arm(burst(30), null);
    assertThat(transmitter.works()).isFalse();
    assertThat(String.join("\n", log)).contains("20.0 dBm", "--max-power-dbm", "too much power");
  }

  @Test
  void followsALimitThatRisesAgain() {
    stated = OptionalDouble.of(5);
    transmitter.poll();
    stated = OptionalDouble.of(14);
    transmitter.poll();
    assertThat(transmitter.limitDbm()).isEqualTo(14);
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, -61, 1000})
  void failsARadioWhoseLimitIsNoPower(double dbm) {
    stated = OptionalDouble.of(dbm);
    transmitter.poll();
    assertThat(transmitter.works()).isFalse();
    assertThat(log).singleElement().asString().contains("must be from -60 to 80 dBm");
  }

  private static Burst burst(double powerDbm) {
    return new Burst(1, Instant.EPOCH, Duration.ofMillis(48), powerDbm, 100, 0, 0);
  }

  @Override
  public String id() {
    return "weak";
  }

  @Override
  public void arm(Burst burst) throws IOException {
    askedDbm.add(burst.powerDbm());
    if (burst.powerDbm() > 14) {
      stated = statedOnRefusal;
      throw new IOException("too much power");
    }
  }

  @Override
  public void disarm() {}

  @Override
  public OptionalDouble maxPowerDbm() {
    return stated;
  }
}
