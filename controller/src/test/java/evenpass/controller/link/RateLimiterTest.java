package evenpass.controller.link;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
  @Test
  void stopsOneSenderForTheRestOfTheSecondAndNobodyElse() {
    AtomicLong nanos = new AtomicLong();
    RateLimiter limiter = new RateLimiter(nanos::get);
    assertThat(IntStream.range(0, 1000).filter(i -> limiter.admits("loud")).count())
        .isEqualTo(RateLimiter.MESSAGES_PER_SECOND);
    assertThat(limiter.admits("quiet")).isTrue();
    nanos.set(TimeUnit.SECONDS.toNanos(1));
    assertThat(limiter.admits("loud")).isTrue();
  }
}
