package evenpass.agent.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.error.WarningLog;
import evenpass.common.message.Grant;
import evenpass.common.message.GrantMessage;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GrantFilterTest {
  private static final long NOW_MS = 1_800_000_000_000L;

  private final GrantFilter filter =
      new GrantFilter(AgentSettings.of("t7", "0", null), new WarningLog(text -> {}));

  @BeforeEach
  void beginSession() {
    filter.beginSession(1);
  }

  @Test
  void dropsAGrantFromAControllerWhoseClockIsALeapSecondBehind() {
    assertThat(filter.admit(sentAt(NOW_MS - 1000), NOW_MS)).isEmpty();
    assertThat(filter.late()).isEqualTo(1);
  }

  @Test
  void takesAGrantThatCameOverASlowLink() {
    assertThat(filter.admit(sentAt(NOW_MS - 900), NOW_MS)).hasSize(1);
  }

  private static GrantMessage sentAt(long sentMs) {
    Grant grant = new Grant((NOW_MS + 500) / 50, 40, 1000, 1, 0, 0, 0);
    return new GrantMessage("0", "t7", 1, sentMs, 50, 0, List.of(grant));
  }
}
