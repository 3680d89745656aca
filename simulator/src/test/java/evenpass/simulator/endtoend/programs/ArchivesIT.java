package evenpass.simulator.endtoend.programs;

import static evenpass.simulator.endtoend.Archives.Part.AGENT;
import static evenpass.simulator.endtoend.Archives.Part.CONTROLLER;
import static evenpass.simulator.endtoend.Archives.Part.TOOLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.simulator.endtoend.Archives;
import evenpass.simulator.endtoend.Archives.Part;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is shipped does its job, as separate processes and with no checkout. */
@Tag("slow")
class ArchivesIT {
  private static final Pattern SENT = Pattern.compile("radio: sent .* in slot (\\d+)\n");

  @TempDir static Path folder;
  private static Archives archives;

  @BeforeAll
  static void unpack() throws Exception {
    archives = new Archives(folder);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  @Execution(ExecutionMode.CONCURRENT)
  void theModemDecodesWhatTheRadiosSendOverASecureLink(boolean mqtt, @TempDir Path site)
      throws Exception {
    Path scenario =
        Files.writeString(site.resolve("s.yaml"), "scheduler: paper\nterminals:\n  grid: 2\n");
    Path keys = site.resolve("keys");
    int port = mqtt ? Tools.freeTcpPort() : Tools.freeUdpPort();
    try (Program tool =
        archives.start(
            TOOLS, "keys", scenario, "--out", keys, "--host", "127.0.0.1", "--port", port)) {
      assertThat(tool.exit()).as(tool.errors()).isZero();
    }
    String url = (mqtt ? "ssl" : "coaps") + "://127.0.0.1:" + port;
    Path outcomes = Files.createFile(site.resolve("outcomes"));
    String modem = archives.example(CONTROLLER, "modem.py") + " | tee '" + outcomes + "'";
    try (Mosquitto broker = mqtt ? Mosquitto.secure(keys, port) : null;
        Program controller =
            archives.start(
                CONTROLLER,
                scenario,
                (mqtt ? "--broker=" : "--listen=") + url,
                "--keys=" + keys,
                "--receiver=exec:" + modem);
        Program first = agent("t000", mqtt, url, keys);
        Program second = agent("t003", mqtt, url, keys)) {
      awaitDecoded("t000", first, outcomes);
      awaitDecoded("t003", second, outcomes);
      for (Program program : List.of(first, second, controller)) {
        assertThat(program.terminate()).isZero();
        assertThat(program.errors()).doesNotContain("ERROR", "SLF4J", "\tat ", "Traceback");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void eachKnowsItsVersionAndRefusesBadInputInOneLine(Part part) throws Exception {
    try (Program version = archives.start(part, "--version");
        Program wrong = archives.start(part, "--loud");
        Program missing = archives.start(part, "@absent.options")) {
      assertThat(version.exit()).isZero();
      assertThat(version.lines())
          .containsExactly(part.command + " " + System.getProperty("evenpass.version"));
      assertThat(version.errors()).isEmpty();
      assertThat(wrong.exit()).isEqualTo(2);
      assertThat(wrong.errors()).hasLineCount(1).contains("see '" + part.command + " --help'");
      assertThat(missing.exit()).isEqualTo(2);
      assertThat(missing.errors()).hasLineCount(1).contains("'absent.options': no such file");
    }
  }

  @Test
  void anIdMayStartWithAnAtSign() throws Exception {
    String nobody = "coap://127.0.0.1:" + Tools.freeUdpPort();
    try (Program agent =
        archives.start(AGENT, "--id", "@@home", "--controller", nobody, "--radio", "exec:exit")) {
      agent.awaitLog(" @home: silent, because the radio failed");
    }
  }

  @Test
  void theDevicesCarryOnlyTheirOwnLibraries() {
    assertThat(archives.home(AGENT).resolve("lib/modules"))
        .isDirectoryNotContaining("glob:**/{evenpass-controller,evenpass-sim,orekit,netty}*");
    assertThat(archives.home(CONTROLLER).resolve("lib/modules"))
        .isDirectoryNotContaining("glob:**/{evenpass-agent,evenpass-sim,jSerialComm,netty}*");
  }

  /** Starts an agent with its settings in a file, as the service does. */
  private static Program agent(String id, boolean mqtt, String url, Path keys) throws IOException {
    String settings =
        """
        # A comment.
        --id %s
        %s %s
        --key "%s"
        --radio "exec:%s"
        """
            .formatted(
                id,
                mqtt ? "--broker" : "--controller",
                url,
                keys.resolve("terminals/" + id + ".key"),
                archives.example(AGENT, "radio.py"));
    return archives.start(AGENT, "@" + Files.writeString(keys.resolveSibling(id), settings));
  }

  private static void awaitDecoded(String id, Program agent, Path outcomes) {
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(
            () -> {
              List<String> sent =
                  SENT.matcher(agent.errors())
                      .results()
                      .map(
                          burst ->
                              "{\"slot\": %s, \"terminal\": \"%s\"".formatted(burst.group(1), id))
                      .toList();
              assertThat(sent).as(agent.errors()).hasSizeGreaterThan(3);
              assertThat(Files.readString(outcomes)).contains(sent.get(sent.size() - 1));
            });
  }
}
