package evenpass.agent.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.atLeast;
import static org.mockito.Mockito.clearInvocations;
import static org.mockito.Mockito.doCallRealMethod;
import static org.mockito.Mockito.doNothing;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.inOrder;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import evenpass.agent.sleep.SleepSettings;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.agent.transmit.StillOpeningException;
import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.message.Codec;
import evenpass.common.message.Encoding;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import evenpass.common.message.MalformedMessageException;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.time.Loop;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.SleepState;
import evenpass.common.wire.WireCodec;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.ArgumentCaptor;
import org.mockito.InOrder;

/** The test plays the controller, on a link with a delay of its choosing. */
class AgentCoreTest implements ControllerLink, Loop {
  private static final int SLOT_MS = 50;

  private final VirtualLoop time = new VirtualLoop(Instant.parse("2026-03-01T00:00:00Z"));
  private final Radio radio = mock(Radio.class);
  private final List<TerminalStatus> statuses = new ArrayList<>();
  private Listener agentEnd;
  private AgentCore agent;
  private long agentAheadMs;
  private long controllerAheadMs;
  private int delayMs;
  private int session;
  private boolean isClockUndecided;
  private long lastSentMs;
  private boolean answering = true;
  private Reply.Verdict verdict = Reply.Verdict.ACCEPTED;

  @BeforeEach
  void startAndGetInTouch() throws IOException {
    agent =
        new AgentCore(
            new AgentSettings("t7", "0", 33.0, 10, 3000),
            AgentParts.of(this, this, radio, new SplittableRandom(1)));
    agent.start();
    time.advance(1000);
    assertThat(lastStatus().state()).isEqualTo(State.READY);
  }

  @Test
  void aRadioThatIsStillOpeningHasNotFailed() throws IOException {
    agent.stop();
    statuses.clear();
    Radio slow = mock(Radio.class);
    doThrow(new StillOpeningException()).when(slow).open();
    new AgentCore(
            new AgentSettings("t7", "0", 33.0, 10, 3000),
            AgentParts.of(this, this, slow, new SplittableRandom(2)))
        .start();
    time.advance(8000);
    assertThat(statuses).extracting(TerminalStatus::state).containsOnly(State.CONNECTING);
    doNothing().when(slow).open();
    time.advance(500);
    assertThat(lastStatus().state()).isEqualTo(State.READY);
  }

  @Test
  void armsTheRadioAheadWithTheGuardAndTheTimingAdvance() throws IOException {
    long slot = slotIn(500);
    deliver(
        new GrantMessage(
            "0",
            "t7",
            session(),
            time.wallMs(),
            SLOT_MS,
            2000,
            List.of(new Grant(slot, 30.5, 1234, 1, 7, 4000, -900))));
    Instant start = Instant.ofEpochMilli(slot * SLOT_MS + 1 - 4);
    verify(radio).arm(new Burst(slot, start, Duration.ofMillis(48), 30.5, 1234, 7, -900));
  }

  @Test
  void sendsAtItsOwnLimitWhenTheCapIsHigherAndSaysSo() throws IOException {
    deliver(grantFor(slotIn(500)));
    time.advance(3000);
    assertThat(armed()).extracting(Burst::powerDbm).containsExactly(33.0);
    assertThat(lastStatus().limitedBursts()).isEqualTo(1);
    assertThat(lastStatus().maxPowerDbm()).isEqualTo(33);
  }

  @Test
  void keepsItsLicenceUnderAControllerThatGrantsEverySlotAtAnyPower() throws IOException {
    agent.stop();
    LicenceSettings licence =
        new LicenceSettings(new Licence(0.0001, 30), 3, Airtime.NONE, airtime -> {});
    new AgentCore(
            new AgentSettings("t7", "0", 33.0, 10, 3000),
            AgentParts.of(this, this, radio, new SplittableRandom(2)).withLicence(licence))
        .start();
    time.advance(1000);
    for (int i = 0; i < 40; i++) {
      deliver(grantFor(slotIn(500)));
      time.advance(SLOT_MS);
    }
    assertThat(armed()).hasSize(360 / SLOT_MS).extracting(Burst::powerDbm).containsOnly(27.0);
    assertThat(lastStatus().backlogBits()).isZero();
  }

  @Test
  void tellsTheControllerAtOnceWhenTheRadioStatesALowerLimit() throws IOException {
    when(radio.maxPowerDbm()).thenReturn(OptionalDouble.of(14));
    time.advance(600);
    assertThat(lastStatus().maxPowerDbm()).isEqualTo(14);
  }

  @Test
  void sendsOnceInASlotHoweverOftenItIsGranted() throws IOException {
    long slot = slotIn(500);
    deliver(grantFor(slot));
    deliver(grantFor(slot));
    deliver(
        new GrantMessage(
            "0", "t7", session(), time.wallMs(), SLOT_MS / 2, 0, List.of(grant(2 * slot + 1))));
    assertThat(armed()).hasSize(1);
  }

  @Test
  void takesGrantsThatArriveOutOfOrder() throws IOException {
    deliver(grantFor(slotIn(550)));
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).hasSize(2);
  }

  @Test
  void staysSilentWhenAGrantArrivesAfterItsSlotBegan() throws IOException {
    GrantMessage message = grantFor(slotIn(500));
    time.advance(501);
    deliver(message);
    assertThat(armed()).isEmpty();
    assertThat(agent.lateGrants()).isEqualTo(1);
  }

  @Test
  void dropsWhatIsNotItsOwnOrNotPlausible() throws IOException {
    List<Grant> grants = List.of(grant(slotIn(500)));
    deliver(new GrantMessage("0", "t8", session(), time.wallMs(), SLOT_MS, 0, grants));
    deliver(new GrantMessage("1", "t7", session(), time.wallMs(), SLOT_MS, 0, grants));
    deliver(new GrantMessage("0", "t7", session() ^ 1, time.wallMs(), SLOT_MS, 0, grants));
    deliver(grantFor(slotIn(GrantMessage.HORIZON_MS + SLOT_MS)));
    byte[] nextVersion = Codec.encode(grantFor(slotIn(500)), Encoding.CBOR);
    nextVersion[1] = 2;
    agentEnd.onGrants().accept(nextVersion);
    agentEnd.onGrants().accept(new byte[] {(byte) 0x88, 1});
    time.advance(3000);
    assertThat(armed()).isEmpty();
    assertThat(lastStatus().droppedGrants()).isEqualTo(6);
  }

  @ParameterizedTest
  @ValueSource(longs = {1000, -1000, 3_600_000, -3_600_000, -1_772_323_200_000L})
  void isSilentFromTheMomentItsClockStepsUntilItIsSetRight(long stepMs) throws IOException {
    agentAheadMs = stepMs;
    deliver(grantFor(slotIn(1500)));
    time.advance(5000);
    assertThat(armed()).isEmpty();
    assertThat(lastStatus().state()).isEqualTo(State.CLOCK);
    verify(radio).disarm();

    agentAheadMs = 0;
    time.advance(4000);
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).hasSize(1);
  }

  @Test
  void isSilentAtOnceWhenAGrantShowsThatTheControllersClockIsAhead() throws IOException {
    controllerAheadMs = 200;
    deliver(
        new GrantMessage(
            "0", "t7", session(), time.wallMs() + 200, SLOT_MS, 0, List.of(grant(slotIn(700)))));
    time.advance(1000);
    assertThat(armed()).isEmpty();
    assertThat(lastStatus().state()).isEqualTo(State.CLOCK);
  }

  @ParameterizedTest
  @CsvSource({
    "0, READY",
    "8, READY",
    "-8, READY",
    "15, CONNECTING",
    "-15, CONNECTING",
    "150, CLOCK",
    "-150, CLOCK"
  })
  void tellsASlowLinkFromAWrongClock(long offsetMs, State expected) {
    delayMs = 120;
    controllerAheadMs = offsetMs;
    time.advance(40_000);
    assertThat(agent.state()).isEqualTo(expected);
  }

  @Test
  void saysWhenTheDelayLeavesItsClockUndecided() {
    delayMs = 120;
    controllerAheadMs = 15;
    time.advance(40_000);
    assertThat(isClockUndecided).isTrue();
    controllerAheadMs = 0;
    time.advance(40_000);
    assertThat(isClockUndecided).isFalse();
  }

  @Test
  void stopsTrustingItsClockWhenTheControllerIsGoneAndIsBackSoonAfterIt() throws IOException {
    answering = false;
    time.advance(60_000);
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).isEmpty();

    answering = true;
    time.advance(3200);
    assertThat(lastStatus().state()).isEqualTo(State.READY);
  }

  @Test
  void isSilentWhileTheControllerRefusesIt() throws IOException {
    verdict = Reply.Verdict.DUPLICATE;
    time.advance(3200);
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).isEmpty();
    assertThat(lastStatus().state()).isEqualTo(State.REFUSED);
  }

  @Test
  void reportsAFailedRadioAndReopensIt() throws IOException {
    doThrow(new IOException("no power")).when(radio).arm(any());
    doThrow(new IOException("no power")).doNothing().when(radio).open();
    statuses.clear();
    deliver(grantFor(slotIn(500)));
    time.advance(4000);
    assertThat(statuses)
        .extracting(TerminalStatus::state)
        .startsWith(State.RADIO)
        .endsWith(State.READY);
  }

  @Test
  void reportsARadioThatDiesBetweenGrantsEvenIfItReopensAtOnce() throws IOException {
    when(radio.backlogBits()).thenThrow(new IOException("gone")).thenReturn(OptionalLong.empty());
    statuses.clear();
    time.advance(600);
    assertThat(statuses).extracting(TerminalStatus::state).startsWith(State.RADIO);
    verify(radio).disarm();
    time.advance(1000);
    assertThat(lastStatus().state()).isEqualTo(State.READY);
  }

  @Test
  void saysSoonWhenAnIdleRadioHasSomethingToSend() throws IOException {
    when(radio.backlogBits()).thenReturn(OptionalLong.of(0));
    time.advance(3000);
    when(radio.backlogBits()).thenReturn(OptionalLong.of(800));
    time.advance(300);
    assertThat(lastStatus().backlogBits()).isEqualTo(800);
  }

  @Test
  void tunesTheRadioBeforeABurstOnAnotherCarrier() throws IOException {
    long[] carriersHz = {401_000_000, 401_000_000, 401_100_000};
    for (int i = 0; i < carriersHz.length; i++) {
      deliver(grantFor(slotIn(500 + 100 * i)), carriersHz[i]);
    }
    InOrder calls = inOrder(radio);
    calls.verify(radio).tune(401_000_000);
    calls.verify(radio, times(2)).arm(any());
    calls.verify(radio).tune(401_100_000);
    calls.verify(radio).arm(any());
  }

  @Test
  void staysSilentIfTheRadioCannotChangeItsCarrier() throws IOException {
    doCallRealMethod().when(radio).tune(401_000_000);
    deliver(grantFor(slotIn(500)), 401_000_000);
    assertThat(armed()).isEmpty();
    assertThat(agent.state()).isEqualTo(State.RADIO);
  }

  @Test
  void aBusySleeperSendsAStatusAMinuteAndFewerWhileGrantsCome() throws IOException {
    startBusySleeper();
    time.advance(600_000);
    assertThat(statuses).hasSizeBetween(10, 14);
    statuses.clear();
    for (int i = 0; i < 60; i++) {
      time.advance(10_000);
      deliver(grantFor(slotIn(500)));
    }
    assertThat(statuses).hasSizeBetween(3, 4);
    assertThat(armed()).hasSize(60);
  }

  @Test
  void aBusySleeperIsNeverSilentForAsLongAsANatRemembers() throws IOException {
    startBusySleeper();
    for (int i = 0; i < 600; i++) {
      time.advance(1000);
      deliver(grantFor(slotIn(500)));
      assertThat(time.steadyMs() - lastSentMs).isLessThan(28_000);
    }
  }

  @Test
  void aBusySleeperThatHasLittleLeftKeepsItsArmedBursts() throws IOException {
    when(radio.backlogBits()).thenReturn(OptionalLong.of(66_000));
    startBusySleeper();
    time.advance(30_000);
    clearInvocations(radio);
    when(radio.backlogBits()).thenReturn(OptionalLong.of(65_000));
    deliver(grantFor(slotIn(500)));
    time.advance(400);
    assertThat(lastStatus().intervalMs()).isEqualTo(3000);
    assertThat(armed()).hasSize(1);
    verify(radio, never()).disarm();
  }

  @Test
  void aBusySleeperChecksItsClockBeforeAGrantThatSeemsToHaveTakenLong() throws IOException {
    startBusySleeper();
    time.advance(30_000);
    GrantMessage delayed = grantFor(slotIn(500));
    time.advance(40);
    deliver(delayed);
    assertThat(statuses).hasSize(1);
    assertThat(armed()).hasSize(1);
  }

  @Test
  void aBusySleeperWhoseClockHasDriftedSinceItsLastStatusStaysSilent() throws IOException {
    startBusySleeper();
    for (int i = 0; i < 30; i++) {
      time.advance(1000);
      agentAheadMs++;
    }
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).isEmpty();
    assertThat(agent.state()).isEqualTo(State.CLOCK);
  }

  @Test
  void disarmsAndSaysGoodbyeWhenItStops() throws IOException {
    agent.stop();
    deliver(grantFor(slotIn(500)));
    assertThat(armed()).isEmpty();
    assertThat(lastStatus().state()).isEqualTo(State.LEAVING);
    verify(radio).disarm();
    verify(radio).close();
  }

  private List<Burst> armed() throws IOException {
    ArgumentCaptor<Burst> bursts = ArgumentCaptor.forClass(Burst.class);
    verify(radio, atLeast(0)).arm(bursts.capture());
    return bursts.getAllValues();
  }

  private TerminalStatus lastStatus() {
    return statuses.get(statuses.size() - 1);
  }

  private int session() {
    return session;
  }

  private void startBusySleeper() throws IOException {
    agent.stop();
    long nowS = time.wallMs() / 1000;
    SleepState inView =
        SleepState.of(nowS, nowS + 86_400, List.of(new Appointment(nowS, nowS, nowS + 86_400)));
    agent =
        new AgentCore(
            new AgentSettings("t7", "0", 33.0, 10, 3000),
            AgentParts.of(this, this, radio, new SplittableRandom(2))
                .withSleep(new SleepSettings(true, inView, state -> {}, until -> {})));
    agent.start();
    time.advance(1000);
    statuses.clear();
  }

  private void deliver(GrantMessage message, long carrierHz) {
    agentEnd
        .onGrants()
        .accept(WireCodec.encode(new ExtendedGrants(message, null, carrierHz), Encoding.CBOR));
    time.advance(0);
  }

  private long slotIn(long ms) {
    return (time.wallMs() + ms) / SLOT_MS;
  }

  private static Grant grant(long slot) {
    return new Grant(slot, 40, 1000, 1, 0, 0, 0);
  }

  private GrantMessage grantFor(long slot) {
    return new GrantMessage("0", "t7", session(), time.wallMs(), SLOT_MS, 0, List.of(grant(slot)));
  }

  private void deliver(GrantMessage message) {
    agentEnd.onGrants().accept(Codec.encode(message, Encoding.CBOR));
    time.advance(0);
  }

  @Override
  public void open(Listener listener) {
    agentEnd = listener;
  }

  @Override
  public void send(byte[] bytes) {
    TerminalStatus status;
    try {
      status = Codec.decodeTerminalStatus(bytes);
      isClockUndecided = WireCodec.decodeTerminalStatus(bytes).isClockUndecided();
    } catch (MalformedMessageException e) {
      throw new AssertionError(e);
    }
    statuses.add(status);
    lastSentMs = time.steadyMs();
    session = status.session();
    if (answering) {
      long controllerMs = time.wallMs() + delayMs + controllerAheadMs;
      Reply reply = new Reply("0", status.session(), status.sentMs(), controllerMs, verdict);
      time.after(2L * delayMs, () -> agentEnd.onReply().accept(Codec.encode(reply, Encoding.CBOR)));
    }
  }

  @Override
  public void keepAlive() {
    lastSentMs = time.steadyMs();
  }

  @Override
  public void close() {}

  @Override
  public long wallMs() {
    return time.wallMs() + agentAheadMs;
  }

  @Override
  public long steadyMs() {
    return time.steadyMs();
  }

  @Override
  public void after(long waitMs, Runnable task) {
    time.after(waitMs, task);
  }
}
