package evenpass.simulator.endtoend.radio;

import static evenpass.simulator.endtoend.radio.AgentBench.BEAM;
import static evenpass.simulator.endtoend.radio.AgentBench.ID;
import static evenpass.simulator.endtoend.radio.AgentBench.RUN;
import static evenpass.simulator.endtoend.radio.AgentBench.SLOT_MS;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.common.keys.Credential;
import evenpass.common.message.Grant;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.AnswerFormat;
import evenpass.common.radiolink.Beacon;
import evenpass.common.radiolink.BeaconFormat;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Receipt;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.simulator.keys.KeyIssuer;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A beacon, grant or receipt that is forged or replayed has no effect on an agent. Each test ends
 * with the true one, which has.
 */
class ForgedDownlinkTest {
  private static final FleetKeys KEYS = KeyIssuer.newFleet().enrolling(List.of(ID, "t001")).keys();
  private static final TerminalIdentity OWN = new TerminalIdentity(BEAM, ID, KEYS.credential(ID));
  private static final AnswerFormat TRUE = new AnswerFormat(OWN, 0, RUN, SLOT_MS);
  private static final int HOUR_MS = 3_600_000;

  private AgentBench agent;

  @BeforeEach
  void start() throws IOException {
    agent = new AgentBench(KEYS.credential(ID), false);
  }

  static Stream<Named<AnswerFormat>> forgers() {
    Credential key = KEYS.credential(ID);
    return Stream.of(
        Named.of("no key", formatOf(new TerminalIdentity(BEAM, ID, null))),
        Named.of(
            "another terminal's key",
            formatOf(new TerminalIdentity(BEAM, ID, KEYS.credential("t001")))),
        Named.of(
            "for another terminal",
            formatOf(new TerminalIdentity(BEAM, "t001", KEYS.credential("t001")))),
        Named.of("another beam", formatOf(new TerminalIdentity("other", ID, key))),
        Named.of("another satellite", new AnswerFormat(OWN, 5, RUN, SLOT_MS)),
        Named.of("another run", new AnswerFormat(OWN, 0, RUN + 1, SLOT_MS)));
  }

  @Test
  void aBeaconThatIsUnsignedOrOfAnotherFleetOrBeamOrChangedOpensNoSlot() throws IOException {
    agent = new AgentBench(KEYS.credential(ID), true);
    Beacon beacon = AgentBench.beacon(agent.nowMs(), RUN, 0);
    byte[] signed = BeaconFormat.write(beacon, BEAM, KEYS.beaconSigningKey());

    agent.hear(BeaconFormat.write(beacon, BEAM, null));
    agent.hear(BeaconFormat.write(beacon, BEAM, KeyIssuer.newFleet().keys().beaconSigningKey()));
    agent.hear(BeaconFormat.write(beacon, "other", KEYS.beaconSigningKey()));
    agent.hear(Arrays.copyOf(signed, signed.length - 64));
    for (int i = 0; i < signed.length - 60; i++) {
      agent.hear(flipped(signed, i));
    }

    assertThat(agent.state()).isEqualTo(State.CONNECTING);
    assertThat(agent.armed()).isEmpty();
    agent.hear(signed);
    assertThat(agent.armed()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "-1, 0", "0, 5"})
  void aRecordedBeaconDoesNotMakeASilentAgentReady(int runsLater, int satellite) {
    agent.hear(beacon(0, RUN, 0));
    agent.advance(1000);
    byte[] neverHeard = beacon(0, RUN + runsLater, satellite);
    agent.advance(Beacon.FRESH_MS);

    agent.hear(neverHeard);

    assertThat(agent.state()).isEqualTo(State.CONNECTING);
    agent.hear(beacon(0, RUN, 0));
    assertThat(agent.state()).isEqualTo(State.READY);
  }

  @Test
  void aBeaconThatIsRepeatedAtOnceMovesNoBurst() {
    byte[] beacon = beacon(0, RUN, 0);
    agent.hear(beacon);
    agent.advance(100);

    agent.hear(beacon);

    assertThat(grantedBurstIsLateByMs(TRUE)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"200, 1", "1500, 2"})
  void beaconsThatAreEachALittleLaterDoNotAddUp(int stepMs, int satellites) {
    agent.hear(beacon(0, RUN, 0));

    for (int i = 1; i <= 20; i++) {
      agent.advance(2000);
      agent.hear(beacon(-(long) i * stepMs, RUN, i % satellites));
    }

    assertThat(agent.state()).isEqualTo(State.CONNECTING);
    agent.hear(beacon(0, RUN, 0));
    assertThat(agent.state()).isEqualTo(State.READY);
  }

  @Test
  void aBeaconFromWhileTheControllersClockWasAheadMovesNoBurst() {
    byte[] early = beacon(HOUR_MS, RUN - 1, 0);
    agent.hear(early);
    agent.advance(4000);
    agent.hear(beacon(0, RUN, 0));
    agent.advance(500);

    agent.hear(early);

    assertThat(grantedBurstIsLateByMs(TRUE)).isZero();
  }

  @Test
  void aBeaconThatBeganBeforeTheHostsClockSteppedIsIgnored() {
    byte[] beacon = beacon(0, RUN, 0);
    agent.stepClock(1000);

    agent.hear(beacon, agent.nowMs());

    assertThat(agent.state()).isEqualTo(State.CONNECTING);
    agent.advance(2000);
    agent.hear(beacon(0, RUN, 0));
    assertThat(grantedBurstIsLateByMs(TRUE)).as("by the radio's clock").isEqualTo(1000);
  }

  @Test
  void aControllerThatRestartsWithItsClockSetBackIsBelievedAfterSixHours() {
    agent.hear(beacon(HOUR_MS, RUN + 3600, 0));
    for (int hours = 0; hours <= 6; hours++) {
      agent.advance(hours == 0 ? Beacon.FRESH_MS : HOUR_MS);
      agent.hear(beacon(0, RUN, 0));
      assertThat(agent.state()).isEqualTo(hours < 6 ? State.CONNECTING : State.READY);
    }
  }

  @ParameterizedTest
  @MethodSource("forgers")
  void aForgedGrantArmsNothing(AnswerFormat forger) {
    agent.hear(beacon(0, RUN, 0));

    agent.hear(grant(forger));

    assertThat(agent.armed()).isEmpty();
    assertThat(grantedBurstIsLateByMs(TRUE)).isZero();
  }

  @Test
  void aGrantWithAnyByteChangedArmsNothing() {
    agent.hear(beacon(0, RUN, 0));
    byte[] grant = grant(TRUE);

    IntStream.range(0, grant.length).forEach(i -> agent.hear(flipped(grant, i)));

    assertThat(agent.armed()).isEmpty();
    assertThat(grantedBurstIsLateByMs(TRUE)).isZero();
  }

  /** After 65,536 ms, the bits of its time that are on the air are right again. */
  @ParameterizedTest
  @ValueSource(ints = {0, 100, 950, 2500, 65_536})
  void aReplayedGrantArmsNothing(int laterMs) {
    agent.hear(beacon(0, RUN, 0));
    byte[] grant = grant(TRUE);
    agent.hear(grant);
    agent.advance(laterMs);
    agent.hear(beacon(0, RUN, 0));

    agent.hear(grant);

    assertThat(agent.armed()).hasSize(1);
  }

  @ParameterizedTest
  @MethodSource("forgers")
  void aForgedReceiptDeletesNoMessage(AnswerFormat forger) throws Exception {
    ExtendedStatus status = sendMessage();

    agent.hear(receipt(forger, status.status().session(), status.queue().id()));

    assertOnlyTheTrueReceiptDeletes(status);
  }

  @Test
  void aReceiptForAnEarlierQueueIdOrSessionDeletesNoMessage() throws Exception {
    ExtendedStatus status = sendMessage();
    int session = status.status().session();

    for (int other : List.of(session, session ^ 1, Answer.ANY_SESSION)) {
      agent.advance(10);
      agent.hear(receipt(TRUE, other, status.queue().id() - (other == session ? 1 : 0)));
    }

    assertOnlyTheTrueReceiptDeletes(status);
  }

  @Test
  void aReceiptThatIsHeldUpDeletesNoMessage() throws Exception {
    ExtendedStatus status = sendMessage();
    byte[] receipt = receipt(TRUE, status.status().session(), status.queue().id());
    agent.advance(1000);

    agent.hear(receipt);

    assertOnlyTheTrueReceiptDeletes(status);
  }

  private ExtendedStatus sendMessage() throws Exception {
    agent = new AgentBench(KEYS.credential(ID), true);
    agent.hear(beacon(0, RUN, 0));
    agent.advance(600);
    return agent.lastStatus();
  }

  private void assertOnlyTheTrueReceiptDeletes(ExtendedStatus status) {
    assertThat(agent.messages()).hasSize(1);
    agent.advance(10);
    agent.hear(receipt(TRUE, status.status().session(), status.queue().id()));
    assertThat(agent.messages()).isEmpty();
  }

  /** Grants a slot, which must then be the only one that is armed. */
  private long grantedBurstIsLateByMs(AnswerFormat format) {
    agent.hear(grant(format));
    assertThat(agent.armed()).hasSize(1);
    Burst burst = agent.armed().get(0).burst();
    return burst.start().toEpochMilli() - burst.slot() * SLOT_MS;
  }

  /** Returns the beacon of a controller whose clock is this far ahead. */
  private byte[] beacon(long aheadMs, long run, int satellite) {
    return BeaconFormat.write(
        AgentBench.beacon(agent.nowMs() + aheadMs, run, satellite), BEAM, KEYS.beaconSigningKey());
  }

  private byte[] grant(AnswerFormat format) {
    Grant grant = new Grant((agent.nowMs() + 2900) / SLOT_MS, 30, 800, 1, 0, 0, 0);
    return format.write(
        new Answer(Answer.ANY_SESSION, agent.nowMs(), null, null, List.of(grant)), 0);
  }

  private byte[] receipt(AnswerFormat format, int session, long queueId) {
    Receipt all = new Receipt(0, List.of(new Receipt.NumberRange(0, 1000)), List.of());
    return format.write(new Answer(session, agent.nowMs(), null, all, List.of()), queueId);
  }

  private static AnswerFormat formatOf(TerminalIdentity terminal) {
    return new AnswerFormat(terminal, 0, RUN, SLOT_MS);
  }

  private static byte[] flipped(byte[] packet, int index) {
    byte[] changed = packet.clone();
    changed[index] ^= 1;
    return changed;
  }
}
