package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the bursts show to have gone wrong is in the summary, the printed result and the report. */
@Tag("slow")
class AuditCommandsTest {
  private static final String VIRTUAL = "simulate --transport virtual";
  private static final String STRIP = "scheduler: paper\npasses: 4\n";

  private final StringWriter out = new StringWriter();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"plan", VIRTUAL})
  void aWaitThatSpansSatellitesIsCounted(String command) throws IOException {
    JsonNode limit =
        missed(
            "max_wait_s", run(command, constellation(Missions.europe(40, ""), "max_wait_s: 30")));
    long late = column(4).filter(waitS -> waitS > 30).count();
    assertThat(limit.get("terminals").asLong()).isPositive().isEqualTo(late);
    assertThat(limit.get("suggested").isNull()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan", VIRTUAL})
  void energyIsAddedUpOverSatellitesAndNoLowerLimitIsSuggested(String command) throws IOException {
    String roster =
        Missions.europe(6, "").replace("demand_bps", "energy_j_per_day").replace(",\n", ",20\n");
    JsonNode limit =
        missed(
            "terminals.energy_j_per_day",
            run(command, constellation(roster, "max_wait_s: 60\nfield: {merge_every_s: 600}")));
    long over = column(3).filter(joules -> joules > 20).count();
    assertThat(limit.get("terminals").asLong()).isPositive().isEqualTo(over);
    assertThat(limit.get("suggested").isNull()).isTrue();
  }

  @Test
  void theEnergyOfSeveralDaysIsHeldToTheLimitOfEach() throws IOException {
    Path scenario =
        Missions.write(
            folder,
            "id,lat,lon,energy_j_per_day\na,48,5,20\n",
            Missions.exampleOrbit(Missions.START) + ", hours: 72",
            "slot_ms: 1000\nscheduler: paper");
    assertThat(run("plan", scenario).get("missed_limits")).isEmpty();
    assertThat(column(3)).allMatch(joules -> joules > 40);
  }

  @ParameterizedTest
  @ValueSource(strings = {"virtual", "coap", "mqtt"})
  void aTerminalThatIsNeverHeardHasWaitedOnEveryTransport(String transport) throws IOException {
    JsonNode summary =
        run(
            "simulate --transport " + transport,
            write(
                """
                scheduler: paper
                strip: {slots: 40}
                terminals: {grid: 2}
                max_wait_s: 1.9
                field: {dead: [t001]}
                """));
    assertThat(missed("max_wait_s", summary).get("suggested").isNull()).isTrue();
    assertThat(summary.at("/shortfalls/0/cause").asText()).isEqualTo("radio");
    assertThat(summary.at("/shortfalls/0/terminals/0").asText()).isEqualTo("t001");
  }

  @Test
  void aTerminalThatIsOutOfTouchHasWaitedThoughItsControllerNeverKnew() throws IOException {
    Path scenario = write(STRIP + "terminals: {grid: 2}\nmax_wait_s: 5\nfield: {message_loss: 1}");
    assertThat(missed("max_wait_s", run(VIRTUAL, scenario)).get("explanation").asText())
        .contains("4 terminals", "up to 20 s", "did not hear their agents");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "messages: {bytes: 20, every_s: 9}",
        "traffic: {bps: 0.1}",
        "leave: {at_s: 3, until_s: 15, terminals: [t001]}"
      })
  void timeWithNothingToSendOrSwitchedOffIsNoWait(String field) throws IOException {
    Path scenario = write(STRIP + "terminals: {grid: 2}\nmax_wait_s: 5\nfield: {" + field + "}");
    assertThat(run(VIRTUAL, scenario).get("missed_limits")).isEmpty();
    assertThat(column(4)).anyMatch(waitS -> waitS > 5);
  }

  @Test
  void aSuggestedWaitIsKept() throws IOException {
    String yaml = STRIP + "terminals: {grid: 4}\nfield: {message_loss: 0.1}\nmax_wait_s: ";
    double suggested =
        missed("max_wait_s", run(VIRTUAL, write(yaml + 0.1))).get("suggested").asDouble();
    assertThat(suggested).isGreaterThan(0.1);
    assertThat(run(VIRTUAL, write(yaml + suggested)).get("missed_limits")).isEmpty();
  }

  @Test
  void anErrorRateAboveItsTargetIsAMissedLimit() throws IOException {
    String yaml = STRIP + "terminals: {grid: 3}\nadapt: true\nfield: ";
    assertThat(run(VIRTUAL, write(yaml + "{gain_error_db: 2, fading_db: 1}")).get("missed_limits"))
        .isEmpty();
    assertThat(
            missed("adapt.target_error_rate", run(VIRTUAL, write(yaml + "{fading_db: 20}")))
                .get("explanation")
                .asText())
        .contains("allows 2.0%");
  }

  @Test
  void sitesThatWereNeverInViewAreInTrouble() throws IOException {
    Path scenario =
        Missions.write(
            folder,
            "id,lat,lon\nnear,48,5\nfar,-60,170\n",
            Missions.exampleOrbit(Missions.START),
            "slot_ms: 1000\nscheduler: paper\nfield: {message_loss: 0.01}");
    String shortfall = run(VIRTUAL, scenario).get("shortfall").asText();
    assertThat(shortfall).contains("1 of 2 terminals were served", "never in view", "(far)");
    assertThat(out.toString()).contains(shortfall);
    assertThat(folder.resolve("report.html")).content().contains(shortfall, "\"inTrouble\":1");
  }

  @Test
  void demandsThatWereNotMetAreCounted() throws IOException {
    run(VIRTUAL, write(STRIP + "terminals: {grid: 2}\nfield: {traffic: {bps: 100}, dead: [t001]}"));
    assertThat(out.toString()).containsPattern("Demands met +3 of 4");
  }

  @Test
  void aComparisonTellsOfMissedLimits() throws IOException {
    execute(
        "compare --loads 1",
        write(
            STRIP
                + "terminals: {grid: 2}\n"
                + "max_wait_s: 5\n"
                + "field: {dead: [t001], messages: {bytes: 20, every_s: 5}}"));
    String finding = "Load 1: Terminal 't001' waited longer than max_wait_s";
    assertThat(out.toString()).contains(finding);
    assertThat(folder.resolve("report.html")).content().contains(finding);
  }

  /** Returns the summary's entry for a limit, whose words must be printed and in the report too. */
  private JsonNode missed(String key, JsonNode summary) {
    assertThat(summary.get("missed_limits").findValuesAsText("key")).contains(key);
    JsonNode limit =
        summary
            .get("missed_limits")
            .get(summary.get("missed_limits").findValuesAsText("key").indexOf(key));
    assertThat(out.toString()).contains(limit.get("explanation").asText());
    assertThat(folder.resolve("report.html")).content().contains(limit.get("explanation").asText());
    return limit;
  }

  private Stream<Double> column(int index) throws IOException {
    return Files.readAllLines(folder.resolve("terminals.csv")).stream()
        .skip(1)
        .map(line -> Double.valueOf(line.split(",", -1)[index]));
  }

  private Path constellation(String roster, String more) throws IOException {
    return Missions.write(
        folder,
        roster,
        Missions.exampleConstellation("2026-03-01T08:00:00Z", 2),
        "slot_ms: 1000\nsteps: 5000\n" + more);
  }

  private Path write(String yaml) throws IOException {
    return Files.writeString(folder.resolve("s.yaml"), yaml);
  }

  private JsonNode run(String command, Path scenario) throws IOException {
    execute(command, scenario);
    return new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
  }

  private void execute(String command, Path scenario) {
    PrintWriter printed = new PrintWriter(out, true);
    String[] arguments =
        Stream.concat(
                Stream.of(command.split(" ")),
                Stream.of(scenario.toString(), "--out", folder.toString()))
            .toArray(String[]::new);
    assertThat(Main.commandLine().setOut(printed).setErr(printed).execute(arguments))
        .as(out::toString)
        .isZero();
  }
}
