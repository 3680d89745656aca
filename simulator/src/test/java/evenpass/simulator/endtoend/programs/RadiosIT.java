package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The agent as a program, with the example radio behind a pipe or a pseudo-terminal. */
@Tag("slow")
class RadiosIT {
  private static final Path EXAMPLE = Path.of("../examples/radio.py").toAbsolutePath();

  @AutoClose private static Controller controller;

  @TempDir Path site;

  @BeforeAll
  static void start() throws IOException {
    controller = Controller.builder().scheduler("round-robin").listen("coap://127.0.0.1:0").start();
  }

  @ParameterizedTest
  @CsvSource({"t001, true", "t002, false"})
  void aWeakRadioSendsAtTheLimitThatItStates(String id, boolean whenItOpens) throws Exception {
    String script = Files.readString(EXAMPLE).replace("MAX_POWER_DBM = 80", "MAX_POWER_DBM = 14");
    Files.writeString(
        site.resolve("radio.py"),
        whenItOpens ? script : script.replace("), max_power_dbm=MAX_POWER_DBM", ")"));
    try (Program agent = agent("", id, "exec:" + Tools.require("python3") + " radio.py")) {
      agent.awaitLog("at 14.0 dBm");
      assertThat(agent.errors().contains("refused a power")).isNotEqualTo(whenItOpens);
    }
  }

  @Test
  void theSerialLibraryIsLoadedFromAPrivateFolderAndLeavesNothing() throws Exception {
    Path shared = Files.createDirectory(site.resolve("tmp"));
    Path home = Files.createDirectory(site.resolve("home"));
    Files.copy(EXAMPLE, site.resolve("radio.py"));
    String radio = "EXEC:" + Tools.require("python3") + " radio.py";
    try (Program cable =
            Program.start(site, Tools.require("socat"), "PTY,link=tty,raw,echo=0", radio);
        Program agent = agent("-Djava.io.tmpdir=tmp -Duser.home=home", "t003", "serial:tty")) {
      cable.awaitLog("radio: sent");
      assertThat(Files.readAllLines(Path.of("/proc/" + agent.pid() + "/maps")))
          .filteredOn(line -> line.contains("libjSerialComm"))
          .isNotEmpty()
          .allMatch(line -> line.contains("evenpass-serial"));
      assertThat(shared).isEmptyDirectory();
      assertThat(home).isEmptyDirectory();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "t004, -Djava.io.tmpdir=absent -Duser.home=absent",
    "t005, -Djava.io.tmpdir=. -Duser.home=. -Dos.arch_full=unknown"
  })
  void saysWhatToDoWhenTheSerialLibraryCantLoad(String id, String options) throws Exception {
    try (Program agent = agent(options, id, "serial:" + Files.createFile(site.resolve("tty")))) {
      await()
          .atMost(Program.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(agent.errors())
                      .contains("can't load jSerialComm's native library", "-Djava.io.tmpdir=DIR"));
    }
  }

  private Program agent(String javaOptions, String id, String radio) throws IOException {
    return Program.start(
        site,
        "env",
        "JAVA_OPTS=" + javaOptions,
        Path.of("../evenpass").toAbsolutePath(),
        "agent",
        "--id",
        id,
        "--controller",
        controller.url(),
        "--radio",
        radio);
  }
}
