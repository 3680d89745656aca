package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class HeapIT {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "500, 512, plan",
    "160, 80, check",
    "500, 768, simulate --transport virtual",
    "500, 256, controller --listen coap://127.0.0.1:0",
    "16, 512, plan --passes 25000"
  })
  void aRunThatCannotFitIsRefusedBeforeItBegins(int grid, int heapMib, String call)
      throws Exception {
    try (Program program = start(grid, "-Xmx" + heapMib + "m", call)) {
      assertThat(program.exit()).isEqualTo(2);
      assertThat(program.errors()).containsPattern("needs over \\d+ MiB.*JAVA_OPTS=-Xmx\\d+m");
    }
  }

  @Test
  void theHeapThatIsNamedIsEnough() throws Exception {
    String named;
    try (Program program = start(160, "-Xmx48m", "plan")) {
      assertThat(program.exit()).isEqualTo(2);
      named = program.errors().replaceFirst("(?s).*JAVA_OPTS=(\\S+).*", "$1");
    }

    try (Program program = start(160, named, "plan")) {
      assertThat(program.exit()).as(program.errors()).isZero();
    }
  }

  private Program start(int grid, String heap, String call) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of("env", "JAVA_OPTS=" + heap, Path.of("../evenpass").toAbsolutePath()));
    command.addAll(List.of(call.split(" ")));
    command.add(Files.writeString(folder.resolve("s.yaml"), "terminals: {grid: " + grid + "}"));
    return new Program(folder, command);
  }
}
