package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.queue.NewMessage;
import evenpass.common.wire.SleepState;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A sleeping sensor under a flying controller, for days of simulated time. */
@Tag("slow")
class SleepTest {
  private static final Instant START = Missions.START;

  private final VirtualFlight flight = new VirtualFlight(START);
  private final PayloadAir air = new PayloadAir(flight, 1000);
  @TempDir private Path folder;
  private Path file;
  private OrbitForecast forecast;
  private Satellite satellite;
  private SleepState installed;

  @BeforeEach
  void fly() throws IOException {
    loadOrbit("EXAMPLE 1");
    Scenario scenario = ScenarioFile.read(file);
    installed =
        new AppointmentPlanner(scenario, forecast.views(START), START.toEpochMilli())
            .plan(0, START.toEpochMilli());
    flight.inbox = folder.resolve("inbox");
    flight.start(file, 0, folder.resolve("state"));
  }

  @AfterEach
  void stop() {
    flight.stop();
  }

  @Test
  void hourlyReadingsGoInTheNextPassWithAFewSecondsAwake() throws IOException {
    SleepingSensor sensor = start(installed);
    Instant next = START;
    List<Overpass> passes = forecast.coming(START, 30);
    for (Overpass pass : passes) {
      for (; next.isBefore(pass.start()); next = next.plusSeconds(3600)) {
        runUntil(next);
        sensor.send();
      }
      runUntil(pass.end());
      assertThat(sensor.waiting()).as("after %s", pass).isZero();
    }
    assertThat(next)
        .as("well beyond the first appointments")
        .isAfter(START.plus(Duration.ofDays(5)));
    assertThat(sensor.statusesOutOfView()).isEmpty();
    assertThat(sensor.statuses).hasSizeLessThanOrEqualTo(4 * passes.size());
    assertThat(sensor.awakeMs).isLessThan(4000L * passes.size());
  }

  @Test
  void withNothingToSendItOnlyRenewsItsAppointments() throws IOException {
    SleepingSensor sensor = start(installed);
    runUntil(START.plus(Duration.ofDays(6)));

    assertThat(sensor.statusesOutOfView()).isEmpty();
    assertThat(sensor.statuses).hasSizeBetween(2, 8);
    assertThat(sensor.stored.validUntilS())
        .isGreaterThan(START.plus(Duration.ofDays(7)).getEpochSecond());
  }

  @Test
  void theHostIsNeverAskedToSleepForADay() throws IOException {
    SleepingSensor sensor = start(installed);
    runUntil(START.plus(Duration.ofDays(6)));

    assertThat(sensor.hookTimes.get(0)).isBefore(START.plus(Duration.ofDays(1)));
    for (int i = 1; i < sensor.hookTimes.size(); i++) {
      assertThat(Duration.between(sensor.hookTimes.get(i - 1), sensor.hookTimes.get(i)))
          .isLessThan(Duration.ofDays(1));
    }
    assertThat(sensor.hookTimes.get(sensor.hookTimes.size() - 1)).isAfter(now());
  }

  @Test
  void anUrgentMessageGoesAsSoonAsTheSatelliteRises() throws IOException {
    SleepingSensor sensor = start(installed);
    sensor.send();
    flight.time.advance(1000);
    sensor.send(true, NewMessage.NEVER);
    runUntil(nextPass().start().plusSeconds(5));

    assertThat(sensor.waiting()).isZero();
    // The host is told of the ordinary call, and then of the earlier one.
    assertThat(sensor.hookTimes.subList(0, 2)).isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void theHostIsToldToSleepAgainAfterEachMessage() throws IOException {
    SleepingSensor sensor = start(installed);
    for (int i = 0; i < 3; i++) {
      sensor.send();
      flight.time.advance(1000);
    }
    assertThat(sensor.hookTimes)
        .hasSize(4)
        .endsWith(sensor.hookTimes.get(1), sensor.hookTimes.get(1));
  }

  @Test
  void aSlowClockIsGivenTimeToBeSetAfterASearchHasFoundTheSatellite() throws IOException {
    SleepingSensor sensor = start(SleepState.NONE);
    flight.stopAgent("t0");
    runUntil(nextLongPass().start().plusSeconds(10));
    sensor.clockErrorMs = -1_800_000;
    sensor.start();
    sensor.send();
    flight.time.advance(10_000);
    sensor.clockErrorMs = 0;
    flight.time.advance(9000);
    assertThat(sensor.waiting()).isZero();
  }

  @Test
  void aMessageThatWouldExpireBeforeTheOrdinaryCallGoesAtOnce() throws IOException {
    SleepingSensor sensor = start(installed);
    sensor.send(false, nextPass().start().plusSeconds(10).toEpochMilli());
    runUntil(nextPass().end());
    assertThat(flight.figure("messages")).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void restartsAtBothEndsCostNoPass(boolean keepsState) throws IOException {
    SleepingSensor sensor = start(installed);
    sensor.send();
    runUntil(nextPass().start().minusSeconds(60));
    flight.stop();
    flight.start(file, 0, keepsState ? folder.resolve("state") : null);
    flight.stopAgent("t0");
    sensor.start();
    runUntil(nextPass().end());

    assertThat(sensor.waiting()).isZero();
    assertThat(sensor.statusesOutOfView()).isEmpty();
  }

  @Test
  void withNoAppointmentsItFindsTheFirstPassOfOverFourMinutes() throws IOException {
    SleepingSensor sensor = start(SleepState.NONE);
    sensor.send();
    runUntil(nextLongPass().end());
    assertThat(sensor.waiting()).isZero();

    sensor.statuses.clear();
    sensor.send();
    runUntil(now().plus(Duration.ofDays(1)));
    assertThat(sensor.statusesOutOfView()).isEmpty();
  }

  @Test
  void aSearchTakesTheStatedNumberOfCalls() throws IOException {
    flight.stop();
    SleepingSensor sensor = start(SleepState.NONE);
    List<Integer> calls = new ArrayList<>();
    for (int day = 0; day < 20; day++) {
      sensor.statuses.clear();
      flight.stopAgent("t0"); // As on a host that is switched off in between.
      sensor.start();
      runUntil(now().plus(Duration.ofDays(1)));
      calls.add(sensor.statuses.size());
    }
    assertThat(calls.get(0)).isBetween(400, 440);
    assertThat(calls.get(1)).isBetween(270, 300);
    assertThat(calls.get(19)).isBetween(26, 30);
    assertThat(sensor.awakeMs / calls.stream().mapToInt(count -> count).sum())
        .isBetween(1990L, 2000L);
    flight.start(file, 0, null);
  }

  @Test
  void afterAChangeOfOrbitItSearchesAndIsFoundAgain() throws IOException {
    SleepingSensor sensor = start(installed);
    flight.stop();
    loadOrbit("EXAMPLE 2");
    flight.start(file, 0, null);
    sensor.send();
    runUntil(now().plus(Duration.ofDays(1)));
    assertThat(sensor.waiting()).isZero();

    sensor.statuses.clear();
    sensor.send();
    runUntil(nextLongPass().end());
    assertThat(sensor.waiting()).isZero();
    assertThat(sensor.statusesOutOfView()).isEmpty();
  }

  @Test
  void aControllerThatIsDownForAPassCostsAFewCallsAndNoSearch() throws IOException {
    SleepingSensor sensor = start(installed);
    sensor.send();
    flight.stop();
    runUntil(nextPass().end().plusSeconds(1));
    assertThat(sensor.statuses).hasSizeBetween(4, 16);

    flight.start(file, 0, null);
    runUntil(nextPass().end());
    assertThat(sensor.waiting()).isZero();
    assertThat(sensor.statusesOutOfView()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {-60, -1, 1, 60})
  void aClockThatDriftedWhileAsleepCostsNoPass(int aheadS) throws IOException {
    SleepingSensor sensor = start(installed);
    runUntil(nextLongPass().start().minusSeconds(600));
    sensor.clockErrorMs = 1000L * aheadS;
    sensor.send();
    runUntil(nextPass().end());
    assertThat(sensor.waiting()).isZero();
  }

  @Test
  void aHostThatWasSuspendedKeepsItsAppointment() throws IOException {
    SleepingSensor sensor = start(installed);
    sensor.send();
    flight.time.advance(1000);
    sensor.suspendUntil(nextPass().start().minusSeconds(10));
    runUntil(nextPass().end());

    assertThat(sensor.waiting()).isZero();
    assertThat(sensor.statuses).hasSizeLessThanOrEqualTo(4);
  }

  @Test
  void aControllerThatTakesNoMessagesKeepsNobodyAwake() throws IOException {
    flight.stop();
    flight.inbox = null;
    flight.start(file, 0, null);
    SleepingSensor sensor = start(installed);
    sensor.send();
    runUntil(nextPass().end());

    assertThat(sensor.waiting()).isOne();
    assertThat(sensor.awakeMs).isBetween(0L, 5000L);
  }

  private void loadOrbit(String name) throws IOException {
    file =
        Missions.write(
            folder,
            "id,lat,lon\nt0,48,8\n",
            Missions.exampleOrbit(START).replace("EXAMPLE 1", name),
            "slot_ms: 1000\nsteps: 100\n");
    forecast = (OrbitForecast) ScenarioFile.read(file).forecast();
    satellite = forecast.coming(START, 1).get(0).satellite();
  }

  private SleepingSensor start(SleepState state) throws IOException {
    SleepingSensor sensor =
        new SleepingSensor(
            flight,
            air,
            "t0",
            time -> forecast.sites().inView(satellite.at(time).orElseThrow(), 0),
            state);
    sensor.start();
    return sensor;
  }

  /**
   * The controller skips the gaps, where it has nothing to do. The sensor's timers all run on time.
   */
  private void runUntil(Instant end) {
    while (now().isBefore(end)) {
      Overpass pass = nextPass();
      Instant jumpEnd = Collections.min(List.of(end, pass.start().minusSeconds(10)));
      flight.time.jump(Math.max(0, Duration.between(now(), jumpEnd).toMillis()));
      flight.runUntil(Collections.min(List.of(end, pass.end().plusSeconds(5))));
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(flight.time.wallMs());
  }

  private Overpass nextPass() {
    return forecast.coming(now(), 1).get(0);
  }

  private Overpass nextLongPass() {
    return forecast.coming(now(), 10).stream()
        .filter(pass -> pass.duration().toSeconds() > 250)
        .findFirst()
        .orElseThrow();
  }
}
