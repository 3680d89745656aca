package evenpass.common.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class BackoffTest {
  @Test
  void neverWaitsSoLongThatAMendedDeviceMissesTheTimeForRecovery() {
    Backoff backoff = new Backoff();
    assertThat(LongStream.range(0, 6).map(backoff::afterFault))
        .containsExactly(500L, 1000L, 2000L, 4000L, 4000L, 4000L);
  }
}
