package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.wire.SleepState;
import evenpass.controller.page.Explanation;
import evenpass.controller.page.TerminalState;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the operator's page says of a sleeping sensor, between the passes. */
@Tag("slow")
class SleeperReasonsTest {
  private static final String ID = "t0";

  private final VirtualFlight flight = new VirtualFlight(Missions.START);
  private final PayloadAir air = new PayloadAir(flight, 1000);
  private List<Overpass> passes;
  private final SleepingSensor sensor =
      new SleepingSensor(
          flight,
          air,
          ID,
          time ->
              passes.stream()
                  .anyMatch(pass -> !time.isBefore(pass.start()) && time.isBefore(pass.end())),
          SleepState.NONE);
  @TempDir private Path folder;

  @BeforeEach
  void takeMessages() {
    flight.inbox = folder.resolve("inbox");
  }

  @AfterEach
  void stop() {
    flight.stop();
  }

  @Test
  void aFailedRadioShowsUntilACallInWhichItWorks() throws IOException {
    sensor.isRadioBroken = true;
    fly("", "", "");
    expectAfterPass(0, TerminalState.RADIO, "in its last call, because its radio failed.");
    assertThat(flight.figure("terminals_radio")).isOne();

    sensor.isRadioBroken = false;
    expectAfterPass(1, TerminalState.ASLEEP, "It is asleep until ");
    assertThat(flight.figure("terminals_radio")).isZero();
    assertThat(sensor.waiting()).isZero();
  }

  @Test
  void aClockThatIsOff() throws IOException {
    sensor.clockErrorMs = 700;
    sensor.isClockNeverSet = true;
    fly("", "", "");
    expectAfterPass(0, TerminalState.CLOCK, "because its clock was off.");
    assertThat(flight.figure("terminals_clock")).isOne();
  }

  @Test
  void aRightClockBehindALopsidedDelayIsNotCalledWrong() throws IOException {
    sensor.uplinkDelayMs = 150;
    fly("", "", "");
    expectAfterPass(0, TerminalState.CONNECTING, "undecided whether its clock is right.");
    assertThat(flight.figure("terminals_clock")).isZero();
  }

  @Test
  void aSignalBelowTheLowestRate() throws IOException {
    fly("max_power_dbm", "-40", "receiver: {rates: nr-low-se}");
    expectAfterPass(0, TerminalState.WEAK, "because its signal is too weak for the lowest rate.");
  }

  @Test
  void anEnergyLimitBelowOneBurst() throws IOException {
    fly("energy_j_per_day", "1e-6", "receiver: {rates: nr-low-se}");
    expectAfterPass(0, TerminalState.EXHAUSTED, "leaves too little for a burst.");
  }

  @Test
  void aControllerWithNoInbox() throws IOException {
    flight.inbox = null;
    fly("", "", "");
    expectAfterPass(0, TerminalState.BLOCKED, "because the controller has no --inbox");
  }

  @Test
  void burstsThatAreNotDecoded() throws IOException {
    air.loss = 1;
    fly("", "", "");
    expectAfterPass(0, TerminalState.FAILING, "bursts were not decoded.");
  }

  @Test
  void itsEnergyComesBackAfterADayWithoutAPassToShowIt() throws IOException {
    fly("energy_j_per_day", "5", "");
    expectAfterPass(0, TerminalState.ASLEEP, "It is asleep until ");
    assertThat(energyLeftJ()).isLessThan(5);

    flight.runUntil(passes.get(0).end().plus(Duration.ofDays(1)));
    assertThat(energyLeftJ()).isEqualTo(5);
  }

  /** Starts the controller and the sensor, which has one message. */
  private void fly(String column, String value, String more) throws IOException {
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START, 15, 0));
    Path file =
        Missions.write(
            folder,
            "id,lat,lon,%s\nt0,0,0,%s\n".formatted(column, value),
            "file: orbit.csv, start: " + Missions.START,
            "steps: 200\nslot_ms: 1000\n" + more);
    passes = ((OrbitForecast) ScenarioFile.read(file).forecast()).coming(Missions.START, 20);
    flight.start(file, 0, null);
    sensor.start();
    sensor.send();
  }

  private void expectAfterPass(int pass, TerminalState state, String words) {
    flight.runUntil(passes.get(pass).end().plus(Duration.ofMinutes(20)));
    Explanation explanation = flight.explain(ID);
    assertThat(explanation.why()).contains(words);
    assertThat(explanation.state()).isEqualTo(state);
  }

  private double energyLeftJ() {
    return flight.snapshot().terminals().get(0).energyLeftJ();
  }
}
