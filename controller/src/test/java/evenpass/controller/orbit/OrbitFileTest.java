package evenpass.controller.orbit;

import static evenpass.controller.scenario.Cases.CLEAN_PASS;
import static evenpass.controller.scenario.Cases.FROM;
import static evenpass.controller.scenario.Cases.firstPass;
import static evenpass.controller.scenario.Cases.logOf;
import static evenpass.controller.scenario.Cases.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.error.BadInputException;
import evenpass.controller.Fixtures;
import evenpass.controller.scenario.Cases;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OrbitFileTest {
  private static final Instant EPOCH = Instant.parse("2026-04-27T12:00:00Z");
  private static final List<String> CLEAN = text("clean.tle").lines().toList();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"clean.tle", "two-epochs.tle", "tai.kvn", "one-bad.tle", "tles.json"})
  void givesTheCleanPass(String name) {
    assertThat(firstPass(scenario(text(name)))).isEqualTo(CLEAN_PASS);
  }

  @Test
  void aRunChangesToTheLaterSetHalfwayBetweenTheEpochs() {
    String both = text("two-epochs.tle");
    Instant halfway = Instant.parse("2026-04-22T18:00:00Z");
    List<Instant> earlier = rises(both.substring(0, both.lastIndexOf("MADE-UP")));
    List<Instant> later = rises(text("clean.tle"));
    List<Instant> rises = rises(both);
    assertThat(rises.stream().filter(halfway::isAfter).toList())
        .isNotEmpty()
        .isEqualTo(earlier.stream().filter(halfway::isAfter).toList());
    assertThat(rises.stream().filter(halfway::isBefore).limit(3).toList())
        .hasSize(3)
        .isEqualTo(later.stream().filter(halfway::isBefore).limit(3).toList());
  }

  @Test
  void aFlightThatBeganOnTheOldSetGoesOnWithTheFreshOne() {
    OrbitForecast forecast = (OrbitForecast) scenario(text("two-epochs.tle")).forecast();
    Contacts flight = forecast.live(forecast.start(), Runnable::run);
    flight.advanceTo(0);
    long slot = Duration.between(forecast.start(), FROM).toSeconds();
    flight.advanceTo(slot);
    Contacts.Segment pass = flight.at(flight.at(slot).endSlot());
    assertThat(
            forecast.start().plusSeconds(pass.firstSlot())
                + " to "
                + forecast.start().plusSeconds(pass.endSlot()))
        .isEqualTo(CLEAN_PASS);
  }

  @ParameterizedTest
  @CsvSource({
    "UTC, 2026-117T12:00:00",
    "TAI, 2026-04-27T12:00:37.000000000000",
    "GPS, 2026-04-27T12:00:18",
    "tt, 2026-04-27T12:01:09.184"
  })
  void honoursTheTimeSystem(String system, String epoch) {
    String omm =
        text("tai.kvn").replace("TAI", system).replaceAll("EPOCH = .*", "EPOCH = " + epoch);
    assertThat(read(omm).satellites().get(0).elementsAt(FROM).epoch()).isEqualTo(EPOCH);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          = TAI      | = TDB                      | :6: TIME_SYSTEM is 'TDB'; expected UTC, TAI, TT or GPS
          = TEME     | = EME2000                  | :5: REF_FRAME is 'EME2000'; expected TEME
          = EARTH    | = MOON                     | :4: CENTER_NAME is 'MOON'; expected EARTH
          = SGP4     | = SGP4-XP                  | :7: MEAN_ELEMENT_THEORY is 'SGP4-XP'
          = SGP4     | = SGP4\\nEPHEMERIS_TYPE = 4 | :8: ephemeris type 4 means SGP4-XP
          BSTAR      | BTERM                      | :16: BTERM belongs to SGP4-XP
          2026-04-27 | 2026-425                   | expected a day of the year from 1 to 365
          2026-04-27 | 2026-000                   | expected a day of the year from 1 to 365
          """)
  void refusesAnOmmThatSgp4WouldMisread(String stated, String instead, String message) {
    assertRefused(text("tai.kvn").replace(stated, instead.translateEscapes()), message);
  }

  @Test
  void refusesATleThatSgp4WouldMisread() {
    assertRefused(text("xp.tle"), ":2: ephemeris type 4 means SGP4-XP");
    // Each change leaves the checksum as it was.
    assertRefused(text("clean.tle").replace("26117.5", "26425.3"), ":2: the epoch is day 425");
    assertRefused(text("clean.tle").replace(" 86.4", "186.3"), ":3: the inclination must be");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          <!DOCTYPE html>\\n<html><meta charset=utf-8>        | a web page, probably from a failed download
          <?xml version="1.0"?><!-- a --><kml/>              | this is KML
          <gpx version="1.1"/>                               | this is GPX
          `# from our provider\\n[{"MEAN_MOTION": 14}]`       | this is JSON behind a comment line
          CCSDS_OEM_VERS = 2.0                               | this is a CCSDS OEM or OPM
          MEAN_ELEMENT_THEORY = DSST\\nSEMI_MAJOR_AXIS = 7000 | MEAN_ELEMENT_THEORY is 'DSST'
          EPOCH,SEMI_MAJOR_AXIS,MEAN_ELEMENT_THEORY\\n1,2,USM | MEAN_ELEMENT_THEORY is 'USM'
          No GP data found                                   | but it begins 'No GP data found'
          """)
  void namesAFileOfAnotherKind(String text, String message) {
    assertRefused(text.translateEscapes(), message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'line2': 'L2', 'line1': 'L1', 'name': 'NAME', 'date': 'today'}",
        "{'info': {'satname': 'NAME'}, 'tle': 'L1\\r\\nL2'}",
        "[{'tle': {'a': 'L1', 'b': 'L2'}, 'name': 'NAME'}, {'name': 'none', 'tle': null}]",
        "{'name': 'a group', 'member': [{'TLE_LINE0': '0 NAME', 'TLE_LINE1': 'L1', 'l': 'L2'}]}",
        "{'tle': ['NAME', 'L1', 'L2'], 'groups': ['weather']}",
        "['NAME\\nL1\\nL2\\n']"
      })
  void readsTlesInsideJsonOfAnyShape(String shape) {
    String json =
        shape
            .replace('\'', '"')
            .replace("NAME", CLEAN.get(0))
            .replace("L1", CLEAN.get(1))
            .replace("L2", CLEAN.get(2));
    assertThat(firstPass(scenario(json))).isEqualTo(CLEAN_PASS);
  }

  @Test
  void warnsOfADamagedSatelliteAndRefusesToFlyIt() {
    assertThat(logOf(() -> read(text("one-bad.tle"))))
        .singleElement()
        .asString()
        .contains("WARN", "left out an element set of 'MADE-UP 2'", "o.txt:5: bad checksum");
    for (String name : List.of("made-up 2", "90002")) {
      assertThatThrownBy(() -> read(text("one-bad.tle")).find(Value.ofOption("satellite", name)))
          .hasMessageContaining("o.txt:5: bad checksum");
    }
  }

  @Test
  void aControllerDoesNotTakeTheSoundSatelliteForTheOneThatWasMeant() {
    OrbitForecast forecast = ((OrbitForecast) scenario(text("one-bad.tle")).forecast()).all();
    assertThatThrownBy(() -> forecast.isPlausible(FROM)).hasMessageContaining("the orbit has 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"B\nL1\n", "B\nL2\n", "L1\n2 90002  86.4\n", "B\n1 90002U\nL2\n"})
  void aSetWithAMissingLineDoesNotSpoilTheNext(String damaged) {
    String before =
        damaged.replace("L1", CLEAN.get(1)).replace("L2", CLEAN.get(2)).replace("90001", "90002");
    assertThat(read(before + CLEAN.get(1) + "\n" + CLEAN.get(2)).satellites())
        .extracting(Satellite::name)
        .containsExactly("90001");
  }

  @Test
  void anOmmOfAnotherTheoryDoesNotSpoilTheNext() {
    String other =
        text("tai.kvn").replace("SGP4", "DSST").replace("90001", "7").replace("UP 1", "");
    assertThat(firstPass(scenario(other + text("tai.kvn")))).isEqualTo(CLEAN_PASS);
  }

  @Test
  void reportsTenErrorsWhereNoSetIsSound() {
    assertThatThrownBy(() -> read(text("xp.tle").repeat(12)))
        .hasMessageContainingAll("o.txt:2:", "o.txt:29:", "more errors")
        .hasMessageNotContaining("o.txt:32:");
  }

  private List<Instant> rises(String orbit) {
    return scenario(orbit).forecast().passes(30).overpasses().stream()
        .map(Overpass::start)
        .toList();
  }

  private void assertRefused(String orbit, String message) {
    assertThatThrownBy(() -> read(orbit))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private Catalogue read(String orbit) {
    return OrbitFile.read(Fixtures.write(folder, "o.txt", orbit), FROM);
  }

  private Scenario scenario(String orbit) {
    return Cases.scenario(folder, text("clean.csv"), orbit);
  }
}
