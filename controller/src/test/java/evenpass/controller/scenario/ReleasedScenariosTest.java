package evenpass.controller.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.Decibels;
import evenpass.common.geometry.Place;
import evenpass.controller.orbit.OrbitFile;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Scenarios of version 1, which between them use every key but those of the simulator's {@code
 * field}. The files never change: if a test here fails, mend the code. The link, the beam and the
 * forecast show in the SNRs, which are those that the first release worked out.
 */
class ReleasedScenariosTest {
  private static final Path FOLDER = Path.of("src/test/resources/released/scenarios");
  private static final double NO_LIMIT = Double.POSITIVE_INFINITY;
  private static final double OUT_OF_VIEW = Double.NEGATIVE_INFINITY;
  private static final Hardware IDEAL = new Hardware(0, null, 0.001, -150);

  @Test
  void everyKeyLeftOut() {
    Scenario scenario = read("defaults.yaml");
    assertThat(scenario.run())
        .isEqualTo(new Run("lookahead", 4, 1, OptionalDouble.empty(), 1, OptionalLong.empty()));
    assertThat(scenario.timing()).isEqualTo(new Timing(50, 0, 4, 500));
    assertThat(scenario.beam()).isEqualTo("0");
    assertThat(scenario.bandwidthHz()).isEqualTo(10e6);
    assertThat(scenario.hardware()).isEqualTo(IDEAL);
    assertThat(scenario.targetErrorRate()).isEmpty();
    assertThat(scenario.terminals())
        .hasSize(256)
        .startsWith(new Terminal("t000", new Place(-0.1, -0.13270448, 0), 40, 3, 1, NO_LIMIT))
        .endsWith(new Terminal("t255", new Place(0.1, 0.13270448, 0), 40, 3, 1, NO_LIMIT));
    assertThat(pass(scenario).slots()).isEqualTo(100);
    assertSnrsDb(scenario, 0, 12.796, 12.692, 12.478, 12.197);
    assertSnrsDb(scenario, 50, 9.284, 9.707, 10.087, 10.418);
  }

  @Test
  void aGridOnAStrip() {
    Scenario scenario = read("strip-grid.yaml");
    assertThat(scenario.run())
        .isEqualTo(
            new Run("paper-moderated", 3, 2, OptionalDouble.empty(), -77, OptionalLong.of(5000)));
    assertThat(scenario.timing()).isEqualTo(new Timing(40, 1500, 7, 300));
    assertThat(scenario.beam()).isEqualTo("north");
    assertThat(scenario.bandwidthHz()).isEqualTo(200e3);
    assertThat(scenario.targetErrorRate()).hasValue(0.05);
    RateTable rates = scenario.hardware().rates();
    assertThat(scenario.hardware()).isEqualTo(new Hardware(0.01, rates, 0.5, 5));
    assertThat(rates.modes()).isEqualTo(29);
    assertMode(rates, 1, 2 * 30 / 1024.0, -12.325);
    assertMode(rates, 29, 6 * 772 / 1024.0, 14.924);
    assertThat(scenario.terminals())
        .containsExactly(
            new Terminal("t000", new Place(-0.4, -0.6, 0), 27, 1.5, 1, 9600),
            new Terminal("t001", new Place(-0.4, 0.6, 0), 27, 1.5, 1, 9600),
            new Terminal("t002", new Place(0.4, -0.6, 0), 27, 1.5, 1, 9600),
            new Terminal("t003", new Place(0.4, 0.6, 0), 27, 1.5, 1, 9600));
    assertThat(pass(scenario).slots()).isEqualTo(2);
    assertSnrsDb(scenario, 0, 6.570, 2.933, 2.997, 1.664);
    assertSnrsDb(scenario, 1, 1.664, 2.997, 2.933, 6.570);
  }

  @Test
  void aRosterAPatternAndRatesFromFiles() {
    Scenario scenario = read("strip-files.yaml");
    assertThat(scenario.terminals()).isEqualTo(roster(40, 3));
    assertThat(scenario.targetErrorRate()).hasValue(0.02);
    RateTable rates = scenario.hardware().rates();
    assertThat(rates.modes()).isEqualTo(2);
    assertMode(rates, 1, 0.5, -1);
    assertMode(rates, 2, 2, 7.5);
    assertThat(pass(scenario).slots()).isEqualTo(1);
    assertSnrsDb(scenario, 0, -12.255, -27.421);
  }

  @Test
  void anOrbitFromAFile() {
    Scenario scenario = read("orbit-file.yaml");
    assertThat(scenario.timing()).isEqualTo(new Timing(250, 0, 1, 500));
    assertThat(scenario.bandwidthHz()).isEqualTo(100e3);
    assertThat(scenario.hardware()).isEqualTo(IDEAL);
    assertThat(scenario.terminals()).isEqualTo(roster(30, 0));
    assertFlies(scenario, "MADE-UP 2", "2026-03-01T07:37:42Z", "2026-03-01T07:42:06Z");
    assertSnrsDb(scenario, 0, OUT_OF_VIEW, 10.723);
    assertSnrsDb(scenario, 528, 18.840, 16.576);
  }

  @Test
  void anOrbitFromAShell() {
    Scenario scenario = read("orbit-shell.yaml");
    assertThat(scenario.terminals()).isEqualTo(roster(30, 0));
    assertThat(((OrbitForecast) scenario.forecast()).sites().minElevationDeg()).isEqualTo(10);
    assertFlies(scenario, "starlink-2/32/22", "2026-03-01T00:00:00Z", "2026-03-01T00:00:20Z");
    assertSnrsDb(scenario, 0, 13.784, 7.508);
    assertSnrsDb(scenario, 200, 14.206, 7.859);
  }

  @ParameterizedTest
  @ValueSource(strings = {"satellites.tle", "omm.json", "omm.csv", "omm.xml", "omm.kvn"})
  void oneOrbitInEveryEncoding(String name) {
    Instant aDayLater = Instant.parse("2026-03-02T00:00:00Z");
    List<Satellite> satellites = OrbitFile.read(FOLDER.resolve(name), aDayLater).satellites();
    Satellite last = satellites.get(satellites.size() - 1);
    assertThat(last.name()).isEqualTo("MADE-UP 2");
    assertThat(last.number()).isEqualTo(90002);
    Place nadir = last.at(aDayLater).orElseThrow().nadir();
    assertThat(nadir.latDeg()).isCloseTo(-50.37416, within(1e-4));
    assertThat(nadir.lonDeg()).isCloseTo(111.71670, within(1e-4));
    assertThat(nadir.altitudeM()).isCloseTo(623_151, within(10.0));
  }

  private static Scenario read(String name) {
    return ScenarioFile.read(FOLDER.resolve(name));
  }

  /** The second terminal has empty cells, which take the scenario's values. */
  private static List<Terminal> roster(double powerDbm, double gainDbi) {
    return List.of(
        new Terminal("007", new Place(0.05, -0.1, 120), 33, 2.5, 2, 1200),
        new Terminal("Île, 2", new Place(-1.5, 2.25, 0), powerDbm, gainDbi, 1, NO_LIMIT));
  }

  private static Pass pass(Scenario scenario) {
    return scenario.timeline().passes().get(0);
  }

  private static void assertSnrsDb(Scenario scenario, int slot, double... ofFirstTerminals) {
    Pass pass = pass(scenario);
    double[] snrsDb =
        IntStream.range(0, ofFirstTerminals.length)
            .mapToDouble(t -> Decibels.fromRatio(pass.snr(slot, t)))
            .toArray();
    assertThat(snrsDb).as("slot %s", slot).containsExactly(ofFirstTerminals, within(0.001));
  }

  private static void assertMode(RateTable rates, int mode, double rateBpsHz, double thresholdDb) {
    assertThat(rates.rateBpsHz(mode)).isEqualTo(rateBpsHz);
    assertThat(Decibels.fromRatio(rates.threshold(mode))).isCloseTo(thresholdDb, within(0.001));
  }

  private static void assertFlies(Scenario scenario, String satellite, String start, String end) {
    List<Overpass> run = ((OrbitForecast) scenario.forecast()).passes(3).overpasses();
    assertThat(run).extracting(pass -> pass.satellite().name()).containsOnly(satellite);
    Overpass first = run.get(0);
    assertThat(first.start()).isEqualTo(start);
    assertThat(first.end()).isEqualTo(end);
  }
}
