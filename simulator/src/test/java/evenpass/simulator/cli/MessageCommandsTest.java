package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands print and write for messages and batteries. */
@Tag("slow")
class MessageCommandsTest {
  private static final String SENSORS =
      """
      scheduler: paper
      passes: 4
      control: {rate_bps: 9600}
      terminals: {grid: 2, battery_j: 5000, draw: {sleep_w: 0.001, listen_w: 0.1, send_w: 30}}
      field: {dead: [t003], messages: {bytes: 20, every_s: 5}}
      """;

  private final StringWriter out = new StringWriter();

  @TempDir Path folder;

  @Test
  void theFilesOfASimulationAgreeWithEachOther() throws IOException {
    assertThat(run("simulate", SENSORS, "--transport", "virtual")).isZero();
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());

    List<String[]> messages = rows("messages.csv", "terminal,bytes,created_s,delivered_s");
    long delivered = messages.stream().filter(row -> !row[3].isEmpty()).count();
    assertThat(messages)
        .hasSize(16)
        .filteredOn(row -> row[0].equals("t003"))
        .allMatch(row -> row[3].isEmpty());
    assertThat(summary.at("/messages/delivered").asLong()).isEqualTo(delivered).isBetween(9L, 12L);
    assertThat(summary.at("/aloha/delivered").asLong()).isBetween(9L, 12L);

    assertThat(summary.get("crdsa").fieldNames())
        .toIterable()
        .containsExactlyElementsOf(summary.get("aloha")::fieldNames);
    assertThat(summary.at("/crdsa/delivered").asLong()).isBetween(9L, 12L);

    List<String[]> terminals =
        rows(
            "terminals.csv",
            "terminal,rate_bps,bursts,energy_j,longest_wait_s,awake_s,control_bytes,drawn_j,battery_days");
    assertThat(sum(terminals, 6)).isPositive().isEqualTo(summary.get("control_bytes").asDouble());
    assertThat(sum(terminals, 7) / (double) delivered)
        .isCloseTo(summary.at("/messages/drawn_j_per_message").asDouble(), within(1e-6));
    assertThat(Double.parseDouble(terminals.get(0)[8]) * Double.parseDouble(terminals.get(0)[7]))
        .isCloseTo(5000.0 * 20 / 86_400, within(1e-6));
    assertThat(summary.at("/aloha/drawn_j/listening").asDouble()).isZero();
    assertThat(out.toString())
        .contains("Battery life", "Control link", "16 messages", "ALOHA's best", "CRDSA's best")
        .doesNotContain("Algorithm 1");
  }

  @Test
  void aPlanSaysThatItMakesNoMessagesAndLeavesNoneOfAnEarlierRun() throws IOException {
    run("simulate", SENSORS, "--transport", "virtual");
    assertThat(run("plan", SENSORS)).isZero();
    assertThat(out.toString()).contains("It makes no messages and charges no batteries");
    assertThat(folder.resolve("messages.csv")).doesNotExist();

    Files.writeString(folder.resolve("messages.csv"), "my own");
    run("plan", SENSORS);
    assertThat(folder.resolve("messages.csv")).hasContent("my own");
  }

  @Test
  void aRunInWhichNothingIsMadeOrArrivesHasFiguresWithNoValue() throws IOException {
    for (String yaml :
        List.of(
            SENSORS.replace("every_s: 5", "every_s: 1e9"),
            SENSORS.replace("dead: [t003]", "dead: [t000, t001, t002, t003]"))) {
      assertThat(run("simulate", yaml, "--transport", "virtual")).isZero();
      assertThat(
              new ObjectMapper()
                  .readTree(folder.resolve("summary.json").toFile())
                  .at("/messages/delay_s/p50")
                  .isNull())
          .isTrue();
    }
    assertThat(out.toString()).doesNotContain("NaN", "Infinity");
  }

  @Test
  void aComparisonHasARowForEachLoadAndWayOfAccess() throws IOException {
    assertThat(run("compare", SENSORS, "--loads", "5,1")).isZero();
    assertThat(
            rows("compare.csv", "load,offered_bps,access,messages,").stream()
                .map(row -> String.join(" ", Arrays.copyOf(row, 4))))
        .containsExactly(
            "1 128 evenpass 16",
            "1 128 aloha 16",
            "1 128 crdsa 16",
            "5 640 evenpass 80",
            "5 640 aloha 80",
            "5 640 crdsa 80");
    // On the strip no pass ends, so no message is due.
    assertThat(out.toString()).containsPattern("CRDSA +unknown");
  }

  @Test
  void aComparisonGivesTheLargestFleetThatWasFlownAndHeld() throws IOException {
    String yaml =
        Files.readString(
                Missions.write(
                    folder,
                    Missions.europe(10, ""),
                    Missions.exampleOrbit(Missions.START) + ", hours: 4",
                    """
                    slot_ms: 1000
                    n_sic: 1
                    scheduler: paper
                    field: {messages: {bytes: 3000, every_s: 3600}}
                    """))
            .replace("max_power_dbm: 30", "max_power_dbm: 30, sleep: true");
    assertThat(run("compare", yaml, "--loads", "1", "--most-terminals", "180")).isZero();
    List<String[]> fleets =
        rows("capacity.csv", "terminals,held,access,messages,delivered_share,on_time_share,");
    assertThat(fleets)
        .allMatch(row -> Long.parseLong(row[3]) == 4 * Long.parseLong(row[0]))
        .allMatch(row -> Boolean.parseBoolean(row[1]) == Double.parseDouble(row[5]) >= 0.99);
    Map<String, Integer> most = new HashMap<>();
    fleets.stream()
        .filter(row -> Boolean.parseBoolean(row[1]))
        .forEach(row -> most.merge(row[2], Integer.parseInt(row[0]), Math::max));
    assertThat(most).containsOnlyKeys("evenpass", "aloha", "crdsa");
    assertThat(most.get("crdsa")).isGreaterThan(most.get("aloha"));
    most.forEach(
        (access, size) ->
            assertThat(out.toString())
                .containsPattern("(?i)" + access + " +(at least )?" + size + " "));

    assertThat(run("compare", yaml, "--loads", "1", "--most-terminals", "2")).isZero();
    assertThat(out.toString())
        .containsPattern("Evenpass +at least 2 ")
        .contains("A higher --most-terminals");
    assertThat(run("compare", yaml, "--loads", "1", "--most-terminals", "0")).isZero();
    assertThat(rows("capacity.csv", "terminals,")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          messages: {every_s: 1}                              | say how long a message is
          messages: {bytes: 65537, every_s: 1}                | from 1 to 65536
          messages: {bytes: 1}                                | say how often
          messages: {bytes: 1, every_s: 0}                    | from 0.001
          messages: {bytes: 1, every_s: 1, terminals: [t9]}   | the id of a terminal
          messages: {bytes: 1, every_s: 1}, traffic: {bps: 1} | cover the same terminal
          messages: {bytes: 1, every_s: 0.001}                | the limit is 10000000
          """)
  void badMessagesAreRefusedWithTheirCause(String field, String cause) throws IOException {
    assertThat(run("simulate", "passes: 20\nfield: {" + field + "}", "--transport", "virtual"))
        .isEqualTo(2);
    assertThat(out.toString()).contains(cause);
  }

  @Test
  void aComparisonNeedsMessagesAndUsableLoads() throws IOException {
    assertThat(run("compare", "")).isEqualTo(2);
    assertThat(run("compare", SENSORS, "--loads", "1,NaN")).isEqualTo(2);
    assertThat(run("compare", SENSORS, "--most-terminals", "-1")).isEqualTo(2);
    assertThat(run("compare", SENSORS, "--fleet-hours", "0")).isEqualTo(2);
    assertThat(out.toString())
        .contains(
            "has no field.messages",
            "but one is NaN",
            "--most-terminals must be from 0",
            "--fleet-hours must be from");
  }

  private List<String[]> rows(String file, String header) throws IOException {
    List<String> lines = Files.readAllLines(folder.resolve(file));
    assertThat(lines.get(0)).startsWith(header);
    return lines.stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  private static double sum(List<String[]> rows, int column) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row[column])).sum();
  }

  private int run(String command, String yaml, String... options) throws IOException {
    Path scenario = Files.writeString(folder.resolve("s.yaml"), yaml);
    PrintWriter printed = new PrintWriter(out, true);
    return Main.commandLine()
        .setOut(printed)
        .setErr(printed)
        .execute(
            Stream.concat(
                    Stream.of(command, scenario.toString(), "--out", folder.toString()),
                    Stream.of(options))
                .toArray(String[]::new));
  }
}
