package evenpass.simulator.endtoend.programs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the recipe of docs/messages.md as it stands there, but on a port that is free. */
@Tag("slow")
class RecipeIT {
  @Test
  void theReadingArrives(@TempDir Path checkout) throws Exception {
    Tools.require("python3");
    for (String name : List.of("evenpass", "examples")) {
      Files.createSymbolicLink(checkout.resolve(name), Path.of("..", name).toRealPath());
    }
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    String recipe =
        Files.readString(Path.of("../docs/messages.md"))
            .split("```sh\n|```", -1)[1]
            .replace("./evenpass controller", "./evenpass controller --listen " + url)
            .replace("./evenpass agent", "./evenpass agent --controller " + url);

    try (Program shell = Program.start(checkout, "bash", "-ec", recipe)) {
      try {
        assertThat(shell.exit()).as(shell.errors()).isZero();
      } finally {
        ProcessHandle.of(shell.pid())
            .ifPresent(own -> own.descendants().forEach(ProcessHandle::destroyForcibly));
      }
      String data = Base64.getEncoder().encodeToString("{\"water_c\": 11.5}\n".getBytes(UTF_8));
      assertThat(shell.lines()).anyMatch(line -> line.matches(" +Messages +1 stored"));
      assertThat(shell.lines())
          .filteredOn(line -> line.startsWith("{"))
          .singleElement()
          .asString()
          .contains("\"terminal\":\"t000\"", "\"data\":\"" + data + "\"");
      assertThat(shell.errors()).doesNotContain("ERROR", "Traceback");
    }
  }
}
