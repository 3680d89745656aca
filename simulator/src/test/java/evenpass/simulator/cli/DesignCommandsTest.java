package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code init} and {@code check}. */
class DesignCommandsTest {
  private static final String UHF =
      """
      link: {carrier_hz: 401e6, bandwidth_hz: 100e3, losses_db: 2}
      beam: {gain_dbi: 5, beamwidth_deg: 120}
      orbit: {file: o.tle, satellite: EXAMPLE 1, start: 2026-03-01}
      """;

  private final StringWriter printed = new StringWriter();

  @TempDir Path folder;

  @ParameterizedTest
  @Tag("slow")
  @ValueSource(strings = {"sensors", "radio", "ku", "geo"})
  void aPresetRunsAsItIs(String preset) {
    assertThat(run("init", folder, "--preset", preset)).isZero();
    assertThat(run("check", scenario())).isZero();
    assertThat(printed.toString()).contains("can be flown").doesNotContain("Warning");
    assertThat(
            run(
                "simulate",
                scenario(),
                "--transport=virtual",
                "--steps=20000",
                "--out",
                folder.resolve("results")))
        .isZero();
    assertThat(printed.toString())
        .containsPattern("Violations +0")
        .doesNotContain("latency", "Least rate       0 bit/s");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"sensors, true, true", "sensors, false, true", "ku, true, false", "geo, true, false"})
  void aPresetTakesTheUsersOwnFiles(String preset, boolean ownSites, boolean ownOrbit)
      throws IOException {
    Path sites =
        Files.write(
            folder.resolve("My $ites.CSV"),
            "Station;Latitude;Longitude\nSuva;-18,14;178,44\nTaveuni;-16,84;-179,97\n"
                .getBytes(StandardCharsets.UTF_16));
    Path mission = folder.resolve("mission");
    List<Object> words = new ArrayList<>(List.of("init", mission, "--preset", preset));
    words.addAll(ownSites ? List.of("--terminals", sites) : List.of());
    words.addAll(
        ownOrbit
            ? List.of("--orbit", "../examples/satellites.tle", "--satellite", "example 2")
            : List.of());
    assertThat(run(words.toArray())).isZero();
    assertThat(run("check", mission.resolve("scenario.yaml"))).isZero();
    assertThat(printed.toString()).contains(ownSites ? "2 of 2 terminals" : "100 of 100 terminals");
    assertThat(mission.resolve("scenario.yaml"))
        .content()
        .contains(ownOrbit ? "satellite: 90002" : "satellite: 90001");
  }

  @Test
  void initReplacesNothingAndWritesNothingFromABadFile() throws IOException {
    Files.writeString(scenario(), "n_sic: 2");
    assertThat(run("init", folder)).isEqualTo(2);
    Path sites = Files.writeString(folder.resolve("sites.csv"), "id,lat,lon\na,91,0\n");
    assertThat(run("init", folder.resolve("new"), "--terminals", sites, "--orbit", "no.tle"))
        .isEqualTo(2);
    assertThat(printed.toString())
        .contains("scenario.yaml exists already", "sites.csv:2: lat", "no.tle");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("scenario.yaml", "sites.csv");
    assertThat(scenario()).hasContent("n_sic: 2");
  }

  @Test
  void checkListsEveryProblemInOneRunAndInventsNone() throws IOException {
    write(
        "id,lat,lon\na,91,0\nb,0,east\n",
        """
        n_sic: 0
        slots_ms: 50
        scheduler: papr
        link: {carrier_hz: fast}
        beam: {gain_dbi: 5, beamwidth_deg: 120}
        orbit: {file: o.tle, satellite: SPUTNIK, start: soon}
        receiver: {rates: missing.csv}
        terminals: {file: t.csv, max_power_dbm: 2 W}
        field: {message_loss: 2, dead: [a], kill: {at: 1}}
        """);
    assertThat(run("check", scenario())).isEqualTo(2);
    List<String> problems =
        List.of(
            "n_sic is",
            "'slots_ms'",
            "scenario.yaml:3: scheduler is wrong: there is no scheduler 'papr'",
            "link.carrier_hz is",
            "link.bandwidth_hz is missing",
            "orbit.start is",
            "'SPUTNIK'",
            "missing.csv",
            "max_power_dbm is",
            "t.csv:2: lat",
            "t.csv:3: lon",
            "'field.kill.at'",
            "field.message_loss is");
    assertThat(printed.toString()).containsSubsequence(problems).hasLineCount(problems.size());
  }

  @Test
  void checkCountsAMisspeltKeyOnceAndStillChecksWhatItHolds() throws IOException {
    write(
        "id,lat,lon\na,91,0\n",
        """
        lnik:
          carrier_hz: fast
          bandwith_hz: 25e3
        beam: {gain_dbi: 5, beamwidth_deg: 120}
        orbit: {file: o.tle}
        terminals: {flie: t.csv, max_powr_dbm: 30}
        slot_s: 0.05
        """);
    assertThat(run("check", scenario())).isEqualTo(2);
    List<String> problems =
        List.of(
            "unknown key 'lnik'; did you mean 'link'?",
            "lnik.carrier_hz is 'fast'",
            "unknown key 'lnik.bandwith_hz'",
            "unknown key 'terminals.flie'",
            "unknown key 'terminals.max_powr_dbm'",
            "t.csv:2: lat",
            "unknown key 'slot_s'; did you mean 'slot_ms'?");
    assertThat(printed.toString()).containsSubsequence(problems).hasLineCount(problems.size());
  }

  @Test
  void checkListsEveryWrongCellWhereOtherCommandsShowTenRows() throws IOException {
    write(
        "id,lat,lon,weight\n" + rows(30, ",91,east,0\n"),
        UHF + "terminals: {file: t.csv, max_power_dbm: 30}");
    assertThat(run("check", scenario())).isEqualTo(2);
    assertThat(printed.toString())
        .contains("t.csv:31: lat", "t.csv:31: lon", "t.csv:31: weight")
        .hasLineCount(90);

    printed.getBuffer().setLength(0);
    assertThat(run("plan", scenario())).isEqualTo(2);
    assertThat(printed.toString()).contains("t.csv:11: weight", "more errors").hasLineCount(31);
  }

  @Test
  void checkGoesOnToTheOtherProblemsAfterAFileWithTooManyErrors() throws IOException {
    write(
        "id,lat,lon\n" + rows(10_005, ",91,0\n"),
        UHF + "terminals: {file: t.csv, max_power_dbm: 30}\nn_sic: 0");
    assertThat(run("check", scenario())).isEqualTo(2);
    assertThat(printed.toString().lines().skip(9_999))
        .satisfiesExactly(
            line -> assertThat(line).contains("t.csv:10001: lat"),
            line -> assertThat(line).contains("more errors"),
            line -> assertThat(line).contains("n_sic is"));
  }

  @Test
  void checkAddsUpThePapersLinkBudget() throws IOException {
    Files.writeString(scenario(), "terminals: {demand_bps: 1e6}");
    assertThat(run("check", scenario())).isZero();
    // From 550 km at 14 GHz the loss is 170.2 dB, and the noise in 10 MHz is -104.0 dBm.
    assertThat(printed.toString())
        .containsPattern("Free-space path loss +170.2 dB")
        .containsPattern("Satellite antenna gain +36.0 dBi")
        .containsPattern("Received power +-91.2 dBm")
        .containsPattern("Noise +-104.0 dBm")
        .containsPattern("SNR +12.8 dB +3.1 dB")
        .contains("256 Mbit/s", "the demand is above the capacity");
  }

  @Test
  @Tag("slow")
  void checkCountsThePassesAndTheGapsThatTheOrbitHas() throws IOException {
    write("id,lat,lon\na,48,11\n", UHF + "terminals: {file: t.csv, max_power_dbm: 30}");
    OrbitForecast forecast = (OrbitForecast) ScenarioFile.read(scenario()).forecast();
    List<Overpass> passes =
        forecast.coming(forecast.start(), 30).stream()
            .filter(pass -> pass.start().isBefore(forecast.start().plus(Duration.ofDays(3))))
            .toList();
    long longestGapS =
        IntStream.range(1, passes.size())
            .mapToLong(
                i -> Duration.between(passes.get(i - 1).end(), passes.get(i).start()).toSeconds())
            .max()
            .orElseThrow();

    assertThat(run("check", scenario())).isZero();
    assertThat(printed.toString())
        .containsPattern(String.format(Locale.ROOT, "Passes a day +%.1f ", passes.size() / 3.0))
        .containsPattern("Longest gap +" + Words.time((double) longestGapS))
        .containsPattern("Elevation .* 10.\\d deg");
  }

  @Test
  @Tag("slow")
  void checkShowsTheSiteInANarrowBeamAndSharesTheCapacityAmongThoseHeard() throws IOException {
    write(
        "id,lat,lon,min_elevation_deg\naimed at,48,11,10\nbeside,-30,150,10\nhidden,0,80,90",
        UHF.replace("beamwidth_deg: 120", "beamwidth_deg: 3, aim: {lat: 48, lon: 11}")
            + "terminals: {file: t.csv, max_power_dbm: 30}");
    assertThat(run("check", scenario())).isZero();
    assertThat(printed.toString())
        .containsPattern("Terminal +beside +.* aimed at\n")
        .containsPattern("Off the beam's axis .* 0.0 deg\n")
        .contains("Best SNR", "2 terminals that can be heard");
  }

  @ParameterizedTest
  @Tag("slow")
  @CsvSource({"-50, 10, too weak for the modem", "30, 90, never rises"})
  void checkRefusesAMissionThatCanCarryNothing(int powerDbm, int maskDeg, String cause)
      throws IOException {
    write(
        "id,lat,lon,min_elevation_deg\na,48,11," + maskDeg,
        UHF
            + "receiver: {rates: nr-low-se}\nterminals: {file: t.csv, max_power_dbm: "
            + powerDbm
            + "}");
    assertThat(run("check", scenario())).isEqualTo(2);
    assertThat(printed.toString()).contains(cause).doesNotContain("can be flown");
  }

  private static String rows(int count, String afterId) {
    return IntStream.range(0, count).mapToObj(t -> t + afterId).collect(Collectors.joining());
  }

  private void write(String terminals, String yaml) throws IOException {
    Files.copy(Path.of("../examples/satellites.tle"), folder.resolve("o.tle"));
    Files.writeString(folder.resolve("t.csv"), terminals);
    Files.writeString(scenario(), yaml);
  }

  private Path scenario() {
    return folder.resolve("scenario.yaml");
  }

  private int run(Object... arguments) {
    PrintWriter writer = new PrintWriter(printed, true);
    return Main.commandLine()
        .setOut(writer)
        .setErr(writer)
        .execute(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
  }
}
