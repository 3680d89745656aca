package evenpass.agent.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StatusTimerTest {
  @Test
  void doesNotRepeatAStatusWhoseReplyIsStillOnItsWay() {
    StatusTimer statusTimer = new StatusTimer(60_000, new SplittableRandom(1), 0);
    statusTimer.noteRoundTrip(1800);
    for (int status = 0; status < 100; status++) {
      long nowMs = statusTimer.dueMs();
      statusTimer.sent(nowMs);
      assertThat(statusTimer.dueMs() - nowMs).isBetween(2000L, 2700L);
      statusTimer.answered(true, nowMs + 1800);
    }
  }

  @Test
  void triesQuicklyAgainWhenALongTroubleChanges() {
    StatusTimer statusTimer = new StatusTimer(3000, new SplittableRandom(1), 0);
    for (int tries = 0; tries < 20; tries++) {
      statusTimer.sent(statusTimer.dueMs());
      statusTimer.answered(false, 0);
    }
    statusTimer.restartQuickTries();
    long nowMs = statusTimer.dueMs();
    statusTimer.sent(nowMs);
    statusTimer.answered(false, 0);
    assertThat(statusTimer.dueMs() - nowMs).isEqualTo(100);
  }

  @Test
  void triesQuicklyAgainAfterAnOutage() {
    StatusTimer statusTimer = new StatusTimer(3000, new SplittableRandom(1), 0);
    for (int tries = 0; tries < 20; tries++) {
      statusTimer.sent(0);
      statusTimer.answered(false, 0);
    }
    for (int lost = 0; lost < 3; lost++) {
      statusTimer.sent(0);
    }
    statusTimer.answered(false, 0);
    assertThat(statusTimer.dueMs()).isEqualTo(100);
  }
}
