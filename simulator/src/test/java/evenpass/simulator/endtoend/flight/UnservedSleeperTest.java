package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.queue.NewMessage;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sensor that can't be served, for each cause, under a flying controller. */
@Tag("slow")
class UnservedSleeperTest {
  private static final Instant START = Missions.START;
  private static final String HEADER = "id,lat,lon,max_power_dbm,energy_j_per_day,demand_bps\n";
  private static final String GOOD_ROW = "t0,48,8,,,";

  enum Cause {
    WRONG_CLOCK(GOOD_ROW),
    BROKEN_RADIO(GOOD_ROW),
    LOST_BURSTS(GOOD_ROW),
    DEAD_MODEM(GOOD_ROW),
    NO_INBOX(GOOD_ROW),
    NOT_IN_THE_ROSTER("other,48,8,,,"),
    TOO_WEAK("t0,48,8,-40,,"),
    NO_ENERGY("t0,48,8,,1e-6,"),
    NO_DEMAND("t0,48,8,,,0");

    private final String row;

    Cause(String row) {
      this.row = row;
    }
  }

  private final VirtualFlight flight = new VirtualFlight(START);
  private final PayloadAir air = new PayloadAir(flight, 1000);
  @TempDir private Path folder;
  private List<Overpass> passes;
  private SleepingSensor sensor;

  @AfterEach
  void stop() {
    flight.stop();
  }

  /** A hundred messages make it busy, as a few days without service do. */
  @ParameterizedTest
  @CsvSource({
    "WRONG_CLOCK, 1",
    "BROKEN_RADIO, 1",
    "LOST_BURSTS, 1",
    "LOST_BURSTS, 100",
    "DEAD_MODEM, 1",
    "DEAD_MODEM, 100",
    "NO_INBOX, 100",
    "NOT_IN_THE_ROSTER, 1",
    "TOO_WEAK, 1",
    "TOO_WEAK, 100",
    "NO_ENERGY, 100",
    "NO_DEMAND, 100"
  })
  void itCallsAtMostOnceAPassAndIsServedSoonAfterTheCauseIsGone(Cause cause, int messages)
      throws IOException {
    installSensor();
    var workingModem = flight.modem;
    switch (cause) {
      case WRONG_CLOCK -> spoilClock(700);
      case BROKEN_RADIO -> sensor.isRadioBroken = true;
      case LOST_BURSTS -> air.loss = 1;
      case DEAD_MODEM -> flight.modem = (plan, report) -> {};
      default -> {}
    }
    startController(cause.row, cause != Cause.NO_INBOX);
    sensor.start();
    for (int i = 0; i < messages; i++) {
      sensor.send();
    }
    runUntil(START.plus(Duration.ofDays(1)));
    sensor.awakeMs = 0;
    sensor.statuses.clear();
    int burstsBefore = air.sentBytes.size();
    Instant from = now();
    runUntil(from.plus(Duration.ofDays(1)));

    long passCount = passesAfter(from).stream().filter(pass -> pass.end().isBefore(now())).count();
    assertThat(sensor.waiting()).isEqualTo(messages);
    assertThat(sensor.awakeMs).isLessThanOrEqualTo(21_000 * passCount);
    assertThat((long) sensor.statuses.size()).isBetween(1L, 12 * passCount);
    assertThat((long) air.sentBytes.size() - burstsBefore).isLessThanOrEqualTo(8 * passCount);

    sensor.isClockNeverSet = false;
    sensor.isRadioBroken = false;
    air.loss = 0;
    flight.modem = workingModem;
    flight.stop();
    startController(GOOD_ROW, true);
    runUntil(passesAfter(now()).get(cause == Cause.NO_ENERGY ? 2 : 0).end());
    assertThat(sensor.waiting()).isZero();
  }

  /** Its appointments are of no use to it, so it finds the satellite only by searching. */
  @Test
  void aClockThatIsFarOffDoesNotKeepASearchAtItsFirstPace() throws IOException {
    installSensor();
    spoilClock(1_800_000);
    startController(GOOD_ROW, true);
    sensor.start();
    sensor.send();
    runUntil(START.plus(Duration.ofDays(5)));
    sensor.statuses.clear();
    runUntil(START.plus(Duration.ofDays(6)));
    assertThat(sensor.statuses).hasSizeBetween(20, 150);
  }

  @Test
  void anUrgentMessageIsWorthACallAtTheNextRise() throws IOException {
    installSensor();
    startController(GOOD_ROW, false);
    sensor.start();
    sensor.send();
    runUntil(passes.get(3).end());
    flight.stop();
    startController(GOOD_ROW, true);
    sensor.send(true, NewMessage.NEVER);
    runUntil(passes.get(4).start().plusSeconds(10));
    assertThat(sensor.waiting()).isZero();
  }

  private void spoilClock(long aheadMs) {
    sensor.clockErrorMs = aheadMs;
    sensor.isClockNeverSet = true;
  }

  private void installSensor() throws IOException {
    Scenario scenario = ScenarioFile.read(write(GOOD_ROW));
    OrbitForecast forecast = (OrbitForecast) scenario.forecast();
    passes = forecast.coming(START, 40);
    SleepState installed =
        new AppointmentPlanner(scenario, forecast.views(START), START.toEpochMilli())
            .plan(0, START.toEpochMilli());
    sensor =
        new SleepingSensor(
            flight,
            air,
            "t0",
            time ->
                passes.stream().anyMatch(p -> !time.isBefore(p.start()) && time.isBefore(p.end())),
            installed);
  }

  private void startController(String row, boolean takesMessages) throws IOException {
    flight.inbox = takesMessages ? folder.resolve("inbox") : null;
    flight.start(write(row), 0, null);
  }

  private Path write(String row) throws IOException {
    return Missions.write(
        folder,
        HEADER + row + "\n",
        Missions.exampleOrbit(START),
        "slot_ms: 1000\nsteps: 100\nreceiver: {rates: nr-low-se}\n");
  }

  /** The controller skips the gaps, where it has nothing to do. */
  private void runUntil(Instant end) {
    for (Overpass pass : passesAfter(now())) {
      Instant wake = pass.start().minusSeconds(10);
      if (wake.isBefore(end)) {
        flight.time.jump(Math.max(0, Duration.between(now(), wake).toMillis()));
        flight.runUntil(pass.end().isBefore(end) ? pass.end() : end);
      }
    }
    flight.time.jump(Duration.between(now(), end).toMillis());
  }

  private List<Overpass> passesAfter(Instant time) {
    return passes.stream().filter(pass -> pass.end().isAfter(time)).toList();
  }

  private Instant now() {
    return Instant.ofEpochMilli(flight.time.wallMs());
  }
}
