package evenpass.controller.visibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.Decibels;
import evenpass.common.geometry.Place;
import evenpass.controller.Fixtures;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.OrbitFile;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.input.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrbitTest {
  private static final Instant START = Instant.parse("2026-03-01T06:00:00Z");
  private static final Path ELEMENTS = Path.of("../examples/satellites.tle").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void lookAnglesAgreeWithSkyfield() throws IOException {
    Scenario scenario = ScenarioFile.read(Fixtures.shared("scenarios/buoys.yaml"));
    OrbitForecast forecast = (OrbitForecast) scenario.forecast();
    Satellite satellite = forecast.passes(1).overpasses().get(0).satellite();
    Timeline timeline = scenario.timeline();
    List<String> rows =
        Files.readAllLines(Fixtures.shared("reference/orbcomm-fm114-look-angles.csv"));
    assertThat(rows).hasSizeGreaterThan(100);
    for (String row : rows.subList(1, rows.size())) {
      String[] cells = row.split(",", -1);
      int terminal = scenario.indices().get(cells[2]);
      TerminalPositions.Look look =
          forecast.sites().look(satellite.at(Instant.parse(cells[1])).orElseThrow(), terminal);
      double snrDb = Decibels.fromRatio(timeline.snr(Long.parseLong(cells[0]), terminal));
      assertThat(look.elevationDeg()).as(row).isCloseTo(Double.parseDouble(cells[3]), within(0.05));
      assertThat(look.rangeM() / 1000).as(row).isCloseTo(Double.parseDouble(cells[4]), within(1.0));
      assertThat(look.offNadirDeg()).as(row).isCloseTo(Double.parseDouble(cells[5]), within(0.05));
      assertThat(snrDb).as(row).isCloseTo(Double.parseDouble(cells[6]), within(0.05));
    }
  }

  @Test
  void anOmmGivesTheOrbitOfItsTle() {
    Instant time = Instant.parse("2026-04-27T10:36:00Z");
    List<Satellite> tles = OrbitFile.read(Fixtures.shared("data/orbcomm.tle"), time).satellites();
    Catalogue omms = OrbitFile.read(Fixtures.shared("data/orbcomm.json"), time);
    assertThat(omms.satellites()).hasSameSizeAs(tles);
    for (Satellite tle : tles) {
      Satellite omm = omms.find(Value.ofOption("satellite", tle.name()));
      assertThat(distanceM(tle, omm, time)).as(tle.name()).isLessThan(20);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "xml"})
  void readsCelesTraksEncodings(String ending) {
    assertThat(OrbitFile.read(Fixtures.shared("data/sample_omm." + ending), START).satellites())
        .extracting(Satellite::name, Satellite::number)
        .containsExactly(tuple("VANGUARD 1", 5));
  }

  @Test
  void readsKvnAndTlesWithOrWithoutNames() throws IOException {
    String tle = Files.readString(ELEMENTS);
    String kvn =
        """
        CCSDS_OMM_VERS = 2.0
        COMMENT made up
        OBJECT_NAME = EXAMPLE 1
        EPOCH = 2026-060T00:00:00
        MEAN_MOTION = 14.9 [rev/day]
        ECCENTRICITY = .001
        INCLINATION = 97.8 [deg]
        RA_OF_ASC_NODE = 100
        ARG_OF_PERICENTER = 90
        MEAN_ANOMALY = 0
        NORAD_CAT_ID = 90001
        BSTAR = .1E-3
        """;
    Satellite clean = OrbitFile.read(ELEMENTS, START).satellites().get(0);
    for (String text :
        List.of(kvn, tle.replace("EXAMPLE", "0 EXAMPLE"), tle.replaceAll("EXAMPLE .\n", ""))) {
      Catalogue read = OrbitFile.read(Fixtures.write(folder, "o.txt", text), START);
      assertThat(distanceM(clean, read.find(Value.ofOption("satellite", "90001")), START))
          .isLessThan(0.01);
    }
  }

  @Test
  void namesTheLineOfABadChecksum() throws IOException {
    Path file =
        Fixtures.write(
            folder, "o.tle", Files.readString(ELEMENTS).replace("97.8000 160", "97.9000 160"));
    assertThatThrownBy(() -> scenario("a,0,0", file, "satellite: EXAMPLE 3"))
        .hasMessageContaining("o.tle:9: bad checksum");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-01 06:00",
        "2026-03-01T08:00:00+02:00",
        "2026-03-01 1:00:00 -0500",
        "2026-03-01 06:00:00.000 UTC"
      })
  void readsAStartTimeAsPeopleWriteIt(String text) {
    assertThat(Value.ofOption("start", text).time()).isEqualTo(START);
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,47,8", "a,10,179.9\nb,10,-179.9", "a,90,0"})
  void findsEveryPassThatLookingEachSecondFinds(String terminals) {
    OrbitForecast forecast = (OrbitForecast) scenario(terminals, "satellite: example 1").forecast();
    List<Overpass> passes = forecast.coming(START, 2);
    Satellite satellite = passes.get(0).satellite();
    for (Instant time = START;
        time.isBefore(passes.get(1).end().plusSeconds(60));
        time = time.plusSeconds(7)) {
      Instant now = time;
      Viewpoint viewpoint = satellite.at(now).orElseThrow();
      boolean seen =
          IntStream.range(0, forecast.sites().terminals())
              .anyMatch(t -> forecast.sites().inView(viewpoint, t));
      assertThat(passes.stream().anyMatch(p -> !now.isBefore(p.start()) && now.isBefore(p.end())))
          .as("%s", now)
          .isEqualTo(seen);
    }
  }

  @Test
  void aRunGoesFromOneSatelliteToTheNextWithoutOverlap() {
    List<Overpass> run = ((OrbitForecast) scenario("a,47,8", "").forecast()).passes(5).overpasses();
    assertThat(run.stream().map(Overpass::satellite).distinct()).hasSizeGreaterThan(1);
    assertThat(run.stream().flatMap(pass -> Stream.of(pass.start(), pass.end())).toList())
        .hasSize(10)
        .isSorted();
  }

  @Test
  void ofTwoSatellitesOverheadARunTakesTheOneThatSeesMore() {
    List<Place> below =
        OrbitFile.read(ELEMENTS, START).satellites().stream()
            .map(s -> s.at(START).orElseThrow().nadir())
            .toList();
    String terminals =
        IntStream.range(0, 3)
            .mapToObj(
                t ->
                    t
                        + ","
                        + below.get(Math.min(t, 1)).latDeg()
                        + ","
                        + below.get(Math.min(t, 1)).lonDeg())
            .collect(Collectors.joining("\n"));
    assertThat(
            ((OrbitForecast) scenario(terminals, "").forecast())
                .passes(1)
                .overpasses()
                .get(0)
                .satellite()
                .name())
        .isEqualTo("EXAMPLE 2");
  }

  @Test
  void dopplerIsTheRateAtWhichTheDelayChanges() {
    Pass pass = scenario("a,47,8", "").timeline().passes().get(0);
    Pass.SignalPath rising = pass.signalPath(10, 0);
    double delayChange =
        (pass.signalPath(20, 0).delayUs() - pass.signalPath(0, 0).delayUs()) * 1e-6 / 20;
    assertThat(rising.delayUs()).isBetween(5000, 7000);
    assertThat((double) rising.dopplerHz())
        .isPositive()
        .isCloseTo(-delayChange * 400e6, within(40.0));
  }

  @Test
  void inFlightTheForecastFollowsTheRealTime() {
    Scenario scenario = scenario("a,47,8", "satellite: 90001");
    OrbitForecast forecast = (OrbitForecast) scenario.forecast();
    Contacts live =
        forecast.live(
            forecast.passes(1).overpasses().get(0).start().minusSeconds(1000), Runnable::run);
    live.advanceTo(0);
    assertThat(live.at(1100).pass().snr(live.at(1100).local(1100), 0))
        .isPositive()
        .isEqualTo(scenario.timeline().snr(100, 0));
    assertThat(live.at(900).pass().snr(live.at(900).local(900), 0)).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1584, 540, 53.3",
    "2, 1584, 550, 53",
    "3, 348, 560, 82.4",
    "4, 172, 560, 82.4",
    "5, 720, 570, 70"
  })
  void theShellsAreThoseOfThePapersTable(
      int shell, int count, double altitudeKm, double topLatDeg) {
    List<Satellite> satellites =
        Catalogue.shell(Value.ofOption("shell", "Starlink-" + shell), START);
    List<Place> places = satellites.stream().map(s -> s.at(START).orElseThrow().nadir()).toList();
    assertThat(places).hasSize(count);
    assertThat(places.get(0).altitudeM() / 1000).isCloseTo(altitudeKm, within(5.0));
    assertThat(places.stream().mapToDouble(Place::latDeg).max().orElseThrow())
        .isCloseTo(topLatDeg, within(0.3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"<a>", "["})
  void refusesAnOrbitFileThatIsNestedTooDeep(String opening) {
    Path file = Fixtures.write(folder, "o.txt", opening.repeat(1000));
    assertThatThrownBy(() -> OrbitFile.read(file, START))
        .hasMessageContaining("o.txt:1")
        .hasMessageContaining("32");
  }

  @Test
  void findsASatelliteByItsAlphaFiveNumber() throws IOException {
    // A letter counts as 0 in a checksum, and 9 + 1 leaves that as it was.
    Path file =
        Fixtures.write(folder, "o.tle", Files.readString(ELEMENTS).replace(" 90001", " T0000"));
    Catalogue satellites = OrbitFile.read(file, START);
    for (String name : List.of("T0000", "270000")) {
      assertThat(satellites.find(Value.ofOption("satellite", name)).name()).isEqualTo("EXAMPLE 1");
    }
  }

  @Test
  void saysWhenASatelliteHasDecayed() {
    Path file =
        Fixtures.write(
            folder,
            "o.csv",
            "OBJECT_NAME,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n"
                + "LOW,2026-01-01T00:00,16.2,0.001,50,0,0,0,0.002");
    Satellite low = OrbitFile.read(file, START).satellites().get(0);
    assertThat(low.at(low.elementsAt(START).epoch())).isPresent();
    assertThat(IntStream.range(0, 2000).mapToObj(day -> low.at(START.plus(Duration.ofDays(day)))))
        .filteredOn(Optional::isPresent)
        .isEmpty();
    assertThatThrownBy(() -> scenario("a,0,0", file, "").timeline())
        .hasMessageContaining("LOW has decayed");
  }

  @Test
  void saysWhenASatelliteNeverRisesOrIsNotThere() {
    assertThatThrownBy(
            () -> scenario("a,90,0", "satellite: 90001, min_elevation_deg: 60").timeline())
        .hasMessageContaining("EXAMPLE 1 never rises above 60.0 degrees");
    assertThatThrownBy(() -> scenario("a,0,0", "satellite: EXAMPEL 2"))
        .hasMessageContaining("such as 'EXAMPLE 2'");
  }

  private Scenario scenario(String terminals, String orbit) {
    return scenario(terminals, ELEMENTS, orbit);
  }

  private Scenario scenario(String terminals, Path elements, String orbit) {
    Fixtures.write(folder, "t.csv", "id,lat,lon\n" + terminals);
    return Fixtures.scenario(
        folder,
        """
        slot_ms: 1000
        link: {carrier_hz: 400e6, bandwidth_hz: 1e5}
        beam: {gain_dbi: 5, beamwidth_deg: 120}
        terminals: {file: t.csv, max_power_dbm: 30}
        orbit: {file: "%s", start: "%s", %s}
        """
            .formatted(elements, START, orbit));
  }

  private static double distanceM(Satellite one, Satellite other, Instant time) {
    return one.at(time)
        .orElseThrow()
        .position()
        .minus(other.at(time).orElseThrow().position())
        .length();
  }
}
