package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A run with {@code --no-baselines} is the same run, with nothing that it is compared with. */
class NoBaselinesTest {
  private static final List<String> BASELINE_KEYS =
      List.of(
          "upper_bound_bps",
          "paper_min_rate_bps",
          "paper_wanting_min_rate_bps",
          "paper_p5_rate_bps");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          plan                         | {}                                              | Least rate
          simulate --transport virtual | {traffic: {bps: 8, terminals: [t000]}}          | Least fair rate
          simulate --transport virtual | {messages: {bytes: 20, every_s: 1}}             | Median delay
          """)
  void leavesOutTheBaselinesAndNothingElse(String command, String field, String figure)
      throws IOException {
    Path scenario =
        Files.writeString(
            folder.resolve("s.yaml"),
            "{scheduler: paper, terminals: {grid: 2}, field: " + field + "}");
    Path with = folder.resolve("with");
    Path without = folder.resolve("without");
    run(command, scenario, with);
    String printed = run(command + " --no-baselines", scenario, without);

    ObjectNode expected = summary(with);
    BASELINE_KEYS.forEach(
        key -> assertThat(expected.replace(key, null).isNumber()).as(key).isTrue());
    if (expected.has("messages")) {
      expected.putNull("aloha").putNull("crdsa");
    }
    assertThat(summary(without)).isEqualTo(expected);
    assertThat(without.resolve("bursts.csv")).hasSameBinaryContentAs(with.resolve("bursts.csv"));

    String reportData =
        Files.readAllLines(without.resolve("report.html")).stream()
            .filter(line -> line.startsWith("<script id=\"data\""))
            .findAny()
            .orElseThrow();
    for (String shown : List.of(printed, reportData)) {
      assertThat(shown)
          .containsIgnoringCase(figure)
          .doesNotContain("Algorithm 1", "pper bound", "ALOHA", "CRDSA", "NaN");
    }
  }

  private static ObjectNode summary(Path out) throws IOException {
    return (ObjectNode) new ObjectMapper().readTree(out.resolve("summary.json").toFile());
  }

  private static String run(String command, Path scenario, Path out) {
    StringWriter printed = new StringWriter();
    String[] call =
        Stream.concat(
                Stream.of(command.split(" ", -1)),
                Stream.of(scenario.toString(), "--out", out.toString()))
            .toArray(String[]::new);
    assertThat(Main.commandLine().setOut(new PrintWriter(printed)).execute(call)).isZero();
    return printed.toString();
  }
}
