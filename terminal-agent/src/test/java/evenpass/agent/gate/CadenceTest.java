package evenpass.agent.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CadenceTest {
  @Test
  void triesQuicklyAgainWhenALongTroubleChanges() {
    Cadence cadence = new Cadence(3000, new SplittableRandom(1), 0);
    for (int tries = 0; tries < 20; tries++) {
      cadence.sent(cadence.dueMs());
      cadence.answered(false, 0);
    }
    cadence.startOver();
    long nowMs = cadence.dueMs();
    cadence.sent(nowMs);
    cadence.answered(false, 0);
    assertThat(cadence.dueMs() - nowMs).isEqualTo(100);
  }

  @Test
  void triesQuicklyAgainAfterAnOutage() {
    Cadence cadence = new Cadence(3000, new SplittableRandom(1), 0);
    for (int tries = 0; tries < 20; tries++) {
      cadence.sent(0);
      cadence.answered(false, 0);
    }
    for (int lost = 0; lost < 3; lost++) {
      cadence.sent(0);
    }
    cadence.answered(false, 0);
    assertThat(cadence.dueMs()).isEqualTo(100);
  }
}
