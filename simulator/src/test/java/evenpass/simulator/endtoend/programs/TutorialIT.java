package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the commands of docs/tutorial.md as they stand there, but with its page on a port that is
 * free.
 */
@Tag("slow")
class TutorialIT {
  @Test
  void itEndsWithAReportAndADeliveredReading(@TempDir Path checkout) throws Exception {
    Tools.require("python3");
    for (String name : List.of("evenpass", "examples")) {
      Files.createSymbolicLink(checkout.resolve(name), Path.of("..", name).toRealPath());
    }

    String commands =
        Pattern.compile("(?s)```sh\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/tutorial.md")))
            .results()
            .map(block -> block.group(1))
            .collect(Collectors.joining())
            .replace("--http 8080", "--http " + Tools.freeTcpPort());

    try (Program shell = Program.start(checkout, "bash", "-ec", commands)) {
      try {
        shell.awaitOutput("report.html");
        shell.awaitLog("serving");
        assertThat(shell.exit()).as(shell.errors()).isZero();
      } finally {
        ProcessHandle.of(shell.pid())
            .ifPresent(own -> own.descendants().forEach(ProcessHandle::destroyForcibly));
      }
      String data = Base64.getEncoder().encodeToString("{\"level_m\": 1.42}\n".getBytes(UTF_8));
      assertThat(String.join("\n", shell.lines()))
          .contains("can be flown", "\"terminal\":\"weir\"", "\"data\":\"" + data + "\"");
      assertThat(shell.errors()).doesNotContain("ERROR", "Traceback");
      assertThat(checkout.resolve("results/report.html")).isNotEmptyFile();
      assertThat(checkout.resolve("bench/results/bursts.csv"))
          .content()
          .containsPattern(",weir,.*,open");
    }
  }
}
