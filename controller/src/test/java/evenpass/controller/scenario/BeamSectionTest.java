package evenpass.controller.scenario;

import static evenpass.controller.scenario.Cases.logOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.AntennaPattern;
import evenpass.controller.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BeamSectionTest {
  @TempDir Path folder;

  @Test
  void aCutWithTwoSidesGivesTheLowerGainAndSaysSo() {
    Path file = Fixtures.write(folder, "p.csv", Cases.text("two-sided-pattern.csv"));

    assertThat(DoubleStream.of(0, 22.5, 45, 90, 150).map(MeasuredPattern.read(file)::gainDbi))
        .containsExactly(6.0, 4.0, 2.0, -8.0, -8.0);
    assertThat(logOf(() -> MeasuredPattern.read(file)))
        .singleElement()
        .asString()
        .contains("lower gain");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0,6 45,2 90,-7 180,-20 270,-8 315,3 360,6",
        "0,6 45,3 90,-8 180,-20 270,-7 315,2",
        "-180,-20 -90,-8 -45,2 -0,6 45,3 90,-7 180,-19",
        "-45,2 0,6 45,3 90,-8 180,-20",
        "0,6 -45,2 -90,-8 -180,-20"
      })
  void theAnglesMayRunEitherWayRound(String rows) {
    assertThat(DoubleStream.of(0, 45, 90, 135, 180).map(cut(rows)::gainDbi))
        .containsExactly(6.0, 2.0, -8.0, -14.0, -20.0);
  }

  @Test
  void eachSideIsInterpolatedBetweenItsOwnAngles() {
    assertThat(DoubleStream.of(0, 10, 20, 30).map(cut("-30,0 -10,6 10,6 20,0 30,3")::gainDbi))
        .containsExactly(6.0, 6.0, 0.0, 0.0);
  }

  @ParameterizedTest
  @CsvSource({
    "'0,6 10,5 10,4', each angle once",
    "'5,6 10,5', add a row for 0",
    "'0,6 90,0 200,-9', go on round to 360",
    "'0,6 400,high', p.csv:3: gain_dbi"
  })
  void refusesACutThatIsInDoubt(String rows, String message) {
    assertThatThrownBy(() -> cut(rows)).hasMessageContaining(message);
  }

  @Test
  void warnsOfACutWhoseAxisIsNotAtZero() {
    assertThat(logOf(() -> cut("0,-20 90,-5 180,6 270,-5")))
        .anyMatch(line -> line.contains("highest at 180"));
  }

  @Test
  void anIsotropicAntennaAndOneThatFillsAHemisphereRadiateWhatTheyAreFed() {
    assertThat(cut("0,0 180,0").radiatedOverFedDb()).isCloseTo(0, within(0.01));
    assertThat(cut("0,3.01 90,3.01").radiatedOverFedDb()).isCloseTo(0, within(0.01));
  }

  @Test
  void warnsOfABeamThatRadiatesMoreThanItIsFed() {
    assertThat(logOf(() -> Fixtures.scenario(folder, "beam: {gain_dbi: 22, beamwidth_deg: 60}")))
        .singleElement()
        .asString()
        .contains("radiates 12 dB more than it is fed", "from 22 to 10 dBi");

    cut("0,13 90,13");
    assertThat(logOf(() -> Fixtures.scenario(folder, "beam: {pattern_file: p.csv}")))
        .singleElement()
        .asString()
        .contains("radiates 10 dB more");
  }

  @Test
  void noExampleHasSuchABeam() throws IOException {
    try (Stream<Path> files = Files.list(Path.of("../examples"))) {
      List<Path> examples = files.filter(file -> file.toString().endsWith(".yaml")).toList();

      assertThat(examples).isNotEmpty();
      assertThat(logOf(() -> examples.forEach(ScenarioFile::read)))
          .noneMatch(line -> line.contains("radiates"));
    }
  }

  private AntennaPattern cut(String rows) {
    return MeasuredPattern.read(
        Fixtures.write(folder, "p.csv", "off_axis_deg,gain_dbi\n" + rows.replace(' ', '\n')));
  }
}
