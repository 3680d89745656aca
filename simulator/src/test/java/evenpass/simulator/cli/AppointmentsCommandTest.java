package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.MalformedMessageException;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.AppointmentsFormat;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class AppointmentsCommandTest {
  private static final String FROM = "--from=" + Missions.START;

  private final StringWriter printed = new StringWriter();
  @TempDir Path folder;

  @Test
  void theAppointmentsAreThePassesToTheSecond() throws Exception {
    Path file = scenario("id,lat,lon\n../a b,48.2,11.6");
    assertThat(run(file, FROM)).isZero();

    List<Appointment> appointments = read("..%2Fa%20b.json", "../a b").appointments();
    List<Overpass> passes =
        ((OrbitForecast) ScenarioFile.read(file).forecast())
            .coming(Missions.START, appointments.size() + 1);
    assertThat(passes.get(appointments.size()).start())
        .isAfter(Missions.START.plus(Duration.ofDays(4)));
    for (int i = 0; i < appointments.size(); i++) {
      Appointment appointment = appointments.get(i);
      assertThat(appointment.fromS() - passes.get(i).start().getEpochSecond()).isBetween(0L, 2L);
      assertThat(appointment.untilS() - passes.get(i).end().getEpochSecond()).isBetween(-2L, 1L);
      assertThat(appointment.wakeS() - appointment.fromS()).isBetween(1L, 32L);
    }
  }

  @Test
  void spreadsTheWakingsOfNeighbours() throws Exception {
    String roster =
        IntStream.range(0, 200)
            .mapToObj(t -> "t" + t + ",48.2,11.6")
            .collect(Collectors.joining("\n", "id,lat,lon\n", ""));
    assertThat(run(scenario(roster), FROM)).isZero();

    Map<Long, Integer> wakings = new HashMap<>();
    for (int t = 0; t < 200; t++) {
      wakings.merge(
          read("t" + t + ".json", "t" + t).appointments().get(0).wakeS(), 1, Integer::sum);
    }
    // A second has room for 16 bursts.
    assertThat(Collections.max(wakings.values())).isLessThanOrEqualTo(6);
  }

  @Test
  void warnsOfATerminalThatNeverSeesTheSatellite() throws Exception {
    Path file =
        Missions.write(
            folder,
            "id,lat,lon\na,48,8\npole,89,0",
            "shell: starlink-2, satellite: starlink-2/1/1, start: " + Missions.START,
            "");
    assertThat(run(file, FROM, "--id=pole")).isZero();
    assertThat(printed.toString())
        .contains("doesn't rise in that time for 1 terminal, such as 'pole'");
    assertThat(read("pole.json", "pole").appointments()).isEmpty();
  }

  @Test
  void refusesAnUnknownIdAndAScenarioWithoutAnOrbit() throws IOException {
    assertThat(run(scenario("id,lat,lon\na,48,8"), FROM, "--id=b")).isEqualTo(2);
    assertThat(run(Files.writeString(folder.resolve("strip.yaml"), "n_sic: 2"))).isEqualTo(2);
    assertThat(printed.toString()).contains("--id 'b' is not in the roster", "has no orbit");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  private Path scenario(String roster) throws IOException {
    return Missions.write(folder, roster, Missions.exampleOrbit(Missions.START), "slot_ms: 250\n");
  }

  private SleepState read(String name, String id) throws IOException, MalformedMessageException {
    return AppointmentsFormat.read(id, Files.readAllBytes(folder.resolve("out").resolve(name)));
  }

  private int run(Path scenario, String... options) {
    PrintWriter writer = new PrintWriter(printed, true);
    List<String> arguments =
        new ArrayList<>(
            List.of("appointments", scenario.toString(), "--out=" + folder.resolve("out")));
    arguments.addAll(List.of(options));
    return Main.commandLine()
        .setOut(writer)
        .setErr(writer)
        .execute(arguments.toArray(String[]::new));
  }
}
