package evenpass.agent.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.session.ClockCheck.Agreement;
import evenpass.common.message.Reply;
import evenpass.common.wire.ControlRates;
import evenpass.common.wire.ExtendedReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ClockCheckTest {
  private static final int STATUS_BYTES = 90;
  private static final int REPLY_BYTES = 60;

  private final ClockCheck clock = new ClockCheck(10);
  private ControlRates rates = ControlRates.UNSTATED;

  @Test
  void takesOnlyTheFirstReplyToAStatusThatWasSent() {
    clock.noteStatus(5000, STATUS_BYTES);
    assertThat(add(5001, 5001, 5002)).isFalse();
    assertThat(add(5000, 5001, 5002)).isTrue();
    assertThat(add(5000, 5001, 5002)).isFalse();
  }

  /** At 4,800 bit/s the status takes 150 ms, and the reply 100. */
  @ParameterizedTest
  @CsvSource({
    "4800, 4800, 150, 100, 0, AGREE",
    "4800, 4800, 420, 370, 0, AGREE",
    "4800, 480000, 150, 1, 0, AGREE",
    "480000, 1200, 2, 400, 0, AGREE",
    "4800, 4800, 150, 100, 15, DISAGREE",
    "4800, 4800, 150, 100, -15, DISAGREE",
    // The link is faster than stated.
    "4800, 4800, 0, 0, 0, AGREE",
    "4800, 4800, 0, 0, 15, DISAGREE",
    "4800, 4800, 150, 0, 0, UNDECIDED",
    // No rates are stated.
    "0, 0, 150, 100, 0, UNDECIDED",
    "0, 0, 150, 100, 200, DISAGREE"
  })
  void allowsForTheTimeThatEachDirectionTakes(
      long uplinkBps, long downlinkBps, int upMs, int downMs, int offsetMs, Agreement expected) {
    rates = new ControlRates(uplinkBps, downlinkBps);
    for (long nowMs = 5000; nowMs < 13_000; nowMs += 1000) {
      clock.noteStatus(nowMs, STATUS_BYTES);
      add(nowMs, nowMs + upMs + offsetMs, nowMs + upMs + downMs);
    }
    assertThat(clock.agreement()).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({"200, AGREE", "3000, UNDECIDED"})
  void repliesThatWaitBehindGrantsDisplaceOnlyAnOldTrip(long everyMs, Agreement expected) {
    afterATripAt(5000);
    for (long nowMs = 5000 + everyMs; nowMs <= 5000 + 10 * everyMs; nowMs += everyMs) {
      clock.noteStatus(nowMs, STATUS_BYTES);
      add(nowMs, nowMs, nowMs + 80);
    }
    assertThat(clock.agreement()).isEqualTo(expected);
  }

  @Test
  void aLongMessageOfGrantsIsNoSignOfDrift() {
    rates = new ControlRates(4800, 4800);
    clock.noteStatus(5000, STATUS_BYTES);
    add(5000, 5150, 5250);
    assertThat(clock.confirms(9000, 120, 9200)).isTrue();
    assertThat(clock.confirms(9000, 120, 9220)).isFalse();
  }

  /** Held up for as long as the clock went back, it would look like a perfect trip. */
  @Test
  void ignoresAReplyToAStatusFromBeforeItsClockStepped() {
    clock.noteStatus(5000, STATUS_BYTES);
    clock.noteStep();
    assertThat(add(5000, 5000, 5000)).isFalse();
  }

  @Test
  void afterAStepAgreesOnlyOnceEarlierGrantsAreTooOldToObey() {
    clock.noteStep();
    assertThat(afterATripAt(5000)).isEqualTo(Agreement.UNKNOWN);
    assertThat(afterATripAt(6999)).isEqualTo(Agreement.UNKNOWN);
    assertThat(afterATripAt(7000)).isEqualTo(Agreement.AGREE);
  }

  private boolean add(long sentMs, long controllerMs, long receivedMs) {
    Reply reply = new Reply("0", 1, sentMs, controllerMs, Reply.Verdict.ACCEPTED);
    return clock.add(new ExtendedReply(reply).withRates(rates), REPLY_BYTES, receivedMs);
  }

  private Agreement afterATripAt(long nowMs) {
    clock.noteStatus(nowMs, STATUS_BYTES);
    add(nowMs, nowMs, nowMs);
    return clock.agreement();
  }
}
