package evenpass.controller.visibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.budget.Decibels;
import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.input.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BeamTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  /**
   * The satellite's first pass, which goes over the first terminal and well to the side of the
   * second.
   */
  private static final String ORBIT =
      "orbit: {shell: starlink-2, satellite: starlink-2/1/1, start: " + START + "}\n";

  @TempDir Path folder;

  @Test
  void anAimedBeamGivesItsPlaceThePeakGainThroughoutThePass() throws IOException {
    Place side = sidePlace();
    OrbitForecast aimed =
        forecast("", ", aim: {lat: " + side.latDeg() + ", lon: " + side.lonDeg() + "}");
    Overpass pass = aimed.coming(START, 1).get(0);
    LinkBudget link = new LinkBudget(14e9, 10e6, 290, 0);
    int checked = 0;
    for (Instant time = pass.start(); time.isBefore(pass.end()); time = time.plusSeconds(20)) {
      Viewpoint satellite = pass.satellite().at(time).orElseThrow();
      if (aimed.sites().inView(satellite, 1)) {
        assertThat(Decibels.fromRatio(aimed.sites().snr(satellite, 1)))
            .isCloseTo(
                link.snrDb(40, 36, aimed.sites().look(satellite, 1).rangeM()), within(0.001));
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(10);
  }

  @Test
  void lossesComeOffEverySnr() throws IOException {
    Timeline plain = forecast("", "").passes(1);
    Timeline lossy = forecast(", losses_db: 2.5", "").passes(1);
    long slot = plain.slots() / 2;
    for (int terminal = 0; terminal < 2; terminal++) {
      assertThat(Decibels.fromRatio(plain.snr(slot, terminal) / lossy.snr(slot, terminal)))
          .isCloseTo(2.5, within(1e-4));
    }
  }

  @Test
  void terminalsThatTheMainLobeMissesAreCounted() throws IOException {
    assertThat(finding(forecast("", "")))
        .hasValueSatisfying(
            text -> assertThat(text).contains("1 of the 2 terminals", "set beam.aim"));
    assertThat(finding(forecast("", ", aim: {lat: -60, lon: 100}")))
        .hasValueSatisfying(text -> assertThat(text).contains("move beam.aim"));
    Files.writeString(
        folder.resolve("wide.yaml"),
        Files.readString(folder.resolve("s.yaml"))
            .replaceAll("beamwidth_deg.*", "beamwidth_deg: 100}"));
    assertThat(finding((OrbitForecast) ScenarioFile.read(folder.resolve("wide.yaml")).forecast()))
        .isEmpty();
  }

  @Test
  void anAimNeedsBothCoordinates() {
    assertThatThrownBy(() -> forecast("", ", aim: {lat: 50}"))
        .hasMessageContaining("beam.aim.lon is missing");
  }

  private static Optional<String> finding(OrbitForecast forecast) {
    return new MainLobeCheck(forecast.sites()).finding(forecast.coming(START, 1).get(0));
  }

  private static Place below() {
    return Catalogue.shell(Value.ofOption("shell", "starlink-2"), START)
        .get(0)
        .at(START.plusSeconds(400))
        .orElseThrow()
        .nadir();
  }

  private static Place sidePlace() {
    return new Place(below().latDeg() + 3, below().lonDeg() - 3, 0);
  }

  private OrbitForecast forecast(String link, String beam) throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        "id,lat,lon\nbelow,%s,%s\nside,%s,%s\n"
            .formatted(
                below().latDeg(), below().lonDeg(), sidePlace().latDeg(), sidePlace().lonDeg()));
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"),
            ORBIT
                + "slot_ms: 1000\nterminals: {file: t.csv, max_power_dbm: 40}\n"
                + "link: {carrier_hz: 14e9, bandwidth_hz: 10e6"
                + link
                + "}\n"
                + "beam: {gain_dbi: 36, beamwidth_deg: 3.5"
                + beam
                + "}\n");
    return (OrbitForecast) ScenarioFile.read(file).forecast();
  }
}
