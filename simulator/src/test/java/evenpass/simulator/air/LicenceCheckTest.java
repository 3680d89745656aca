package evenpass.simulator.air;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.time.RunClock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A terminal with a gain of 3 dBi that may send for 3.6 s an hour, at an EIRP of 33 dBm. */
class LicenceCheckTest {
  @TempDir Path folder;
  private SimulatedReceiver receiver;
  private LicenceCheck check;

  @BeforeEach
  void setUp() throws IOException {
    Scenario scenario =
        Tools.scenario(folder, "terminals: {grid: 1, duty_cycle: 0.001, max_eirp_dbm: 33}");
    RunClock clock = new RunClock(() -> Instant.EPOCH, 50);
    clock.begin(0);
    receiver = new SimulatedReceiver(TestRuns.setup(scenario), 0);
    check = new LicenceCheck(scenario.terminals(), clock, receiver);
  }

  @Test
  void countsTheGainTowardsTheEirp() {
    send(0, 50, 30);
    assertThat(receiver.violations()).isZero();
    send(50, 50, 30.001);
    assertThat(receiver.examples()).singleElement().asString().contains("max_eirp_dbm");
  }

  @Test
  void countsEveryHourAndNotOnlyWholeOnes() {
    send(3_000_000, 3600, 30);
    send(6_600_000, 1000, 30);
    assertThat(receiver.violations()).isZero();
    send(6_601_000, 2601, 30);
    assertThat(receiver.examples()).singleElement().asString().contains("duty_cycle");
  }

  @Test
  void aBurstThatIsWithdrawnDoesNotCount() {
    send(1000, 3600, 30);
    check.take(new RadioEvent.Disarmed(0, 0));
    send(5000, 3600, 30);
    assertThat(receiver.violations()).isZero();
  }

  private void send(long startMs, long lengthMs, double dbm) {
    check.take(
        new RadioEvent.Sent(new Transmission(0, dbm, 1, 0), 1000 * startMs, 1000 * lengthMs));
  }
}
