package evenpass.simulator.endtoend.programs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.Agent;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.controller.Controller;
import evenpass.simulator.endtoend.Browser;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.StaleElementReferenceException;

/** The operator's page of a real controller with real agents, in Chromium. */
@Tag("slow")
class PageIT {
  private static final String SCRIPT = "</script>";
  private static final String IMAGE = "<img src=x onerror=alert(1)>";

  private final List<Agent> agents = new ArrayList<>();
  private final AtomicBoolean isBroken = new AtomicBoolean();
  private final Browser browser = new Browser();
  @TempDir private Path folder;

  @AfterEach
  void stop() {
    browser.close();
    agents.forEach(Agent::close);
  }

  @Test
  void showsARadioFailAndRecoverWithinSeconds() throws Exception {
    String url = "coap://127.0.0.1:" + Tools.freeUdpPort();
    try (Controller controller =
        Controller.builder().scenario(overhead()).listen(url).http("0").start()) {
      agents.add(Agent.builder(SCRIPT, new BreakableRadio()).controller(url).start());
      agents.add(Agent.builder(IMAGE, new SecureFleet.Counter()).controller(url).start());
      browser.open(controller.pageUrl().orElseThrow());
      awaitTexts(
          Program.PATIENCE, "#terminals .state", "served", "served", "absent", "out of view");
      assertThat(browser.texts("#terminals .id"))
          .containsExactly(SCRIPT, IMAGE, "silent", "far away");
      assertThat(browser.drawnCharts()).containsExactly("map-section");
      awaitProblem("No status has come from 'silent', although one is due.");

      isBroken.set(true);
      awaitTexts(
          Duration.ofSeconds(10),
          "#terminals .state",
          "radio failed",
          "served",
          "absent",
          "out of view");
      assertThat(browser.texts("#terminals .why").get(0)).contains("its radio failed");
      awaitProblem("The radio of '" + SCRIPT + "' has failed.");
      isBroken.set(false);
      awaitTexts(
          Duration.ofSeconds(15), "#terminals .state", "served", "served", "absent", "out of view");

      browser.find("#search").sendKeys("SCRIPT>");
      awaitTexts(Program.PATIENCE, "#terminals .id", SCRIPT);
      browser.setWidth(360);
      assertThat(browser.scrollsSideways()).isFalse();
      assertThat(browser.complaints()).isEmpty();
    }
    await()
        .atMost(Program.PATIENCE)
        .untilAsserted(() -> assertThat(browser.texts("#down").get(0)).contains("does not answer"));
  }

  @Test
  void simulateShowsEachSatelliteOfAConstellationAndPagesThroughItsFleet() throws Exception {
    Path scenario =
        Missions.write(
            folder,
            Missions.europe(60, ""),
            Missions.exampleConstellation("2026-03-01T06:00:00Z", 1),
            "slot_ms: 1000");
    int port = Tools.freeTcpPort();
    try (Program simulate = Program.evenpass(folder, "simulate", scenario, "--http", port)) {
      simulate.awaitLog("the operator's page is at http://127.0.0.1:" + port);
      browser.open("http://127.0.0.1:" + port);
      awaitTexts(Program.PATIENCE, "#shown", "1 to 50 of 60");
      browser.find("#next").click();
      awaitTexts(Program.PATIENCE, "#shown", "51 to 60 of 60");

      List<String> satellites = browser.texts("#satellite option");
      assertThat(satellites).hasSize(6);
      browser.find("#satellite option:last-child").click();
      awaitTexts(Program.PATIENCE, "h1", satellites.get(5));
      assertThat(browser.complaints()).isEmpty();
    }
    awaitTexts(Program.PATIENCE, "#health .value", "No answer");

    Path other =
        Missions.write(
            folder, Missions.europe(2, ""), Missions.exampleOrbit(Missions.START), "slot_ms: 1000");
    try (Controller controller =
        Controller.builder()
            .scenario(other)
            .replay()
            .listen("coap://127.0.0.1:0")
            .http("" + port)
            .start()) {
      awaitTexts(Program.PATIENCE, "#shown", "1 to 2 of 2");
      assertThat(browser.find("#satellite").isDisplayed()).isFalse();
      awaitTexts(Program.PATIENCE, "#health .value", "Good");
    }
  }

  @Test
  void goesBackToTheLastPageWhenTheFleetShrinks() throws Exception {
    Path scenario =
        Missions.write(
            folder,
            Missions.europe(60, ""),
            Missions.exampleOrbit(Missions.START),
            "slot_ms: 1000");
    try (Controller controller =
        Controller.builder()
            .scenario(scenario)
            .listen("coap://127.0.0.1:" + Tools.freeUdpPort())
            .http("0")
            .start()) {
      browser.open(controller.pageUrl().orElseThrow());
      awaitTexts(Program.PATIENCE, "#shown", "1 to 50 of 60");
      browser.find("#next").click();
      awaitTexts(Program.PATIENCE, "#shown", "51 to 60 of 60");

      Files.writeString(folder.resolve("roster.csv"), Missions.europe(20, ""));
      awaitTexts(Program.PATIENCE, "#shown", "1 to 20 of 20");
    }
  }

  /** Writes a scenario whose satellite is above its first three terminals right now. */
  private Path overhead() throws IOException {
    Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    Missions.writeOrbit(folder, Missions.satellite(1, now.plusSeconds(30), 15, 50));
    return Missions.write(
        folder,
        "id,lat,lon\n%s,0,0\n%s,1,1\nsilent,2,0\nfar away,40,70\n".formatted(SCRIPT, IMAGE),
        "file: orbit.csv, start: " + now,
        "slot_ms: 250\nscheduler: paper");
  }

  private void awaitProblem(String sentence) {
    await()
        .atMost(Program.PATIENCE)
        .until(() -> browser.find("#problems").getText().contains(sentence));
  }

  private void awaitTexts(Duration patience, String selector, String... texts) {
    await()
        .atMost(patience)
        .ignoreException(StaleElementReferenceException.class)
        .untilAsserted(() -> assertThat(browser.texts(selector)).containsExactly(texts));
  }

  private final class BreakableRadio implements Radio {
    @Override
    public String id() {
      return "breakable";
    }

    @Override
    public void open() throws IOException {
      check();
    }

    @Override
    public void arm(Burst burst) throws IOException {
      check();
    }

    @Override
    public void disarm() {}

    private void check() throws IOException {
      if (isBroken.get()) {
        throw new IOException("the amplifier is too hot");
      }
    }
  }
}
