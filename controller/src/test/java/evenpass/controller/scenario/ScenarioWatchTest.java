package evenpass.controller.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.Fixtures;
import evenpass.controller.orbit.OrbitSky;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    assertThat(((OrbitSky) poll(2).get(0).sky()).run(1).get(0).satellite().number())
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

  private List<Scenario> poll(int times) {
    IntStream.range(0, times).forEach(i -> watch.poll(running, reloads::add));
    return reloads;
  }
}
