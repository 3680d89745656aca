package evenpass.common.address;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FloodLimitsTest {
  @Test
  void aQuotaStopsOneSenderForTheRestOfTheSecondAndNobodyElse() {
    AtomicLong nanos = new AtomicLong();
    Quota quota = new Quota(nanos::get);
    assertThat(IntStream.range(0, 1000).filter(i -> quota.admits("loud")).count())
        .isEqualTo(Quota.MESSAGES_PER_SECOND);
    assertThat(quota.admits("quiet")).isTrue();
    nanos.set(TimeUnit.SECONDS.toNanos(1));
    assertThat(quota.admits("loud")).isTrue();
  }

  @Test
  void aBacklogAdmitsNoMoreUntilItsExecutorMovesOn() {
    Queue<Runnable> waiting = new ArrayDeque<>();
    Backlog backlog = new Backlog(waiting::add, 3);
    assertThat(IntStream.range(0, 1000).filter(i -> backlog.admits()).count()).isEqualTo(3);
    waiting.remove().run();
    assertThat(backlog.admits()).isTrue();
    assertThat(backlog.admits()).isFalse();
  }
}
