package evenpass.agent.gate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CadenceTest {
  @Test
  void leavesAGapAfterAStatusThatAHandshakeHeldUp() {
    Cadence cadence = new Cadence(3000, new SplittableRandom(1), 0);
    cadence.sent(0);
    cadence.answered(false, 400);
    assertThat(cadence.dueMs()).isBetween(421L, 500L);
  }
}
