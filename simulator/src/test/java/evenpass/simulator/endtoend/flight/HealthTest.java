package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.radio.Radio;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.SleepState;
import evenpass.controller.inbox.FolderInbox;
import evenpass.controller.page.TerminalState;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.runtime.LinkSettings;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.simulator.endtoend.Program;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The problems that the operator's page lists, and that it lists none while all is well. */
@Tag("slow")
class HealthTest {
  private static final String ROSTER = "id,lat,lon\nt0,0,0\nt1,0.1,0\n";

  private final VirtualFlight flight = new VirtualFlight(Missions.START);
  @TempDir private Path folder;
  private List<Overpass> passes;

  @AfterEach
  void stop() {
    flight.stop();
  }

  @Test
  void aModemThatDiesIsAProblemUntilItIsBack() throws IOException {
    flight.decodeEachBurst();
    flyStrip("t0", "t1");
    assertThat(after(30)).isEmpty();

    flight.modem = (plan, report) -> {};
    assertThat(after(8))
        .containsExactly("The modem has reported nothing of the last bursts of 't0', 't1'.");
    assertThat(flight.explain("t0").state()).isEqualTo(TerminalState.FAILING);
    after(112);
    assertThat(flight.figure("longest_wait_s")).isGreaterThan(110);

    flight.decodeEachBurst();
    after(3);
    assertThat(flight.explain("t0").state()).isEqualTo(TerminalState.SERVED);
    assertThat(after(300)).isEmpty();
  }

  @Test
  void aModemThatWasNeverAliveGivesNoRateEvenAfterARestart() throws IOException {
    flyStrip("t0", "t1");
    assertThat(after(100)).anyMatch(problem -> problem.contains("only 0 of "));
    assertNoRate(0);
    flight.stop();
    flight.start(folder.resolve("s.yaml"), 0, folder.resolve("state"));
    after(20);
    assertThat(flight.figure("terminals_present")).isEqualTo(2);
    assertNoRate(0);
    assertThat(flight.figure("mean_rate_bps")).isZero();
  }

  @Test
  void aModemThatLeavesOneTerminalOut() throws IOException {
    reportAfter(250, "t0"::equals, true);
    flyStrip("t0", "t1");
    assertThat(after(15))
        .containsExactly("The modem has reported nothing of the last bursts of 't1'.");
    assertNoRate(1);
  }

  @Test
  void aModemThatTakesHalfAMinuteIsBelieved() throws IOException {
    reportAfter(30_000, id -> true, true);
    flyStrip("t0", "t1");
    assertThat(after(120)).isEmpty();
    assertThat(flight.explain("t0").state()).isEqualTo(TerminalState.SERVED);
  }

  @Test
  void aPassInWhichEveryBurstIsLostGivesNoRateAndIsShownThroughTheGap() throws IOException {
    reportAfter(1000, id -> true, false);
    flyOrbit(ROSTER, "scheduler: paper");
    startAgents("t0", "t1");
    flight.runUntil(passes.get(0).start().plusSeconds(60));
    assertNoRate(0);
    flight.runUntil(passes.get(0).end().plusSeconds(1800));
    assertThat(flight.problems())
        .containsExactly("The last bursts of 't0', 't1' were not decoded.");
  }

  @Test
  void aTerminalThatMissesItsPassIsNamedUntilItCalls() throws IOException {
    flight.decodeEachBurst();
    flyOrbit(ROSTER, "scheduler: paper");
    startAgents("t0");
    flight.runUntil(passes.get(0).start().plusSeconds(10));
    assertThat(flight.problems()).isEmpty();
    assertThat(after(20)).containsExactly("No status has come from 't1', although one is due.");

    flight.runUntil(passes.get(0).end().minusSeconds(60));
    flight.stopAgent("t0");
    assertThat(after(1800)).containsExactly("No status has come from 't1', although one is due.");
    startAgents("t1");
    assertThat(after(10)).isEmpty();
  }

  @Test
  void aTerminalThatIsTooWeakForItsWholePass() throws IOException {
    flight.decodeEachBurst();
    flyOrbit("id,lat,lon,max_power_dbm\nt0,0,0,30\nt1,0.1,0,-40\n", "receiver: {rates: nr-low-se}");
    startAgents("t0", "t1");
    flight.runUntil(passes.get(0).start().plusSeconds(30));
    assertThat(flight.problems())
        .singleElement()
        .asString()
        .contains("'t1', whose signal is too weak");
    flight.runUntil(passes.get(3).end().plusSeconds(600));
    assertThat(flight.problems()).singleElement().asString().contains("'t1' in half an hour");
  }

  @Test
  void burstsWhoseBytesAreAllDamaged() throws IOException {
    flight.inbox = folder.resolve("inbox");
    PayloadAir air = new PayloadAir(flight, 250);
    air.channel = bytes -> Arrays.copyOfRange(bytes, 1, bytes.length);
    flyStrip();
    send(startWithQueue("t0", air.radio("t0")));
    assertThat(after(60)).anyMatch(problem -> problem.contains("of 't0' were damaged"));

    air.channel = bytes -> bytes;
    assertThat(after(30)).noneMatch(problem -> problem.contains("'t0'"));
    assertThat(flight.figure("messages")).isOne();
  }

  @Test
  void messagesThatWaitForAGroundThatIsDown() throws IOException {
    LinkSettings link = new LinkSettings();
    link.ground("tcp://127.0.0.1:" + Tools.freeTcpPort());
    flight.readers = Map.of(FolderInbox.GROUND, link.groundPublisher().orElseThrow());
    flight.inbox = folder.resolve("inbox");
    PayloadAir air = new PayloadAir(flight, 250);
    flyStrip();
    send(startWithQueue("t0", air.radio("t0")));
    startWithQueue("t1", air.radio("t1"));
    // The publisher has a real thread.
    await()
        .atMost(Program.PATIENCE)
        .pollInSameThread()
        .until(() -> after(2).isEmpty() && flight.figure("ground_backlog") == 1);
    assertThat(after(50)).isEmpty();
    assertThat(after(20))
        .containsExactly("The ground has left 1 of the messages unacknowledged for over a minute.");
  }

  @Test
  void anEmptyQueueIsNoBacklogEvenIfTheRadioWontOpen() throws IOException {
    flyStrip();
    QuietRadio broken =
        new QuietRadio() {
          @Override
          public void open() throws IOException {
            throw new IOException("no device");
          }
        };
    startWithQueue("t0", broken);
    assertThat(after(10)).contains("The radio of 't0' has failed.");
    assertThat(flight.snapshot().terminals().get(0).contact().extended().status().backlogBits())
        .isZero();
  }

  @Test
  void skippedFramesAreAProblemForFiveMinutes() throws IOException {
    flight.decodeEachBurst();
    flyStrip("t0", "t1");
    after(30);
    flight.time.jump(10_000);
    assertThat(after(10)).singleElement().asString().contains("frames were skipped");
    assertThat(after(310)).isEmpty();
  }

  @Test
  void aSlotThreadThatHangsIsAProblemInTheMetrics() throws IOException {
    flight.decodeEachBurst();
    flyStrip("t0", "t1");
    assertThat(after(10)).isEmpty();
    flight.time.advance(1000);
    assertThat(flight.countProblemsWhileHung()).isOne();
  }

  @Test
  void aRosterThatIsRefusedIsAProblemUntilItIsMended() throws IOException {
    flight.decodeEachBurst();
    flyStrip("t0", "t1");
    Files.writeString(folder.resolve("t.csv"), ROSTER + "t2,north,0\n");
    assertThat(after(10)).singleElement().asString().contains("stay as they were", "north");
    Files.writeString(folder.resolve("t.csv"), ROSTER);
    assertThat(after(10)).isEmpty();
  }

  @Test
  void aRecordThatCantBeWritten() throws IOException {
    flight.decodeEachBurst();
    flight.recordFolder = folder.resolve("record");
    flight.recordLimitBytes = 100 << 20;
    flight.whileOpening =
        () ->
            assertThat(folder.resolve("record").toFile().renameTo(folder.resolve("gone").toFile()))
                .isTrue();
    flyStrip("t0", "t1");
    assertThat(after(10)).singleElement().asString().contains("flight record");
    Files.move(folder.resolve("gone"), folder.resolve("record"));
    assertThat(after(20)).isEmpty();
  }

  @Test
  void aDayOfGapsSleepAndLightTrafficRaisesNoAlarm() throws IOException {
    flight.inbox = folder.resolve("inbox");
    PayloadAir air = new PayloadAir(flight, 1000);
    flyOrbit(
        "id,lat,lon,sleep\nsensor,0,0,yes\nawake,0,1,no\nfar,80,0,no\n",
        "receiver: {rates: nr-low-se}");
    SleepingSensor sensor =
        new SleepingSensor(
            flight,
            air,
            "sensor",
            time ->
                passes.stream().anyMatch(p -> !time.isBefore(p.start()) && time.isBefore(p.end())),
            SleepState.NONE);
    sensor.start();
    MessageQueue queue = startWithQueue("awake", air.radio("awake"));
    for (int hour = 0; hour < 24; hour++) {
      if (hour % 5 == 0) {
        sensor.send();
        send(queue);
      }
      for (int s = 0; s < Duration.ofHours(1).toSeconds(); s += 5) {
        assertThat(after(5)).as("in hour %d", hour).isEmpty();
      }
    }
    assertThat(flight.figure("messages")).isEqualTo(10);
  }

  private void flyStrip(String... ids) throws IOException {
    Files.writeString(folder.resolve("t.csv"), ROSTER);
    String yaml = "slot_ms: 250\nscheduler: paper\nterminals: {file: t.csv}\n";
    flight.start(Files.writeString(folder.resolve("s.yaml"), yaml), 0, folder.resolve("state"));
    startAgents(ids);
  }

  private void flyOrbit(String roster, String more) throws IOException {
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START.plusSeconds(1800), 15, 0));
    Path file =
        Missions.write(
            folder,
            roster,
            "file: orbit.csv, start: " + Missions.START,
            "steps: 200\nslot_ms: 1000\n" + more);
    passes = ((OrbitForecast) ScenarioFile.read(file).forecast()).coming(Missions.START, 20);
    flight.start(file, 0, null);
  }

  private void startAgents(String... ids) throws IOException {
    for (String id : ids) {
      flight.startAgent(id, new QuietRadio(), TerminalStatus.DEFAULT_INTERVAL_MS);
    }
  }

  private MessageQueue startWithQueue(String id, Radio radio) throws IOException {
    MessageQueue queue = new MessageQueue(new MemoryStore(7), MessageQueue.DEFAULT_LIMIT_BYTES);
    flight.startAgent(id, radio, parts -> parts.withQueue(queue, null));
    return queue;
  }

  private static void send(MessageQueue queue) throws IOException {
    queue.add(List.of(new NewMessage(new byte[20], false, NewMessage.NEVER)));
  }

  private void reportAfter(int delayMs, Predicate<String> isReported, boolean decoded) {
    flight.modem =
        (plan, report) ->
            flight.time.after(
                plan.start().toEpochMilli() + delayMs - flight.time.wallMs(),
                () ->
                    plan.bursts().stream()
                        .filter(burst -> isReported.test(burst.terminal()))
                        .map(
                            burst ->
                                new Outcome(
                                    plan.slot(),
                                    burst.terminal(),
                                    decoded,
                                    OptionalDouble.of(burst.snrDb() - burst.backoffDb())))
                        .forEach(report));
  }

  private List<String> after(int seconds) {
    flight.time.advance(seconds * 1000L);
    return flight.problems();
  }

  private void assertNoRate(int terminal) {
    assertThat(flight.snapshot().terminals().get(terminal).rateBps()).isZero();
    assertThat(flight.figure("grants")).isPositive();
    assertThat(flight.figure("min_rate_bps")).isZero();
  }
}
