package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.controller.Controller;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.simulator.endtoend.Browser;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.StaleElementReferenceException;

/** What Chromium and a scraper see of a real controller that is failing. */
@Tag("slow")
class PageHealthIT {
  private final Browser browser = new Browser();
  @TempDir private Path folder;

  @AfterEach
  void stop() {
    browser.close();
  }

  @Test
  void aDeadModemAndThenAControllerThatHangs() throws Exception {
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    int page = Tools.freeTcpPort();
    int metrics = Tools.freeTcpPort();
    try (Program controller =
            Program.evenpass(
                folder,
                "controller",
                scenario(),
                "--scheduler",
                "paper",
                "--listen",
                url,
                "--receiver",
                "exec:exit",
                "--http",
                page,
                "--metrics",
                metrics);
        Agent agent = Agent.builder("farm", new SecureFleet.Counter()).controller(url).start()) {
      controller.awaitLog("serving");
      browser.open("http://127.0.0.1:" + page);
      awaitText(Program.PATIENCE, "#problems", "The modem has failed");
      awaitText(Program.PATIENCE, "#problems", "reported nothing of the last bursts of 'farm'");
      assertThat(browser.texts("#terminals td")).contains("failing", "0 bit/s", "unlimited");
      assertThat(scrape(metrics)).containsPattern("evenpass_problems\\{beam=\"0\"} [2-9]");

      signal("-STOP", controller);
      awaitText(Duration.ofSeconds(15), "#health", "No answer"); // A request is given up at 20 s.
      signal("-CONT", controller);
      awaitText(Program.PATIENCE, "#health", "problems");
      assertThat(browser.texts("#down")).containsExactly("");
    }
  }

  @Test
  void aSchedulerThatFailsAndAStateThatCantBeSaved() throws Exception {
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    try (Controller controller =
            Controller.builder()
                .scenario(scenario())
                .scheduler(new BrokenScheduler())
                .state(folder.resolve("state"))
                .stateIntervalS(1)
                .listen(url)
                .http("0")
                .start();
        Agent agent = Agent.builder("farm", new SecureFleet.Counter()).controller(url).start()) {
      Files.move(folder.resolve("state"), folder.resolve("gone"));
      browser.open(controller.pageUrl().orElseThrow());
      awaitText(Program.PATIENCE, "#problems", "plans were lost to a fault");
      awaitText(Program.PATIENCE, "#problems", "The state can't be saved.");
    }
  }

  private Path scenario() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "id,lat,lon\nfarm,0,0\n");
    return Files.writeString(folder.resolve("s.yaml"), "slot_ms: 250\nterminals: {file: t.csv}");
  }

  private void signal(String name, Program program) throws Exception {
    try (Program kill = Program.start(folder, "sh", "-c", "kill " + name + " " + program.pid())) {
      assertThat(kill.exit()).isZero();
    }
  }

  private static String scrape(int port) throws IOException {
    URI metrics = URI.create("http://127.0.0.1:" + port + "/metrics");
    try (InputStream in = metrics.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private void awaitText(Duration patience, String selector, String text) {
    await()
        .atMost(patience)
        .ignoreException(StaleElementReferenceException.class)
        .untilAsserted(() -> assertThat(browser.find(selector).getText()).contains(text));
  }

  private static final class BrokenScheduler implements Scheduler {
    @Override
    public String id() {
      return "broken";
    }

    @Override
    public List<List<Pick>> schedule(Outlook outlook) {
      throw new IllegalStateException("a bug");
    }
  }
}
