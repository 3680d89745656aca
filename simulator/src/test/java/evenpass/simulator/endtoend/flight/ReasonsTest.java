package evenpass.simulator.endtoend.flight;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.core.AgentCore;
import evenpass.agent.core.AgentParts;
import evenpass.agent.link.ControllerLink;
import evenpass.agent.queue.MessageQueue;
import evenpass.agent.queue.NewMessage;
import evenpass.agent.radio.Radio;
import evenpass.common.message.TerminalStatus;
import evenpass.common.net.Ids;
import evenpass.common.net.PacketCounter;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.SleepState;
import evenpass.controller.page.Explanation;
import evenpass.controller.page.TerminalState;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.endtoend.DefaultSettings;
import evenpass.simulator.fleet.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * What the operator's page and the agent's log say of a terminal, for each way that it can go
 * unserved.
 */
@Isolated("it reads the log")
@Tag("slow")
class ReasonsTest {
  private static final String ID = "t0";
  private static final String STRIP = "steps: 200\nslot_ms: 250\nscheduler: paper\n";
  private static final String ORBIT = "steps: 200\nslot_ms: 1000\nscheduler: paper\n";
  private static final String SERVED = "It is being served.";

  @RegisterExtension final CapturedLog log = new CapturedLog();

  private final VirtualFlight flight = new VirtualFlight(Missions.START);
  @TempDir private Path folder;

  @BeforeEach
  void connectAModem() {
    flight.decodeEachBurst();
  }

  @AfterEach
  void stop() {
    flight.stop();
  }

  @Test
  void anAgentThatNeverCalledThenIsServedAndThenStops() throws IOException {
    fly("", "", "");
    expect(5, TerminalState.ABSENT, "Its agent has not been heard since the controller started.");
    startAgent(new QuietRadio());
    expect(10, TerminalState.SERVED, SERVED);
    flight.stopAgent(ID);
    expect(
        1,
        TerminalState.STOPPED,
        "Its agent stopped or lost its connection at 2026-03-01 06:00:15 UTC.");
    assertThat(log.text()).doesNotContain("not served");
  }

  @Test
  void anAgentWhoseLinkHasGoneQuiet() throws IOException {
    fly("", "", "");
    CutLink link = startAgentWithCutLink();
    expect(10, TerminalState.SERVED, SERVED);
    link.losesStatuses = true;
    expect(60, TerminalState.ABSENT, "Its agent has not been heard since 2026-03-01 06:00:");
  }

  @Test
  void anAgentThatHearsNoReply() throws IOException {
    fly("", "", "");
    startAgentWithCutLink().losesReplies = true;
    expect(10, TerminalState.CONNECTING, "Its agent is calling, but");
  }

  @Test
  void aFailedRadio() throws IOException {
    fly("", "", "");
    startAgent(
        new QuietRadio() {
          @Override
          public void open() throws IOException {
            throw new IOException("no device");
          }
        });
    expect(10, TerminalState.RADIO, "It is silent because its radio failed");
    assertThat(log.text()).contains("no device");
  }

  @Test
  void aClockThatIsOff() throws IOException {
    fly("", "", "");
    flight.clockErrorMs = 700;
    startAgent(new QuietRadio());
    expect(
        20,
        TerminalState.CLOCK,
        "its clock is off: its status arrived with a time 700 ms behind the controller's.");
  }

  @Test
  void anAgentOfAnotherBeam() throws IOException {
    fly("", "", "");
    new AgentCore(
            DefaultSettings.agent(ID, "other", null),
            AgentParts.of(
                flight.time,
                flight.network.agentLink(ID, PacketCounter.NONE),
                new QuietRadio(),
                new SplittableRandom(1)))
        .start();
    expect(20, TerminalState.REFUSED, "it is set to another beam");
  }

  @Test
  void aSignalBelowTheLowestRate() throws IOException {
    fly("max_power_dbm", "-40", "receiver: {rates: nr-low-se}");
    startAgent(new QuietRadio());
    expect(20, TerminalState.WEAK, "Its signal is too weak: it is expected at -");
    assertLogged(Obstacle.TOO_WEAK);
  }

  @Test
  void burstsThatAreNeverHeard() throws IOException {
    fly("", "", "");
    reportEachBurstAsLost(OptionalDouble.empty());
    startAgent(new QuietRadio());
    expect(30, TerminalState.SUSPENDED, "It is suspended because its bursts are not heard");
    assertLogged(Obstacle.SUSPENDED);
  }

  @Test
  void burstsThatAreHeardAndNotDecoded() throws IOException {
    fly("", "", "");
    AtomicLong backlogBits = new AtomicLong(Integer.MAX_VALUE);
    startAgent(
        new QuietRadio() {
          @Override
          public OptionalLong backlogBits() {
            return OptionalLong.of(backlogBits.get());
          }
        });
    expect(10, TerminalState.SERVED, SERVED);
    reportEachBurstAsLost(OptionalDouble.of(flight.plans.get(0).bursts().get(0).snrDb()));
    expect(2, TerminalState.FAILING, "bursts were not decoded.");

    backlogBits.set(0);
    expect(20, TerminalState.IDLE, "It has nothing to send.");
  }

  @Test
  void aDaysEnergyThatIsUsedUp() throws IOException {
    fly("energy_j_per_day", "3", "");
    startAgent(new QuietRadio());
    expect(
        3600,
        TerminalState.EXHAUSTED,
        "its energy limit for 24 hours leaves too little for a burst.");
    assertLogged(Obstacle.NO_ENERGY);
  }

  @Test
  void aDemandOfNothing() throws IOException {
    fly("demand_bps", "0", "");
    startAgent(new QuietRadio());
    expect(20, TerminalState.SATISFIED, "the roster gives it a demand of 0.");
    assertLogged(Obstacle.NO_DEMAND);
  }

  @Test
  void anEmptyBacklog() throws IOException {
    fly("", "", "");
    startAgent(
        new QuietRadio() {
          @Override
          public OptionalLong backlogBits() {
            return OptionalLong.of(0);
          }
        });
    expect(20, TerminalState.IDLE, "It has nothing to send.");
  }

  @Test
  void messagesForAControllerWithNoInbox() throws IOException {
    fly("", "", "");
    MessageQueue queue = new MessageQueue(new MemoryStore(7), MessageQueue.DEFAULT_LIMIT_BYTES);
    queue.add(List.of(new NewMessage(new byte[10], false, NewMessage.NEVER)));
    flight.startAgent(
        ID, new PayloadAir(flight, 250).radio(ID), parts -> parts.withQueue(queue, null));
    expect(20, TerminalState.BLOCKED, "the controller has no --inbox");
  }

  @Test
  void moreTerminalsThanTheSlotsHold() throws IOException {
    Path file =
        Files.writeString(folder.resolve("s.yaml"), STRIP + "n_sic: 1\nterminals: {grid: 10}");
    Scenario scenario = ScenarioFile.read(file);
    flight.start(file, 0, null);
    flight.startAgents(scenario);
    flight.time.advance(20_000);

    Set<String> served =
        flight.plans.stream()
            .flatMap(plan -> plan.bursts().stream())
            .map(SlotPlan.Entry::terminal)
            .collect(Collectors.toSet());
    assertThat(scenario.terminals().stream().map(Terminal::id).filter(id -> !served.contains(id)))
        .isNotEmpty()
        .allSatisfy(id -> assertThat(flight.explain(id).why()).contains("waits for its turn"));
  }

  @Test
  void outOfViewUntilThePassInWhichItIsServed() throws IOException {
    Path file =
        Missions.write(
            folder, Missions.europe(1, ""), Missions.exampleOrbit(Missions.START), ORBIT);
    Overpass pass = ScenarioFile.read(file).timeline().overpasses().get(0);
    flight.start(file, 0, null);
    startAgent(new QuietRadio());
    expect(
        20,
        TerminalState.INVISIBLE,
        "It is out of view until " + pass.start().toString().replace('T', ' ').substring(0, 16));
    assertLogged(Obstacle.OUT_OF_VIEW);

    flight.runUntil(pass.start());
    expect(20, TerminalState.SERVED, SERVED);
    assertThat(log.text()).containsOnlyOnce(ID + ": can be served again");
  }

  @Test
  void aPlaceThatTheSatelliteNeverSees() throws IOException {
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START, 15, 5));
    flight.start(
        Missions.write(
            folder,
            "id,lat,lon\nt0,70,0\nt1,0,0",
            "file: orbit.csv, start: " + Missions.START,
            ORBIT),
        0,
        null);
    expect(20, TerminalState.INVISIBLE, "It is out of view, and no pass over it is forecast.");
  }

  @Test
  void aPlaceWhosePassComesAfterTheEndOfTheRun() throws IOException {
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START, 15, 0));
    flight.start(
        Missions.write(
            folder,
            "id,lat,lon,sleep\nt0,0,120,no\nt1,0,0,no\nt2,0,120,yes",
            "file: orbit.csv, start: " + Missions.START,
            ORBIT),
        1,
        null);
    expect(20, TerminalState.INVISIBLE, "no pass over it is forecast before this run ends.");
    assertThat(flight.explain("t2").why()).contains("asleep until it is in view");
  }

  @Test
  void aSleeperThatNeverCallsIsAbsentAfterFourDays() throws IOException {
    flight.start(
        Missions.write(
            folder, "id,lat,lon,sleep\nt0,48,10,yes", Missions.exampleOrbit(Missions.START), ORBIT),
        0,
        null);
    expect(
        20,
        TerminalState.ASLEEP,
        "It has not called since the controller started, and is taken to be asleep until 2026-03-01"
            + " ");
    expect(
        4 * 86_400,
        TerminalState.ABSENT,
        "Its agent has not been heard since the controller started.");
  }

  @Test
  void aSleeperAfterItsCall() throws IOException {
    flight.inbox = folder.resolve("inbox");
    Missions.writeOrbit(folder, Missions.satellite(1, Missions.START, 15, 50));
    flight.start(
        Missions.write(
            folder, "id,lat,lon\nt0,0,0", "file: orbit.csv, start: " + Missions.START, ORBIT),
        0,
        null);
    new SleepingSensor(flight, new PayloadAir(flight, 1000), ID, time -> true, SleepState.NONE)
        .start();
    expect(5, TerminalState.ASLEEP, "It is asleep until 2026-03-01 ");
    expect(600, TerminalState.ASLEEP, "It is asleep until 2026-03-01 ");
  }

  @Test
  void aTerminalThatAnotherSatelliteServes() throws IOException {
    Instant now = Missions.START;
    Missions.writeOrbit(
        folder,
        Missions.satellite(1, now.plusSeconds(500), 15, 50),
        Missions.satellite(2, now.plusSeconds(380), 15, 50));
    flight.satellite = "SAT 1";
    flight.start(
        Missions.write(
            folder, "id,lat,lon\nt0,0,0\nt1,-8,-7", "file: orbit.csv, start: " + now, ORBIT),
        0,
        null);
    // Both are in view from 300 s on, and the terminal changes between them every two minutes.
    expect(300, TerminalState.ABSENT, "has not been heard");
    expect(120, TerminalState.ELSEWHERE, "It is another satellite's turn to serve it.");
  }

  @Test
  void elementsCountAsStaleFromTheirFifteenthDayUntilNewOnesCome() throws IOException {
    Instant now = Missions.START;
    Missions.writeOrbit(
        folder, Missions.satellite(1, now.plusSeconds(60).minus(Duration.ofDays(14)), 15, 50));
    flight.start(
        Missions.write(folder, "id,lat,lon\nt0,0,0", "file: orbit.csv, start: " + now, ORBIT),
        0,
        null);
    flight.time.advance(50_000);
    assertThat(flight.figure("elements_stale")).isZero();
    flight.time.advance(20_000);
    assertThat(flight.figure("elements_stale")).isOne();

    Missions.writeOrbit(folder, Missions.satellite(1, now, 15.01, 50));
    flight.time.advance(10_000);
    assertThat(flight.figure("elements_stale")).isZero();
  }

  @Test
  void aControllerThatWaitsForItsClock() throws IOException {
    flight.clockErrorMs = -Missions.START.toEpochMilli();
    flight.start(
        Missions.write(
            folder, Missions.europe(1, ""), Missions.exampleOrbit(Missions.START), ORBIT),
        0,
        null);
    expect(20, TerminalState.PAUSED, "may be waiting for its clock to be set.");
  }

  /** Flies one terminal that is always in view, with one more column in the roster. */
  private void fly(String column, String value, String more) throws IOException {
    Files.writeString(
        folder.resolve("t.csv"), "id,lat,lon,%s\nt0,0,0,%s\n".formatted(column, value));
    flight.start(
        Files.writeString(folder.resolve("s.yaml"), STRIP + "terminals: {file: t.csv}\n" + more),
        0,
        null);
  }

  private void startAgent(Radio radio) throws IOException {
    flight.startAgent(ID, radio, TerminalStatus.DEFAULT_INTERVAL_MS);
  }

  private CutLink startAgentWithCutLink() throws IOException {
    CutLink link = new CutLink(flight.network.agentLink(ID, PacketCounter.NONE));
    new AgentCore(
            DefaultSettings.agent(ID, Ids.DEFAULT_BEAM, null),
            AgentParts.of(flight.time, link, new QuietRadio(), new SplittableRandom(1)))
        .start();
    return link;
  }

  private void reportEachBurstAsLost(OptionalDouble snrDb) {
    flight.modem =
        (plan, report) ->
            flight.time.after(
                plan.start().toEpochMilli() + 250 - flight.time.wallMs(),
                () -> report.accept(new Outcome(plan.slot(), ID, false, snrDb)));
  }

  private void expect(int afterS, TerminalState state, String words) {
    flight.time.advance(afterS * 1000L);
    Explanation explanation = flight.explain(ID);
    assertThat(explanation.why()).contains(words);
    assertThat(explanation.state()).isEqualTo(state);
  }

  private void assertLogged(Obstacle obstacle) {
    assertThat(log.text()).contains(ID + ": not served, because " + obstacle.clause());
  }

  private static final class CutLink implements ControllerLink {
    private final ControllerLink link;
    boolean losesStatuses;
    boolean losesReplies;

    CutLink(ControllerLink link) {
      this.link = link;
    }

    @Override
    public void open(Listener agent) throws IOException {
      link.open(
          new Listener(
              agent.onGrants(),
              message -> {
                if (!losesReplies) {
                  agent.onReply().accept(message);
                }
              },
              agent.onConnected()));
    }

    @Override
    public void send(byte[] status) {
      if (!losesStatuses) {
        link.send(status);
      }
    }

    @Override
    public void close() {
      link.close();
    }
  }
}
