package evenpass.agent.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.CALLS_REAL_METHODS;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.verify;

import evenpass.agent.link.ControllerLink;
import evenpass.agent.radio.Radio;
import evenpass.agent.transmit.LicenceSettings;
import evenpass.agent.transmit.Transmitter;
import evenpass.common.error.WarningLog;
import evenpass.common.message.Reply;
import evenpass.common.message.Reply.Verdict;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.wire.ExtendedReply;
import evenpass.virtualtime.VirtualLoop;
import java.io.IOException;
import java.time.Instant;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadinessTest {
  private static final int INTERVAL_MS = 3000;

  private final VirtualLoop loop = new VirtualLoop(Instant.parse("2026-03-01T00:00:00Z"));
  private final Radio radio = mock(Radio.class);
  private Readiness readiness;

  @BeforeEach
  void becomeReady() {
    AgentSettings settings = new AgentSettings("t7", "0", null, 10, INTERVAL_MS);
    WarningLog warnings = new WarningLog(text -> {});
    SplittableRandom random = new SplittableRandom(1);
    Transmitter transmitter = new Transmitter(radio, null, LicenceSettings.NONE, loop, warnings);
    transmitter.poll();
    ControllerLink link = mock(ControllerLink.class, CALLS_REAL_METHODS);
    AgentContext agent =
        new AgentContext(
            settings,
            loop,
            new IpSignalling(link),
            random,
            transmitter,
            new GrantFilter(settings, warnings),
            null,
            warnings);
    readiness = new Readiness(agent, link, new StatusTimer(INTERVAL_MS, random, loop.steadyMs()));
    assertThat(readiness.evaluate()).isEqualTo(State.CONNECTING);
    exchange("0", Verdict.ACCEPTED);
    assertThat(readiness.state()).isEqualTo(State.READY);
  }

  @ParameterizedTest
  @CsvSource({"0, UNKNOWN", "0, DUPLICATE", "north, ACCEPTED"})
  void aRefusalOrAnotherBeamDisarmsTheRadio(String beam, Verdict verdict) throws IOException {
    exchange(beam, verdict);
    assertThat(readiness.state()).isEqualTo(State.REFUSED);
    verify(radio).disarm();
  }

  @ParameterizedTest
  @CsvSource({"ACCEPTED, 0, READY", "ACCEPTED, 1, CONNECTING", "DUPLICATE, 1, CONNECTING"})
  void aReplyCountsForFourIntervals(Verdict verdict, int moreMs, State expected) {
    exchange("0", verdict);
    loop.advance(4 * INTERVAL_MS + moreMs);
    readiness.expireLastReply();
    assertThat(readiness.evaluate()).isEqualTo(expected);
  }

  @Test
  void aReplyThatIsRepeatedDoesNotCount() {
    assertThat(readiness.takeRoundTrip(exchange("0", Verdict.ACCEPTED), 0)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"10, READY", "11, CONNECTING"})
  void aMessageFromFurtherAheadThanTheToleranceEndsTheTrustInTheClock(int aheadMs, State expected) {
    readiness.checkSendingTime(loop.wallMs() + aheadMs);
    assertThat(readiness.state()).isEqualTo(expected);
  }

  private ExtendedReply exchange(String beam, Verdict verdict) {
    ExtendedReply reply =
        new ExtendedReply(new Reply(beam, 1, loop.wallMs(), loop.wallMs(), verdict));
    readiness.beginRoundTrip(loop.wallMs(), 0);
    assertThat(readiness.takeRoundTrip(reply, 0)).isTrue();
    readiness.takeVerdict(reply);
    readiness.update();
    return reply;
  }
}
