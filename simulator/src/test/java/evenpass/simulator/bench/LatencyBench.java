package evenpass.simulator.bench;

import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.Timing;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.SynchronizedHistogram;

/**
 * The time from publishing a frame to arming each radio, beside the time in which the bare library
 * gets as many messages of that size to as many clients. The two take turns, after a warm-up.
 */
final class LatencyBench {
  private static final int ROUNDS = 3;
  private static final double MOST_RATIO = 1.5;
  private static final Timing TIMING = ScenarioFile.paper().timing();
  private static final int FRAMES = 50;

  private LatencyBench() {}

  static List<BenchResult> rows() throws Exception {
    return BenchLink.overEach(
        link -> {
          oursMs(link, 100);
          bareMs(link, 100);
          return List.of(row(link, 4), row(link, 20));
        });
  }

  private static BenchResult row(BenchLink link, int nSic) throws Exception {
    double[] ours = new double[ROUNDS];
    double[] bare = new double[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      ours[round] = oursMs(link, nSic);
      bare[round] = bareMs(link, nSic);
      System.err.printf(
          "  %s, N_SIC = %d: %.2f and %.2f ms%n", link, nSic, ours[round], bare[round]);
    }
    double ratio = median(ours) / median(bare);
    return new BenchResult(
        "Publishing to arming, 256 agents, %s, N_SIC = %d".formatted(link, nSic),
        "%.2f ms, %.2f times the bare library's %.2f".formatted(median(ours), ratio, median(bare)),
        "within " + MOST_RATIO + " times",
        ratio <= MOST_RATIO);
  }

  private static double oursMs(BenchLink link, int nSic) throws Exception {
    String yaml =
        "scheduler: paper\nn_sic: %d\nstrip: {slots: %d}"
            .formatted(nSic, FRAMES * TIMING.frameSlots());
    return link.simulateHere(yaml, slots -> {}).simulation().latency().p50Ms();
  }

  private static double bareMs(BenchLink link, int nSic) throws Exception {
    byte[] payload = LoadBench.oneGrant("t000", 0, 0);
    int clients = Fleets.PAPER_TERMINALS;
    int messages = Math.min(clients, nSic * TIMING.frameSlots());
    long frameNanos = TimeUnit.MILLISECONDS.toNanos((long) TIMING.frameSlots() * TIMING.slotMs());
    Histogram latencies = new SynchronizedHistogram(3);
    AtomicLong publishedNanos = new AtomicLong();
    Runnable onArrival = () -> latencies.recordValue(System.nanoTime() - publishedNanos.get());
    try (BareClients bare =
        link.broker() == null
            ? new BareCalifornium(clients, onArrival)
            : new BarePaho(link.broker().url(), clients, onArrival)) {
      for (int frame = 0; frame < FRAMES; frame++) {
        publishedNanos.set(System.nanoTime());
        for (int i = 0; i < messages; i++) {
          bare.publish((frame * messages + i) % clients, payload);
        }
        TimeUnit.NANOSECONDS.sleep(publishedNanos.get() + frameNanos - System.nanoTime());
      }
    }
    if (latencies.getTotalCount() != (long) FRAMES * messages) {
      throw new IOException("only " + latencies.getTotalCount() + " bare messages arrived");
    }
    return (double) latencies.getValueAtPercentile(50) / 1e6;
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
