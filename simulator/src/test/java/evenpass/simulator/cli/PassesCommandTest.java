package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.flight.Missions;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PassesCommandTest {
  private final StringWriter printed = new StringWriter();

  @TempDir Path folder;

  @Test
  void listsALaterPassByTheSetNearestToIt() throws IOException {
    Path cases = Path.of("../controller/src/test/resources/cases");
    String scenario = scenario(Files.readString(cases.resolve("two-epochs.tle")));
    assertThat(run("passes", scenario, "--passes=1", "--from=2026-04-28T00:00:00Z")).isZero();
    assertThat(printed.toString()).contains("2026-04-28T01:57:50Z  2026-04-28T02:00:52Z");
  }

  @Test
  void statesTheMostPassesThatItLists() throws IOException {
    assertThat(run("passes", scenario(""), "--passes=10001")).isEqualTo(2);
    assertThat(printed.toString()).contains("--passes must be from 1 to 10000");
  }

  @Test
  @Tag("slow")
  void anOrbitFileOfMillionsOfLinesFitsASmallHeap() throws Exception {
    Path log = folder.resolve("log.txt");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-cp",
                System.getProperty("jdk.module.path", "")
                    + File.pathSeparator
                    + System.getProperty("java.class.path"),
                Main.class.getName(),
                "passes",
                scenario("a\n".repeat(15_000_000)))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(Files.readString(log)).contains("holds no orbit");
    } finally {
      process.destroyForcibly();
    }
  }

  private String scenario(String orbit) throws IOException {
    Files.writeString(folder.resolve("o.tle"), orbit);
    return Missions.write(folder, "id,lat,lon\na,48.2,11.6", "file: o.tle, start: 2026-04-18", "")
        .toString();
  }

  private int run(String... arguments) {
    PrintWriter writer = new PrintWriter(printed, true);
    return Main.commandLine().setOut(writer).setErr(writer).execute(arguments);
  }
}
