package evenpass.controller.scenario;

import static evenpass.controller.scenario.Cases.CLEAN_PASS;
import static evenpass.controller.scenario.Cases.firstPass;
import static evenpass.controller.scenario.Cases.logOf;
import static evenpass.controller.scenario.Cases.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.error.BadInputException;
import evenpass.common.geometry.Place;
import evenpass.controller.Fixtures;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RosterFileTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          near-miss.csv | ignoring the column 'wieght' (did you mean 'weight'?)
          named.csv     | taking the ids from 'Name'
          gaps.csv      | left out 1 row with no position, the first on line 3; took 1 height marked unknown as 0 m
          no-fix.csv    | 2 terminals are at exactly 0, 0
          """)
  void givesTheCleanPassAndOneLineInTheLog(String name, String line) {
    assertThat(firstPass(scenario(text(name)))).isEqualTo(CLEAN_PASS);
    assertThat(logOf(() -> scenario(text(name)))).singleElement().asString().contains(line);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dms.csv", "sites.geojson"})
  void givesTheCleanTerminalInSilence(String name) {
    assertThat(only(text(name))).isEqualTo(only(text("clean.csv")));
    assertThat(logOf(() -> scenario(text(name)))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "max_tx_power_dbm, 14, 14",
    "tx_power, 14, 14",
    "TX Pwr (dBm), 14, 14",
    "Power (W), 2, 33.0103",
    "txPowerMw, 25, 13.9794",
    "max_power_dbw, -16, 14"
  })
  void readsThePowerInTheUnitOfItsColumn(String heading, String cell, double dbm) {
    assertThat(with(heading, cell).maxPowerDbm()).isCloseTo(dbm, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "demand_kbps, 1.5, 1500",
    "Demand (Mbit/s), 2, 2e6",
    "Demand (kB/s), 1, 8000",
    "demand_bytes_per_day, 10800, 1"
  })
  void readsTheDemandInTheUnitOfItsColumn(String heading, String cell, double bps) {
    assertThat(with(heading, cell).demandBps()).isEqualTo(bps);
  }

  @Test
  void readsFeetAndGainOverADipole() {
    assertThat(with("elevation_ft", "1000").place()).isEqualTo(new Place(48.2, 11.6, 304.8));
    assertThat(with("ant_gain_dBd", "3").gainDbi()).isEqualTo(5.15);
  }

  @Test
  void namesEveryIgnoredColumnOnceAndSuggestsOnlyWhatIsMissing() {
    String csv = "id,lat,lon,tx_power,max_power_dbm,owner,height,gian,eirp\na,1,2,9,14\nb,1,2";
    assertThat(logOf(() -> scenario(csv)))
        .singleElement()
        .asString()
        .endsWith(
            "ignoring the columns 'tx_power', 'owner', 'height' (did you mean 'altitude_m'?),"
                + " 'gian' (did you mean 'gain_dbi'?), 'eirp'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "eirp_dbm", "rssi_dbm", "min_power_dbm", "solar_power_w", "max_elevation_deg",
            "lna_gain_db",
        "antenna_height", "battery_energy_j", "sleep_w", "downlink_bps", "subnet_mask", "weight_kg"
      })
  void suggestsNoColumnOfAnotherMeaning(String heading) {
    assertThat(logOf(() -> with(heading, "1"))).singleElement().asString().endsWith(heading + "'");
  }

  @Test
  void aTerminalsOwnMaskReplacesTheScenarios() {
    // Skyfield's pass ends at 03:43:43, to within a second.
    assertThat(firstPass(scenario(text("horizon.csv"))))
        .matches("2026-04-28T03:38:27Z to 2026-04-28T03:43:4[23]Z");
    String header = "id,lat,lon,Elevation mask\n";
    Pass pass = scenario(header + "a,48,11,0\nb,48,11,\nc,48,11,89").timeline().passes().get(0);
    assertThat(IntStream.range(0, 3).mapToObj(t -> pass.inView(1, t)))
        .containsExactly(true, false, false);
    assertThatThrownBy(() -> scenario(header + "a,48,11,90").timeline())
        .hasMessageContaining("never rises above the mask");
  }

  @Test
  void onlyAStatedMaskShowsInTheTextThatShardsCompare() {
    String released =
        "Terminal[id=a, place=Place[latDeg=48.2, lonDeg=11.6, altitudeM=0.0], maxPowerDbm=30.0,"
            + " gainDbi=0.0, weight=1.0, demandBps=Infinity";
    assertThat(only(text("clean.csv"))).hasToString(released + "]");
    assertThat(only(text("horizon.csv"))).hasToString(released + ", minElevationDeg=30.0]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          48°12'36"N     | 48.21
          48° 12′ 36″ S  | -48.21
          48°12'36''     | 48.21
          N 48 12.600    | 48.21
          48°12,6'N      | 48.21
          -0°30'         | -0.5
          48:12:36       | 48.21
          48-12-36S      | -48.21
          48d12m36s      | 48.21
          48d12m36s S    | -48.21
          """)
  void readsDegreesAndMinutes(String text, double degrees) {
    assertThat(Value.ofOption("lat", text).latitudeDeg()).isCloseTo(degrees, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"48°60'N", "48°12'61\"", "48°12.5'30\"", "-48°12'S", "48 12", "90°01'", "4812.6N"})
  void refusesAnAngleThatIsImpossibleOrCouldMeanTwoThings(String text) {
    assertThatThrownBy(() -> Value.ofOption("lat", text).latitudeDeg())
        .hasMessageContaining("expected degrees from -90 to 90");
  }

  @ParameterizedTest
  @CsvSource({
    "name, DevEUI",
    "name, station",
    "Station Name, USAF",
    "DevEUI, id",
    "label, site_id"
  })
  void takesTheIdFromTheLikelierColumnForTheRosterAndForItsKeys(String worse, String better) {
    assertThat(only(worse + "," + better + ",lat,lon\nx,a,1,2").id()).isEqualTo("a");
    assertThat(RosterFile.ids(folder.resolve("clean.csv"))).containsExactly("a");
  }

  @Test
  void aLineOfLabelsAboveTheHeaderIsATitle() {
    assertThat(only(text("named.csv").replace("\na,", "\nid,lat,lon\na,")).id()).isEqualTo("a");
  }

  @Test
  void warnsOfASpreadsheetsRowOfTotals() {
    assertThat(logOf(() -> scenario("id,lat,lon\na,1,2\nb,3,4\nTotal,4,6")))
        .singleElement()
        .asString()
        .contains("the last row, 'Total', is read as a terminal");
  }

  @Test
  void countsEveryKindOfGapInOneWarning() {
    String csv = "id,lat,lon,alt\na,1,2,-9999\nb,NA,NA,\n,-999,-999,1\nc,1,,5\nd,3,4,n/a\ne,5,6,";
    assertThat(scenario(csv).indices()).containsOnlyKeys("a", "d", "e");
    assertThat(logOf(() -> scenario(csv)))
        .singleElement()
        .asString()
        .contains("3 rows with no position", "2 heights");
  }

  @Test
  void readsThePointsOfGeoJsonAndLeavesOutItsOtherFeatures() {
    String json =
        """
        {"features": [
          {"id": 7, "geometry": {"coordinates": [11.6, 48.2, 520], "type": "Point"},
           "properties": {"name": "x", "tags": {"a": [1]}}},
          {"id": 8, "geometry": null},
          {"id": 9, "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}},
          {"id": "b", "geometry": {"type": "MultiPoint", "coordinates": [[1, 2]]},
           "properties": {"tx_power": 14, "LAT": 9}}],
         "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}}
        """;
    assertThat(scenario(json).terminals())
        .extracting(Terminal::id, Terminal::place, Terminal::maxPowerDbm)
        .containsExactly(
            tuple("7", new Place(48.2, 11.6, 520), 30.0), tuple("b", new Place(2, 1, 0), 14.0));
    assertThat(logOf(() -> scenario(json))).anyMatch(line -> line.contains("left out 2 rows"));
    assertRefused(json.replace("OGC:1.3:CRS84", "EPSG::3857"), "3857'; export them in WGS 84");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <!doctype html><title>Sign in</title>       | this is a web page
          <?xml version="1.0"?>\\n<kml xmlns="k">      | this is KML
          <gpx>                                       | this is GPX
          // sites\\n{"type": "FeatureCollection"}     | this is JSON behind a comment line
          [{"id": "a", "lat": 1, "lon": 2}]           | this is JSON; expected a CSV file
          {"type": "Feature", "geometry": null}       | the features have no id
          {"type": "Feature", "geometry": {           | not valid JSON
          PK\\3\\4                                      | a compressed one
          id,lat,lon\\na,,\\nb,,                        | no other row has a position either
          """)
  void namesWhatAFileIsOrLacks(String text, String message) {
    assertRefused(text.translateEscapes(), message);
  }

  @Test
  void reportsUpToTenErrorsInOneRun() {
    assertThatThrownBy(() -> scenario("id,lat,lon\na,91,0\nb,1,2\nb,1,2\nc,1,2,3\n\"d"))
        .hasMessageContainingAll(":2: lat is", ":4: id 'b'", ":5: more cells", ":6: a quoted cell")
        .hasMessageNotContaining("more errors");
    String rows = IntStream.range(0, 12).mapToObj(t -> t + ",91,0\n").collect(Collectors.joining());
    assertThatThrownBy(() -> scenario("id,lat,lon\n" + rows))
        .message()
        .hasLineCount(11)
        .contains(":11: lat is")
        .endsWith("There are more errors after these.");
  }

  @ParameterizedTest
  @CsvSource({
    "duty_cycle, 0.007",
    "duty_cycle, 0.7%",
    "DutyCycle, 0.7 %",
    "Duty cycle (%), 0.7",
    "max_duty_cycle_pct, 0.7"
  })
  void readsADutyCycleAsAShareOrAPercentage(String heading, String cell) {
    assertThat(with(heading, cell).licence().dutyCycle()).isEqualTo(0.007);
  }

  @ParameterizedTest
  @CsvSource({"0", "10", "-0.01", "low"})
  void refusesADutyCycleThatIsNoShare(String cell) {
    assertRefused("id,lat,lon,duty_cycle\na,1,2," + cell, "or a percentage such as 1%");
  }

  @ParameterizedTest
  @CsvSource({"max_eirp_dbm, 30, 27.85", "Max EIRP (W), 1, 27.85", "eirp_limit_dbw, 20, 33"})
  void theEirpLimitLowersTheFullPower(String heading, String cell, double powerDbm) {
    Terminal terminal = with("max_power_dbm,gain_dbd," + heading, "33,0," + cell);
    assertThat(terminal.maxPowerDbm()).isEqualTo(powerDbm);
    assertThat(terminal.ratedPowerDbm()).isEqualTo(33);
  }

  @Test
  void aRateTableNamesItsIgnoredColumnsToo() {
    Fixtures.write(folder, "r.csv", "mcs,rate_bps_hz,threshold_db\n1,2,6\n");
    assertThat(logOf(() -> Fixtures.scenario(folder, "receiver: {rates: r.csv}")))
        .singleElement()
        .asString()
        .endsWith("ignoring the column 'mcs'");
  }

  private void assertRefused(String terminals, String message) {
    assertThatThrownBy(() -> scenario(terminals))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private Terminal with(String heading, String cell) {
    return only("id,lat,lon," + heading + "\na,48.2,11.6," + cell);
  }

  private Terminal only(String terminals) {
    List<Terminal> read = scenario(terminals).terminals();
    assertThat(read).hasSize(1);
    return read.get(0);
  }

  private Scenario scenario(String terminals) {
    return Cases.scenario(folder, terminals, text("clean.tle"));
  }
}
