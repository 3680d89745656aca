package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.page.TerminalState;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.simulator.recording.FlightRecords;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the page, the status and the record tell an operator about the radio link. */
@Tag("slow")
class RadioOperatorTest {
  private static final String LINK =
      """
      scheduler: paper
      slot_ms: 250
      adapt: true
      link: {carrier_hz: 401e6, bandwidth_hz: 25e3}
      beam: {gain_dbi: 5, beamwidth_deg: 120}
      receiver: {rates: nr-low-se}
      control: {link: radio, downlink_bps: 9600}
      """;

  @TempDir private Path folder;

  @Test
  void sleepersThatUseOnlyOpenSlotsAreCountedAndRecorded() throws IOException {
    List<BurstRecord> decoded;
    try (RadioFlight flight = fly(true, "messages: {bytes: 20, every_s: 100}")) {
      flight.runUntil(() -> flight.figure("messages") > 0);
      flight.run(1);
      String first = "t" + flight.bursts().get(0).terminal();
      assertThat(flight.explain(first).why()).as("with no goodbye").startsWith("It is asleep");
      assertThat(flight.figure("terminals_present")).isZero();

      flight.run(400);
      decoded = flight.bursts().stream().filter(BurstRecord::decoded).toList();
      assertThat(decoded).hasSizeGreaterThan(5).allMatch(BurstRecord::isOpen);
      assertThat(flight.figure("open_bursts")).isEqualTo(decoded.size());
      assertThat(flight.figure("recent_min_rate_bps")).isPositive();
      assertThat(flight.figure("open_slots_reported"))
          .isGreaterThan(0.98 * flight.figure("open_slots"));
      assertThat(flight.figure("downlink_bytes")).isPositive();
      assertThat(flight.problems()).isEmpty();
    }

    Result report = FlightRecords.read(List.of(folder.resolve("record")), null, null);
    assertThat(report.bursts().stream().map(RadioOperatorTest::describe))
        .containsExactlyElementsOf(decoded.stream().map(RadioOperatorTest::describe).toList());
    assertThat(report.terminals()).allMatch(terminal -> terminal.rateBps() > 0);
    assertThat(report.shortfalls()).isEmpty();
  }

  @Test
  void aTerminalThatIsGrantedUnaskedIsAbsentOnceItsSlotsStayEmpty() throws IOException {
    try (RadioFlight flight = fly(false, "join: {at_s: 60, terminals: [t1]}")) {
      flight.run(1);
      assertThat(flight.explain("t1").why())
          .contains("has not been heard", "granted slots unasked");
      assertThat(flight.figure("terminals_present")).isZero();
      assertThat(flight.problems()).isEmpty();

      flight.run(50);
      assertThat(flight.explain("t0").state()).isEqualTo(TerminalState.SERVED);
      assertThat(flight.explain("t1").state()).isEqualTo(TerminalState.ABSENT);
      assertThat(flight.figure("terminals_present")).isEqualTo(2);
      assertThat(flight.problems())
          .containsExactly("Nothing was heard from 't1' in the last slots granted.");

      flight.run(120);
      assertThat(flight.explain("t1").state()).isEqualTo(TerminalState.SERVED);
      assertThat(flight.problems()).isEmpty();
    }
  }

  @Test
  void burstsThatFailTheirCheckAreNamedUntilOnePasses() throws IOException {
    try (RadioFlight flight = fly(true, "messages: {bytes: 20, every_s: 10}")) {
      flight.openOutcomes =
          outcome -> {
            outcome.bursts().forEach(burst -> burst.bytes()[burst.bytes().length - 1] ^= 1);
            return outcome;
          };
      flight.runUntil(() -> flight.explain("t0").state() == TerminalState.FAILING);
      assertThat(flight.figure("unreadable_bursts")).isGreaterThanOrEqualTo(3);
      assertThat(flight.explain("t0").why()).contains("made with another key");
      assertThat(flight.problems())
          .anyMatch(problem -> problem.contains("'t0'") && problem.contains("another key"));

      assertThat(flight.figure("open_bursts")).isZero();

      flight.openOutcomes = outcome -> outcome;
      flight.runUntil(() -> flight.problems().isEmpty());
      assertThat(flight.figure("open_bursts")).isPositive();
      assertThat(flight.explain("t0").state()).isNotEqualTo(TerminalState.FAILING);
    }
  }

  @Test
  void jammedOpenSlotsAndASilentModemAreProblems() throws IOException {
    try (RadioFlight flight = fly(true, "messages: {bytes: 20, every_s: 1e6}")) {
      flight.openOutcomes = outcome -> null;
      flight.run(30);
      assertThat(flight.problems()).singleElement().asString().contains("reported on only 0 of");

      flight.openOutcomes = outcome -> new OpenSlotOutcome(outcome.slot(), List.of(), true);
      flight.run(60);
      assertThat(flight.figure("open_slots_collided"))
          .isEqualTo(flight.figure("open_slots_reported"));
      assertThat(flight.problems()).singleElement().asString().contains("crowded or jammed");

      flight.openOutcomes = outcome -> outcome;
      flight.run(60);
      assertThat(flight.figure("open_slot_spread")).isOne();
      assertThat(flight.problems()).isEmpty();
    }
  }

  private RadioFlight fly(boolean sleep, String field) throws IOException {
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START.plusSeconds(300), 15, 50));
    Files.writeString(folder.resolve("roster.csv"), "id,lat,lon\nt0,0,0\nt1,0.1,0\nt2,0,0.1");
    return new RadioFlight(
        folder,
        LINK
            + """
            orbit: {file: orbit.csv, start: %s}
            terminals: {file: roster.csv, max_power_dbm: 30, gain_dbi: 0, sleep: %s}
            field: {%s}
            """
                .formatted(Missions.START, sleep, field));
  }

  /** A burst states its power to a tenth of a decibel. */
  private static String describe(BurstRecord burst) {
    return "%s %s %s".formatted(burst.terminal(), Math.round(10 * burst.capDbm()), burst.isOpen());
  }
}
