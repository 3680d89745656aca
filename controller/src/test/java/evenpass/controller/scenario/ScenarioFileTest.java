package evenpass.controller.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.Decibels;
import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.common.noma.Sic;
import evenpass.controller.Fixtures;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioFileTest {
  private static final String CLEAN = "id,lat,lon\n007,44.79,-87.31\nÎle d'Yeu,-5.5,12\n";

  @TempDir Path folder;

  @Test
  void thePapersSnrSpansTheReferenceRangeAndGivesItsSumRate() {
    Pass pass = ScenarioFile.paper().timeline().passes().get(0);
    DoubleSummaryStatistics db = new DoubleSummaryStatistics();
    double sumRate = 0;
    for (int slot = 0; slot < 100; slot++) {
      double[] snrs = row(pass, slot, 256);
      Arrays.stream(snrs).map(Decibels::fromRatio).forEach(db);
      sumRate += Sic.sumRate(snrs);
    }
    assertThat(db.getMin()).isCloseTo(3.089, within(0.001));
    assertThat(db.getMax()).isCloseTo(12.799, within(0.001));
    assertThat(sumRate / 100 / 256 * 10e3).isCloseTo(449.92, within(0.01));
  }

  @Test
  void theExampleSpellsOutTheDefaults() {
    Scenario example = ScenarioFile.read(Path.of("../examples/paper.yaml"));
    Scenario empty = Fixtures.scenario(folder, "# nothing\n");
    assertThat(example.run()).isEqualTo(empty.run());
    assertThat(example.terminals()).isEqualTo(empty.terminals());
    assertThat(row(example.timeline().passes().get(0), 7, 256))
        .isEqualTo(row(empty.timeline().passes().get(0), 7, 256));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          n_sic: 4\\nnsic: 3                | s.yaml:2: unknown key 'nsic'; did you mean 'n_sic'?
          link:\\n  bandwidth: 1            | s.yaml:2: unknown key 'link.bandwidth'; did you mean 'link.bandwidth_hz'?
          n_sic: 0                         | s.yaml:1: n_sic is '0'; expected a whole number from 1 to 1024
          n_sic: 2.5                       | expected a whole number
          n_sic:                           | n_sic is empty
          n_sic: [1]                       | n_sic holds a list or keys; expected one value
          n_sic: 1\\nN_SIC: 2               | s.yaml:2: 'n_sic' is given twice
          link: 5                          | link holds a value; expected keys
          link: {carrier_hz: .nan}         | link.carrier_hz is '.nan'; expected a number
          beam: {side_lobe_db: -17}        | covers side lobes of -15, -20, -25 and -30 dB only
          terminals: {max_power_dbm: 10 W} | not watts or milliwatts
          terminals: {file: no.csv}        | no.csv, which is not a file
          terminals: {min_power_dbm: 41}   | is above the 40.0 dBm that 't000' has at most
          strip:\\norbit:                   | strip stands beside orbit
          orbit: {file: a.tle}             | link.carrier_hz is missing; with an orbit it has no default
          lead_ms: 2800                    | lower lead_ms or frame_slots
          receiver: {rates: nr}            | expected shannon, nr-low-se or the path of a CSV file
          version: 2\\nfuture: 1            | version is newer than this release
          a: b\\n c: d                      | s.yaml:2: not valid YAML
          id,lat,lon                       | expected a scenario
          <html><body>a: b: c              | this is a web page
          nsic: 1\\nsede: 2                 | s.yaml:2: unknown key 'sede'
          """)
  void namesTheLineTheCauseAndWhatWouldDo(String yaml, String message) {
    assertThatThrownBy(() -> Fixtures.scenario(folder, yaml.replace("\\n", "\n")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "terminals: {eirp_dbm: 30}",
        "terminals: {rx_power_dbm: -90}",
        "terminals: {draw: {sleep_s: 5}}",
        "link: {noise_figure_db: 3}",
        "beam: {aim: {lat: 1, lon: 2, alt: 3}}",
        "min_wait_s: 1",
        "slots: 100",
        "speed: 10"
      })
  void suggestsNoKeyOfAnotherMeaning(String yaml) {
    assertThatThrownBy(() -> Fixtures.scenario(folder, yaml))
        .hasMessageContainingAll("unknown key", "The keys here are")
        .hasMessageNotContaining("did you mean");
  }

  @ParameterizedTest
  @CsvSource({
    "bandwidth_khz, bandwidth_hz",
    "noise_temp_k, noise_temperature_k",
    "loss_db, losses_db",
    "carrier-hz, carrier_hz",
    "carier_hz, carrier_hz"
  })
  void suggestsTheKeyOfTheSameMeaning(String typed, String meant) {
    assertThatThrownBy(() -> Fixtures.scenario(folder, "link: {" + typed + ": 1}"))
        .hasMessageContaining("did you mean 'link." + meant + "'?");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed: [[1, 2], [3]]",
        "seed: [{a: 1}]",
        "seed: *other",
        "seed: @1",
        "seed: a: b",
        "seed: 'open",
        "link: {carrier_hz: 1e9",
        "link: [[1]]",
        "field: {a: {a: {a: {a: {a: {a: {a: {a: {a: 1}}}}}}}}}"
      })
  void aMalformedValueIsOneErrorAndHidesNoOther(String yaml) {
    assertThatThrownBy(() -> Fixtures.scenario(folder, "n_sic: 0\n" + yaml + "\npasses: 0\n---\na"))
        .message()
        .containsSubsequence(":1: n_sic", "s.yaml:2: ", ":3: passes", "a second document")
        .hasLineCount(4);
  }

  static Stream<byte[]> savedOtherWays() {
    return Stream.of(
        ("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8),
        CLEAN.getBytes(StandardCharsets.UTF_16),
        CLEAN.replace(',', '\t').getBytes(StandardCharsets.UTF_16LE),
        CLEAN.getBytes(Charset.forName("windows-1252")),
        ("Our sites, 2026\n\n" + CLEAN.replace(",", " , ").replace("\n", "\n,,\n")).getBytes(UTF_8),
        CLEAN.replace(',', ';').replace('.', ',').replace('-', '\u2212').getBytes(UTF_8),
        "Longitude (deg),Name,LATITUDE,Id\n272.69,\"a, b\",44.79 N,007\n12°E,,S 5.5,Île d'Yeu"
            .getBytes(UTF_8));
  }

  @ParameterizedTest
  @MethodSource("savedOtherWays")
  void readsTerminalsAsPeopleSaveThem(byte[] bytes) throws IOException {
    Files.write(folder.resolve("t.csv"), bytes);
    assertThat(Fixtures.scenario(folder, "terminals: {file: t.csv}").terminals())
        .containsExactly(
            new Terminal("007", new Place(44.79, -87.31, 0), 40, 3, 1, Double.POSITIVE_INFINITY),
            new Terminal("Île d'Yeu", new Place(-5.5, 12, 0), 40, 3, 1, Double.POSITIVE_INFINITY));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          id,lat,lon\\na,1,2\\n\\na,3,4              | t.csv:4: id 'a' is repeated from line 2
          id,lat,lon\\na,120,2                     | t.csv:2: lat is '120'; expected degrees from -90 to 90
          id,lat,lon\\na,NaN,2                     | t.csv:2: lat is 'NaN'
          id,lat,lon\\na,1 E,2                     | t.csv:2: lat is '1 E'
          id,lat,lon\\na,1                         | t.csv:2: lon is empty
          id,lat,lon\\n,1,2                        | t.csv:2: id '' is empty
          id,lat,lon\\na,1,5,2,5                   | t.csv:2: more cells than the header's 3
          id,lat,lon\\n"a,1,2                      | t.csv:2: a quoted cell doesn't end properly
          id,lat\\na,1                             | t.csv:1: the header has no column lon; add or rename columns, of which it has 'id', 'lat'
          id,lat,lon                              | t.csv:1: no rows follow the header
          id,lat,lon,max_power_dbm\\na,1,2,500     | not watts or milliwatts
          id,lat,lon,Power (W)\\na,1,2,0           | t.csv:2: Power (W) is '0'; expected a number
          id,lat,lon,demand_bps\\na,1,2,"1,250"    | can't be misread: 1250 or 1.2500
          """)
  void refusesAWrongTerminalAndSkipsNone(String csv, String message) {
    Fixtures.write(folder, "t.csv", csv.replace("\\n", "\n"));
    assertThatThrownBy(() -> Fixtures.scenario(folder, "terminals: {file: t.csv}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theBuiltInRateTableIsThatOfTs38214() {
    RateTable table = Fixtures.scenario(folder, "receiver: {rates: nr-low-se}").hardware().rates();
    assertThat(table.modes()).isEqualTo(29);
    assertThat(new double[] {table.rateBpsHz(1), table.rateBpsHz(16), table.rateBpsHz(29)})
        .containsExactly(new double[] {0.0586, 1.3281, 4.5234}, within(1e-4));
  }

  @Test
  void aRateTableIsSortedAndLosesModesThatAnotherBeats() {
    Fixtures.write(folder, "r.csv", "rate_bps_hz,threshold_db\n2,6\n0.5,-2\n1.5,7\n");
    RateTable table = Fixtures.scenario(folder, "receiver: {rates: r.csv}").hardware().rates();
    assertThat(
            DoubleStream.of(-3, -2, 5.9, 8)
                .map(db -> table.rateBpsHz(table.modeFor(Decibels.toRatio(db)))))
        .containsExactly(0.0, 0.5, 0.5, 2.0);
  }

  @Test
  void refusesAModeThatBeatsShannon() {
    Fixtures.write(folder, "r.csv", "rate_bps_hz,threshold_db\n2,4\n");
    assertThatThrownBy(() -> Fixtures.scenario(folder, "receiver: {rates: r.csv}"))
        .hasMessageContaining("r.csv:2: threshold_db is '4'; expected at least 4.78");
  }

  @Test
  void aMeasuredPatternIsInterpolatedAndHeldBeyondItsEnd() {
    AntennaPattern pattern =
        MeasuredPattern.read(Fixtures.write(folder, "p.csv", "off_axis_deg,gain_dbi\n10,2\n0,6\n"));
    assertThat(DoubleStream.of(0, 2.5, 10, 60).map(pattern::gainDbi))
        .containsExactly(6.0, 5.0, 2.0, 2.0);
  }

  private static double[] row(Pass pass, int slot, int terminals) {
    return IntStream.range(0, terminals).mapToDouble(t -> pass.snr(slot, t)).toArray();
  }
}
