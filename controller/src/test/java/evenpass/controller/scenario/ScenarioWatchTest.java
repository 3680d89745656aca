package evenpass.controller.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import evenpass.controller.Fixtures;
import evenpass.controller.visibility.OrbitForecast;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioWatchTest {
  private final List<Scenario> reloads = new ArrayList<>();
  private ScenarioWatch watch;
  private Scenario running;

  @TempDir Path folder;

  @BeforeEach
  void fly() throws IOException {
    Files.copy(Path.of("../examples/satellites.tle"), folder.resolve("satellites.tle"));
    Fixtures.write(folder, "terminals.csv", "id,lat,lon\na,47,8\n");
    running = Fixtures.scenario(folder, Files.readString(Path.of("../examples/orbit.yaml")));
    watch = new ScenarioWatch(folder.resolve("s.yaml"));
  }

  @Test
  void waitsUntilAChangedRosterLiesStillAndReloadsItOnce() {
    assertThat(poll(2)).isEmpty();
    Fixtures.write(folder, "terminals.csv", "id,lat,lon\na,47,8\nb,4");
    assertThat(poll(1)).isEmpty();
    Fixtures.write(folder, "terminals.csv", "id,lat,lon\na,47,8\nb,48,9\n");
    assertThat(poll(5))
        .singleElement()
        .satisfies(s -> assertThat(s.indices()).containsOnlyKeys("a", "b"));
  }

  @Test
  void readsARosterAgainOnceAReadErrorHasPassedThoughItLooksTheSame() throws IOException {
    String next = "id,lat,lon\na,47,8\nb,48,9\n";
    Path roster = Fixtures.write(folder, "terminals.csv", "?".repeat(next.length()));
    FileTime modified = Files.getLastModifiedTime(roster);
    assertThat(Cases.logOf(() -> poll(10))).hasSize(1);

    Files.setLastModifiedTime(Files.writeString(roster, next), modified);

    assertThat(poll(40))
        .singleElement()
        .satisfies(s -> assertThat(s.indices()).containsOnlyKeys("a", "b"));
  }

  @Test
  void aBadOrbitLeavesTheOldOneUntilAGoodOneComes() throws IOException {
    String good = Files.readString(folder.resolve("satellites.tle"));
    Files.delete(folder.resolve("satellites.tle"));
    assertThat(poll(3)).isEmpty();
    Fixtures.write(folder, "satellites.tle", good.replace("97.8", "97.9"));
    assertThat(poll(3)).isEmpty();
    Fixtures.write(
        folder,
        "satellites.tle",
        good.replace("EXAMPLE 1", "old").replace("EXAMPLE 3", "EXAMPLE 1"));
    assertThat(
            ((OrbitForecast) poll(2).get(0).forecast())
                .passes(1)
                .overpasses()
                .get(0)
                .satellite()
                .number())
        .isEqualTo(90003);
  }

  @Test
  void refusesAChangeOfSlotLengthAndAFileThatWasCutShort() throws IOException {
    Path file = folder.resolve("s.yaml");
    Files.writeString(file, Files.readString(file).replace("slot_ms: 250", "slot_ms: 50"));
    assertThat(poll(3)).isEmpty();
    Files.writeString(file, "slot_ms: 250\nlink: {bandwidth_hz: 100e3}");
    assertThat(poll(3)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n_sic: 2 | n_sic",
        "{seed: 7, lead_ms: 400} | seed, lead_ms",
        "beam: {id: north} | beam.id",
        "receiver: {rates: nr-low-se} | receiver.rates",
        "terminals: {power_step_db: 1} | terminals.power_step_db",
        "adapt: true | adapt"
      })
  void saysWhichChangedSettingsNeedARestart(String changed, String keys) {
    assertThat(logOfReloading("n_sic: 4", changed))
        .filteredOn(line -> line.contains("WARN"))
        .singleElement()
        .asString()
        .contains("the change of " + keys + " needs a restart");
  }

  @Test
  void takesNeitherAnOptionNorASpelledOutDefaultForAChange() {
    String rates = "receiver: {rates: nr-low-se}";
    assertThat(logOfReloading(rates, rates + "\nn_sic: 4\nterminals: {grid: 2}"))
        .singleElement()
        .asString()
        .contains("reloaded", "4 terminals");
  }

  @Test
  void takesUpARosterOnceItMayBeRead() throws IOException {
    Path roster = Fixtures.write(folder, "terminals.csv", "id,lat,lon\nb,48,9\n");
    Files.setPosixFilePermissions(roster, Set.of());
    assumeFalse(Files.isReadable(roster), "root reads every file");
    assertThat(poll(3)).isEmpty();
    Files.setPosixFilePermissions(roster, Set.of(PosixFilePermission.OWNER_READ));
    assertThat(poll(3))
        .singleElement()
        .satisfies(s -> assertThat(s.indices()).containsOnlyKeys("b"));
  }

  @ParameterizedTest
  @CsvSource({"pipe, 'terminals: {grid: 1}'", "piped.yaml, 'id;lat;lon\\na;0;0'"})
  @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void leavesAPipeToItsOneReading(String scenario, String piped) throws Exception {
    Fixtures.write(folder, "piped.yaml", "terminals: {file: pipe}");
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    var writing =
        CompletableFuture.runAsync(() -> Fixtures.write(folder, "pipe", piped.translateEscapes()));
    watch = new ScenarioWatch(folder.resolve(scenario));
    running = ScenarioFile.read(folder.resolve(scenario));
    writing.join();
    assertThat(running.terminals()).hasSize(1);
    assertThat(poll(3)).isEmpty();
  }

  /** The controller runs with an option that overrides the file's N_SIC. */
  private List<String> logOfReloading(String before, String after) {
    Scenario read = Fixtures.scenario(folder, before);
    running = read.with(read.run().withNSic(2));
    watch = new ScenarioWatch(folder.resolve("s.yaml"));
    Fixtures.write(folder, "s.yaml", after + "\n# changed");
    return Cases.logOf(() -> poll(3));
  }

  private List<Scenario> poll(int times) {
    IntStream.range(0, times).forEach(i -> watch.poll(running, reloads::add));
    return reloads;
  }
}
