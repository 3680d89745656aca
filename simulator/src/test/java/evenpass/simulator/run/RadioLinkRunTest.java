package evenpass.simulator.run;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.Span;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.endtoend.flight.Missions;
import evenpass.simulator.field.TerminalActivity;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The radio link through {@code simulate}'s path, with the channel of examples/one-radio.yaml. */
@Tag("slow")
class RadioLinkRunTest {
  /** All of Europe's terminals are in view for the next six minutes. */
  private static final String OVERHEAD =
      Missions.exampleOrbit(Instant.parse("2026-03-02T08:21:30Z"));

  private static final String MORNING =
      Missions.exampleOrbit(Instant.parse("2026-03-01T21:30:00Z"));
  private static final String FAULTS = "gain_error_db: 2, rician_k_db: 15, message_loss: 0.02, ";

  @TempDir Path folder;

  @Test
  void aShortMessageTakesOneOpenBurstAndFewControlBytesEvenWithKeys() throws Exception {
    Scenario scenario =
        scenario(
            30,
            0,
            MORNING + ", hours: 48",
            FAULTS + "clock_drift_ppm: 20, messages: {bytes: 20, every_s: 21600}");
    Result result =
        Simulation.run(
            TestRuns.setup(scenario),
            Transport.VIRTUAL,
            new NetworkSettings(null, true, 0, null),
            slot -> {});

    assertAllOnTime(result);
    long delivered = result.messages().counts().delivered();
    assertThat(result.grants()).isZero();
    assertThat(result.openBursts()).isLessThan(delivered);
    assertThat(result.simulation().controlBytes() / delivered).isBetween(40L, 120L);
    assertThat(result.simulation().activities()).allMatch(own -> own.awakeS() < 20);
  }

  @Test
  void clocksThatDriftForWeeksStillKeepTheirAppointmentsAndTheirSlots() throws Exception {
    Result result =
        TestRuns.simulate(
            scenario(
                3,
                0,
                MORNING + ", hours: 336",
                "clock_drift_ppm: 200, messages: {bytes: 20, every_s: 43200}"));

    assertAllOnTime(result);
    // One day of searching would take over 1,000 s.
    assertThat(result.simulation().activities()).allMatch(own -> own.awakeS() < 150);
  }

  @Test
  void aNewTerminalFindsTheSatelliteWithoutSendingInVain() throws Exception {
    Result result =
        TestRuns.simulate(
            scenario(
                1,
                0,
                MORNING + ", hours: 14",
                "join: {at_s: 25000, terminals: [s0]}, messages: {bytes: 20, every_s: 3600}"));

    assertAllOnTime(result);
    assertThat(result.bursts()).isNotEmpty().allMatch(BurstRecord::decoded);
  }

  @Test
  void longMessagesAreSentInTurnWhileTheOthersSleep() throws Exception {
    Result result =
        TestRuns.simulate(
            scenario(
                100,
                0,
                MORNING + ", hours: 12",
                FAULTS + "messages: {bytes: 5000, every_s: 7200}"));

    assertAllOnTime(result);
    double awakeS =
        result.simulation().activities().stream()
            .mapToDouble(TerminalActivity::awakeS)
            .average()
            .orElseThrow();
    assertThat(awakeS).isLessThan(60);
    assertThat(result.sent()).isGreaterThan((long) (0.95 * result.bursts().size()));
  }

  @Test
  void anAlarmEverywhereClearsWhileTheGrantedBurstsGoOn() throws Exception {
    String sleepers =
        IntStream.range(0, 400).mapToObj(t -> "s" + t).collect(Collectors.joining(", "));
    Result result =
        TestRuns.simulate(
            scenario(
                400,
                4,
                OVERHEAD + ", hours: 0.06",
                FAULTS
                    + "messages: {bytes: 20, every_s: 150, urgent: true, aligned: true, terminals:"
                    + " ["
                    + sleepers
                    + "]}"));

    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(result.messages().counts().made()).isEqualTo(400);
    assertThat(result.messages().counts().delivered()).isGreaterThanOrEqualTo(396);
    for (int slot = 300; slot < 700; slot += 40) {
      List<BurstRecord> tenSeconds = BurstRecord.within(new Span(slot, slot + 40), result.bursts());
      assertThat(tenSeconds)
          .filteredOn(burst -> burst.decoded() && !burst.isOpen())
          .hasSizeGreaterThan(12);
    }
  }

  @Test
  void noSlotIsOpenedBeyondTheEndOfTheRun() throws Exception {
    Result result =
        TestRuns.simulate(
            scenario(
                300,
                0,
                OVERHEAD + ", hours: 0.0051",
                "messages: {bytes: 20, every_s: 20, urgent: true, aligned: true}"));

    assertThat(result.bursts())
        .isNotEmpty()
        .allMatch(burst -> burst.slot() < result.timeline().slots());
  }

  @Test
  void aTerminalThatAlwaysHasDataIsLeftTimeToListen() throws Exception {
    Result result = TestRuns.simulate(scenario(0, 1, OVERHEAD + ", hours: 0.03", ""));

    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(result.openBursts()).isZero();
    assertThat(result.sent())
        .isEqualTo(result.grants())
        .isGreaterThan(result.timeline().slots() / 2);
  }

  @Test
  void sleepersAndBusyTerminalsFollowAConstellationFromCarrierToCarrier() throws Exception {
    String orbit = Missions.exampleConstellation("2026-03-01T07:00:00Z", 1.5);
    Result result =
        TestRuns.simulate(
            scenario(
                6,
                2,
                orbit,
                FAULTS
                    + "clock_drift_ppm: 20, messages: {bytes: 400, every_s: 600, terminals: [s0,"
                    + " s1, s2, s3, s4, s5]}"));

    assertAllOnTime(result);
    for (int busy : new int[] {6, 7}) {
      assertThat(
              result.bursts().stream()
                  .filter(burst -> burst.terminal() == busy && burst.decoded())
                  .map(BurstRecord::controller)
                  .distinct())
          .hasSizeGreaterThan(1);
    }
  }

  @Test
  void theBuoysGetMostOfWhatAFreeLinkGivesThem() throws Exception {
    Path shared = Tools.shared("scenarios/buoys.yaml");
    String yaml =
        Files.readString(shared)
            .replace("../data", shared.resolveSibling("../data").toAbsolutePath().toString());
    Result result =
        TestRuns.simulate(
            Tools.scenario(folder, yaml + "control: {link: radio, downlink_bps: 9600}"));

    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(result.rates().leastBps()).isGreaterThan(700);
  }

  private static void assertAllOnTime(Result result) {
    assertThat(result.simulation().violationExamples()).isEmpty();
    assertThat(result.messages().counts().due()).isPositive();
    assertThat(result.messages().counts().onTimeShare()).isGreaterThanOrEqualTo(0.99);
  }

  /** The sleepers are s0 and so on. The busy terminals, which follow them, never sleep. */
  private Scenario scenario(int sleepers, int busy, String orbit, String field) throws IOException {
    StringBuilder roster = new StringBuilder("id,lat,lon,sleep\n");
    for (int t = 0; t < sleepers + busy; t++) {
      roster.append(
          "%s%s,%s,%s,%s\n"
              .formatted(
                  t < sleepers ? "s" : "b", t, 46 + t * 7 % 9, 2 + t * 5 % 17, t < sleepers));
    }
    Files.writeString(folder.resolve("roster.csv"), roster);
    return Tools.scenario(
        folder,
        """
        slot_ms: 250
        guard_ms: 10
        link: {carrier_hz: 402e6, bandwidth_hz: 25e3}
        beam: {gain_dbi: 6, beamwidth_deg: 110}
        receiver: {rates: nr-low-se, residual: 0.02}
        adapt: true
        control: {link: radio, downlink_bps: 9600}
        terminals: {file: roster.csv, max_power_dbm: 30, min_power_dbm: 10, power_step_db: 1}
        orbit: {%s}
        field: {%s}
        """
            .formatted(orbit, field));
  }
}
