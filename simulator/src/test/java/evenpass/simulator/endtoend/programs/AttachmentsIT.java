package evenpass.simulator.endtoend.programs;

import static evenpass.simulator.endtoend.Archives.Part.AGENT;
import static evenpass.simulator.endtoend.Archives.Part.TOOLS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Archives;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The packaged programs with what their users attach: a serial radio, and plug-ins. */
@Tag("slow")
class AttachmentsIT {
  @TempDir static Path folder;
  private static Controller controller;

  @BeforeAll
  static void start() throws IOException {
    controller = Controller.builder().scheduler("round-robin").listen("coap://127.0.0.1:0").start();
  }

  @AfterAll
  static void stop() {
    controller.close();
  }

  @Test
  @Execution(ExecutionMode.CONCURRENT)
  void aSerialRadioIsFoundAgainAfterBeingUnpluggedAndIsDisarmedAtTheEnd(@TempDir Path site)
      throws Exception {
    Archives archives = new Archives(site);
    Path socat = Tools.require("socat");
    Path heard = site.resolve("heard");
    Files.writeString(site.resolve("radio"), "tee heard | " + archives.example(AGENT, "radio.py"));
    Object[] cable = {socat, "PTY,link=tty,raw,echo=0", "EXEC:sh radio"};
    try (Program agent = agent(archives, "t001", "serial:" + site.resolve("tty") + ":57600")) {
      try (Program radio = Program.start(site, cable)) {
        radio.awaitLog("radio: sent");
        radio.terminate();
      }
      agent.awaitLog("silent, because the radio failed");
      try (Program radio = Program.start(site, cable)) {
        radio.awaitLog("radio: sent");
        assertThat(agent.terminate()).isZero();
        await()
            .untilAsserted(
                () -> assertThat(Files.readAllLines(heard)).last().asString().contains("disarm"));
      }
    }
  }

  @Test
  void aPluggedInRadioIsArmed(@TempDir Path site) throws Exception {
    Archives archives = new Archives(site);
    plugIn(
        archives,
        "evenpass.agent",
        "evenpass.agent.radio.Radio",
        """
        public void arm(evenpass.agent.radio.Burst burst) { System.err.println("armed"); }
        public void disarm() {}
        """);
    try (Program agent = agent(archives, "t002", "mine")) {
      agent.awaitLog("armed");
    }
  }

  @Test
  void aPluggedInSchedulerMakesThePlan(@TempDir Path site) throws Exception {
    Archives archives = new Archives(site);
    plugIn(
        archives,
        "evenpass.controller",
        "evenpass.controller.schedule.Scheduler",
        """
        public List<List<Pick>> schedule(Outlook outlook) {
          return Collections.nCopies(outlook.slots(), List.of(Pick.atFullPower(3)));
        }
        """);
    Files.writeString(site.resolve("s.yaml"), "terminals:\n  grid: 2\n");
    try (Program plan = archives.start(TOOLS, "plan", "s.yaml", "--scheduler", "mine")) {
      assertThat(plan.exit()).as(plan.errors()).isZero();
    }
    assertThat(Files.readAllLines(site.resolve("results/bursts.csv")).stream().skip(1))
        .hasSize(100)
        .allMatch(row -> row.contains(",t003,"));
    assertThat(site.resolve("results/report.html")).isNotEmptyFile();
  }

  private static Program agent(Archives archives, String id, String radio) throws IOException {
    return archives.start(AGENT, "--id", id, "--controller", controller.url(), "--radio", radio);
  }

  /** Compiles a module that provides the service under the id {@code mine}. */
  private static void plugIn(Archives archives, String module, String service, String methods)
      throws IOException {
    Path sources = Files.createTempDirectory(folder, "plugin");
    Path descriptor =
        Files.writeString(
            sources.resolve("module-info.java"),
            "module mine { requires %s; provides %s with mine.Mine; }".formatted(module, service));
    Path provider =
        Files.writeString(
            sources.resolve("Mine.java"),
            """
            package mine;
            import java.util.*;
            import %s.*;
            public class Mine implements %s {
              public String id() { return "mine"; }
              %s
            }
            """
                .formatted(service.substring(0, service.lastIndexOf('.')), service, methods));
    int status =
        ToolProvider.findFirst("javac")
            .orElseThrow()
            .run(
                System.out,
                System.err,
                "--module-path",
                archives.home(TOOLS).resolve("lib/modules").toString(),
                "-d",
                archives.plugins().resolve("mine").toString(),
                descriptor.toString(),
                provider.toString());
    assertThat(status).isZero();
  }
}
