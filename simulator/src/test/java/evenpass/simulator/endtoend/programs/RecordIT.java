package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import evenpass.simulator.endtoend.Archives;
import evenpass.simulator.endtoend.Browser;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The record and the summary of the packaged controller, with the example radio and modem. */
@Tag("slow")
class RecordIT {
  private static final Pattern SENT = Pattern.compile("radio: sent .* in slot (\\d+)\n");

  @TempDir private Path folder;

  @Test
  void afterAKillAndAStopTheReportHasWhatTheRadioSent() throws Exception {
    Archives archives = new Archives(folder);
    Path scenario =
        Files.writeString(folder.resolve("s.yaml"), "scheduler: paper\nterminals: {grid: 2}");
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    Object[] options = {
      scenario,
      "--listen",
      url,
      "--record",
      folder.resolve("record"),
      "--http",
      Tools.freeTcpPort(),
      "--receiver=exec:" + archives.example(Archives.Part.CONTROLLER, "modem.py")
    };
    List<Long> sent;
    try (Program agent =
        archives.start(
            Archives.Part.AGENT,
            "--id",
            "t000",
            "--controller",
            url,
            "--radio=exec:" + archives.example(Archives.Part.AGENT, "radio.py"))) {
      try (Program killed = archives.start(Archives.Part.CONTROLLER, options)) {
        await().atMost(Program.PATIENCE).until(() -> slots(agent).size() >= 40);
        try (InputStream coasts =
            URI.create("http://127.0.0.1:" + options[6] + "/coasts.json").toURL().openStream()) {
          assertThat(new ObjectMapper().readTree(coasts)).hasSizeGreaterThan(100);
        }
      }
      int before = slots(agent).size();
      try (Program stopped = archives.start(Archives.Part.CONTROLLER, options)) {
        await().atMost(Program.PATIENCE).until(() -> slots(agent).size() >= before + 60);
        assertThat(stopped.terminate()).isZero();
        assertThat(String.join("\n", stopped.lines()))
            .containsPattern("Grants +[1-9]")
            .contains("evenpass report");
      }
      sent = slots(agent);
    }

    try (Program report =
        archives.start(
            Archives.Part.TOOLS,
            "report",
            folder.resolve("record"),
            "--out",
            folder.resolve("out"))) {
      assertThat(report.exit()).as(report.errors()).isZero();
    }
    long first =
        new ObjectMapper()
            .readTree(folder.resolve("out/summary.json").toFile())
            .get("first_wire_slot")
            .asLong();
    List<Long> recorded =
        Files.readAllLines(folder.resolve("out/bursts.csv")).stream()
            .skip(1)
            .map(row -> first + Long.parseLong(row.substring(0, row.indexOf(','))))
            .toList();
    // A kill can fall between publishing a frame of four slots and recording it.
    assertThat(sent.stream().filter(slot -> !recorded.contains(slot))).hasSizeLessThanOrEqualTo(4);
    try (Browser browser = new Browser()) {
      browser.open(folder.resolve("out/report.html"), 1280);
      assertThat(browser.drawnCharts()).contains("rates", "activity");
      assertThat(browser.texts("main").get(0)).doesNotContain("NaN", "undefined");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  private static List<Long> slots(Program agent) throws IOException {
    return SENT.matcher(agent.errors())
        .results()
        .map(burst -> Long.parseLong(burst.group(1)))
        .toList();
  }
}
