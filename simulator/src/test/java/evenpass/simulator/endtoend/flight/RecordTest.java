package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.radio.Burst;
import evenpass.common.error.BadInputException;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.PacketCounter;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.recording.FlightRecords;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a flying controller records, and what a report makes of that. */
@Tag("slow")
class RecordTest {
  private static final String STRIP = "steps: 200\nscheduler: paper\nterminals: {grid: 3}\n";
  private static final String ORBIT = "steps: 200\nslot_ms: 1000\nn_sic: 2\n";
  private static final long MIB = 1 << 20;

  private final VirtualFlight flight = new VirtualFlight(Missions.START);

  /** A line for each burst that a radio was armed with. */
  private final Set<String> armed = new HashSet<>();

  @TempDir private Path folder;
  private Path record;

  @BeforeEach
  void setUp() {
    record = folder.resolve("record");
    flight.recordFolder = record;
    flight.recordLimitBytes = 64 * MIB;
  }

  @Test
  void hasTheBurstsThatTheRadiosSentOverTwoDaysWithARestartAndANewRoster() throws IOException {
    Path file =
        Missions.write(
            folder, Missions.europe(6, "20"), Missions.exampleOrbit(Missions.START), ORBIT);
    flight.start(file, 0, folder.resolve("state"));
    for (String id : List.of("t0", "t1", "t2", "t3", "t4", "t5", "=new")) {
      flight.startAgent(id, new LoggingRadio(id), 60_000);
    }
    flight.runUntil(Missions.START.plus(Duration.ofHours(17)));
    flight.stop();
    flight.start(file, 0, folder.resolve("state"));
    flight.runUntil(Missions.START.plus(Duration.ofDays(1)));
    Files.writeString(
        folder.resolve("roster.csv"), Missions.europe(6, "20").replace("t0,", "=new,"));
    flight.runUntil(Missions.START.plus(Duration.ofDays(2)));
    flight.stop();

    Result result = read();
    assertThat(bursts(result)).hasSizeGreaterThan(5000).isEqualTo(armed);
    assertThat(result.terminals()).hasSize(7).allMatch(terminal -> terminal.rateBps() > 0);
    assertThat(result.durationS()).isCloseTo(48 * 3600, within(5.0));
    assertThat(result.bursts())
        .allMatch(burst -> result.timeline().snr(burst.slot(), burst.terminal()) != 0);
  }

  @Test
  void tellsDecodedLostAndUnreportedBurstsApart() throws IOException {
    flight.modem =
        (plan, report) ->
            flight.time.after(
                plan.start().toEpochMilli() + 50 - flight.time.wallMs(),
                () -> {
                  for (SlotPlan.Entry burst : plan.bursts()) {
                    if (plan.slot() % 10 != 0) {
                      report.accept(
                          new Outcome(
                              plan.slot(),
                              burst.terminal(),
                              plan.slot() % 10 != 1,
                              OptionalDouble.of(burst.snrDb())));
                    }
                  }
                });
    flyStrip(20);
    flight.stop();

    Result result = FlightRecords.read(List.of(record), null, Missions.START.plusSeconds(19));
    long first = result.flight().firstWireSlot();
    assertThat(result.bursts())
        .hasSizeGreaterThan(1000)
        .allSatisfy(
            burst -> {
              assertThat(burst.decoded()).isEqualTo((first + burst.slot()) % 10 != 1);
              assertThat(result.flight().unreported().contains(burst))
                  .isEqualTo((first + burst.slot()) % 10 == 0);
            });
  }

  @Test
  void joinsTheRecordsOfSeveralSatellites() throws IOException {
    Instant now = Missions.START;
    Missions.writeOrbit(
        folder,
        Missions.satellite(1, now.plusSeconds(300), 15, 50),
        Missions.satellite(2, now.plusSeconds(500), 15, 50));
    Path file =
        Missions.write(
            folder,
            "id,lat,lon\nt0,0,0\nt1,3,2\nt2,-3,-2",
            "file: orbit.csv, start: " + now,
            ORBIT);
    List<VirtualFlight> flights = List.of(flight, new VirtualFlight(flight.time));
    for (int i = 0; i < flights.size(); i++) {
      flights.get(i).satellite = "SAT " + (i + 1);
      flights.get(i).recordFolder = record.resolve("sat" + i);
      flights.get(i).recordLimitBytes = MIB;
      flights.get(i).start(file, 0, null);
    }
    for (String id : List.of("t0", "t1", "t2")) {
      ControllerLink link =
          new SharedLink(
              flights.stream()
                  .map(each -> each.network.agentLink(id, PacketCounter.NONE))
                  .toList());
      new AgentCore(
              DefaultSettings.agent(id, Ids.DEFAULT_BEAM, null),
              AgentParts.of(flight.time, link, new LoggingRadio(id), new SplittableRandom(1)))
          .start();
    }
    flight.runUntil(now.plusSeconds(1200));
    flights.forEach(VirtualFlight::stop);

    Result result =
        FlightRecords.read(List.of(record.resolve("sat1"), record.resolve("sat0")), null, null);
    assertThat(bursts(result)).isEqualTo(armed);
    assertThat(
            result.bursts().stream()
                .map(burst -> result.contacts().names().at(burst.controller(), burst.slot())))
        .containsOnly("SAT 1", "SAT 2");
    assertThat(read().bursts()).as("from the folder that holds both").isEqualTo(result.bursts());
  }

  @Test
  void staysWithinItsLimitAndKeepsTheNewestPart() throws IOException {
    flight.recordFolder = record;
    flight.recordLimitBytes = MIB / 8;
    flyStrip(1);
    for (int minute = 0; minute < 10; minute++) {
      flight.time.advance(60_000);
      assertThat(files().stream().mapToLong(file -> file.toFile().length()).sum())
          .isLessThanOrEqualTo(MIB / 8);
    }
    flight.stop();

    Result result = read();
    long first = result.flight().firstWireSlot();
    assertThat(result.durationS()).isBetween(60.0, 500.0);
    assertThat(bursts(result))
        .isEqualTo(
            armed.stream()
                .filter(line -> Long.parseLong(line.split(" ", 2)[0]) >= first)
                .collect(Collectors.toSet()));
  }

  @Test
  void aFileThatWasCutOffAnywhereGivesWhatCameBefore() throws IOException {
    flyStrip(10);
    Path file = files().get(0);
    byte[] unfinished = Files.readAllBytes(file);
    flight.stop();
    assertThat(
            bursts(
                FlightRecords.read(
                    List.of(Files.write(folder.resolve("killed"), unfinished)), null, null)))
        .isEqualTo(armed);

    int before = 0;
    for (int length = unfinished.length / 2; length < unfinished.length; length += 37) {
      Files.write(file, Arrays.copyOf(unfinished, length));
      Set<String> kept = bursts(read());
      assertThat(kept).hasSizeGreaterThanOrEqualTo(before);
      assertThat(armed.containsAll(kept)).isTrue();
      before = kept.size();
    }
    assertThat(before).isGreaterThan(armed.size() * 9 / 10);
  }

  @Test
  void aDamagedFileIsNamedAndTheOthersAreRead() throws IOException {
    flyStrip(10);
    flight.stop();
    Files.writeString(record.resolve("flight-00000007.jsonl.gz"), "\0\0\0\0 not a record");
    Files.createFile(record.resolve("flight-00000008.jsonl.gz"));
    Files.copy(files().get(0), record.resolve("flight-00000001 (copy).jsonl.gz"));

    Result result = read();
    assertThat(bursts(result)).isEqualTo(armed).hasSameSizeAs(result.bursts());
    assertThat(result.flight().warnings())
        .singleElement()
        .asString()
        .contains("flight-00000007", "is left out");
  }

  @Test
  void aDiskThatFailsCostsNoGrantAndLeavesAHoleThatTheReportNames() throws IOException {
    flight.recordFolder = record;
    flight.recordLimitBytes = MIB / 8;
    flyStrip(5);
    Path moved = Files.move(record, folder.resolve("unplugged"));
    flight.time.advance(120_000);
    Files.move(moved, record);
    flight.time.advance(20_000);
    flight.stop();

    assertThat(flight.plans.stream().mapToLong(SlotPlan::slot).summaryStatistics())
        .matches(slots -> slots.getMax() - slots.getMin() + 1 == slots.getCount());
    assertThat(read().flight().warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("which its disk could not take"),
            warning -> assertThat(warning).contains("The record lacks 2"));
  }

  @Test
  void namesTheTimeThatAMissingOrCutFileHeld() throws IOException {
    flight.recordFolder = record;
    flight.recordLimitBytes = MIB / 8;
    flyStrip(90);
    flight.stop();
    assertThat(read().flight().warnings()).isEmpty();

    Path second = files().get(1);
    Result own = FlightRecords.read(List.of(second), null, null);
    byte[] whole = Files.readAllBytes(second);
    Files.write(second, Arrays.copyOf(whole, whole.length / 2));
    assertThat(read().flight().warnings()).singleElement().asString().contains("cut short");

    Files.delete(second);
    assertThat(read().flight().warnings())
        .singleElement()
        .asString()
        .startsWith(
            "The record lacks %s from %s."
                .formatted(
                    Words.time(own.durationS()),
                    own.flight().start().truncatedTo(ChronoUnit.SECONDS)));
  }

  @Test
  void knowsASatelliteByItsNumberAndNotByItsName() throws IOException {
    Instant now = Missions.START;
    String first = Missions.satellite(1, now.plusSeconds(100), 15, 50);
    String second = Missions.satellite(2, now.plusSeconds(100), 15, 60);
    Path file =
        Missions.write(folder, "id,lat,lon\nt0,0,0", "file: orbit.csv, start: " + now, ORBIT);
    Missions.writeOrbit(folder, first, second);
    flyFor30S("1", file);
    Missions.writeOrbit(folder, first.replace("SAT 1", "TWIN"), second.replace("SAT 2", "TWIN"));
    flyFor30S("1", file);
    assertThat(read().contacts().isConstellation()).as("one satellite that was renamed").isFalse();
    assertThat(read().contacts().names().at(0, 0)).contains("TWIN");

    flyFor30S("2", file);
    assertThat(read().contacts().carriers()).as("two with one name").hasSize(2);
  }

  @Test
  void takingTheNewestFileAwayLosesNothing() throws IOException {
    flyStrip(10);
    Path taken = Files.move(files().get(0), folder.resolve("taken.gz"));
    flight.time.advance(10_000);
    flight.stop();

    assertThat(read().durationS()).isCloseTo(10, within(1.0));
    assertThat(bursts(FlightRecords.read(List.of(taken, record), null, null))).isEqualTo(armed);
  }

  @Test
  void flightsWithDifferentSlotsAreReportedOneAtATime() throws IOException {
    flyStrip(10);
    flight.stop();
    flight.time.advance(10_000);
    flight.start(Files.writeString(folder.resolve("s.yaml"), STRIP + "slot_ms: 100"), 0, null);
    flight.time.advance(10_000);
    flight.stop();

    assertThatThrownBy(this::read)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("slot length", "--from");
    Instant between = Missions.START.plusSeconds(15);
    assertThat(FlightRecords.read(List.of(record), null, between).scenario().timing().slotMs())
        .isEqualTo(50);
    assertThat(FlightRecords.read(List.of(record), between, null).scenario().timing().slotMs())
        .isEqualTo(100);
  }

  private void flyFor30S(String satellite, Path scenario) throws IOException {
    flight.satellite = satellite;
    flight.start(scenario, 0, null);
    flight.time.advance(30_000);
    flight.stop();
  }

  private void flyStrip(int seconds) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), STRIP);
    flight.start(file, 0, null);
    for (Terminal terminal : ScenarioFile.read(file).terminals()) {
      flight.startAgent(
          terminal.id(), new LoggingRadio(terminal.id()), TerminalStatus.DEFAULT_INTERVAL_MS);
    }
    flight.time.advance(seconds * 1000L);
  }

  private Result read() throws IOException {
    return FlightRecords.read(List.of(record), null, null);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.list(record)) {
      return all.filter(file -> file.toString().endsWith(".gz")).sorted().toList();
    }
  }

  private static Set<String> bursts(Result result) {
    return new HashSet<>(Missions.grants(result, result.flight().firstWireSlot()));
  }

  private final class LoggingRadio extends QuietRadio {
    private final String terminal;

    LoggingRadio(String terminal) {
      this.terminal = terminal;
    }

    @Override
    public void arm(Burst burst) {
      armed.add(Missions.grant(burst.slot(), terminal, burst.powerDbm(), burst.payloadBits()));
    }

    @Override
    public void tune(long carrierHz) {}
  }
}
