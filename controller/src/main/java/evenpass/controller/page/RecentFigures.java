package evenpass.controller.page;

import evenpass.common.message.ControllerStatus;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.session.FlightObserver;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Keeps some statuses of the last minutes, which show how far a counter has risen lately. */
final class RecentFigures implements FlightObserver {
  static final Duration KEPT = Duration.ofMinutes(5);

  private static final int PERIOD_MS = 5000;

  private final Supplier<ControllerStatus> status;
  private final LongSupplier steadyMs;
  private final ConcurrentNavigableMap<Long, ControllerStatus> samples =
      new ConcurrentSkipListMap<>();
  private long nextMs = Long.MIN_VALUE;

  RecentFigures(Supplier<ControllerStatus> status, LongSupplier steadyMs) {
    this.status = status;
    this.steadyMs = steadyMs;
  }

  @Override
  public void decided(Frame frame) {
    long nowMs = steadyMs.getAsLong();
    if (nowMs >= nextMs) {
      nextMs = nowMs + PERIOD_MS;
      samples.put(nowMs, status.get());
      Long oldestNeeded = samples.floorKey(nowMs - KEPT.toMillis());
      if (oldestNeeded != null) {
        samples.headMap(oldestNeeded).clear();
      }
    }
  }

  @Override
  public void reported(Outcome outcome) {}

  /** Returns the newest status that is at least this old. Any thread may call it. */
  Optional<ControllerStatus> ago(Duration age) {
    return Optional.ofNullable(samples.floorEntry(steadyMs.getAsLong() - age.toMillis()))
        .map(Map.Entry::getValue);
  }
}
