package evenpass.simulator.report;

import evenpass.controller.fleet.RateStatistics;
import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.contact.Span;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.DoubleStream;

/** Replays a run, and notes how things stood at up to a hundred moments of it. */
final class RunHistory {
  private static final int MOST_MOMENTS = 100;

  /**
   * The end of a stretch of slots. A wait is time in view since a terminal's last decoded burst.
   *
   * @param soFar the rates since the start, of the terminals that have been in view by now
   * @param longestWaitS the longest that any wait grew in the stretch
   * @param meanWaitS the mean wait at its end, of the terminals in view in it
   * @param grants those of the stretch alone, as are {@code sent} and {@code decoded}
   */
  record Moment(
      double timeS,
      RateStatistics soFar,
      double longestWaitS,
      double meanWaitS,
      int grants,
      int sent,
      int decoded) {}

  private final RunVisibility visibility;
  private final double slotS;
  private final long[] bits;

  /** By terminal, how many slots in view had gone by when its present wait began. */
  private final long[] waitingSince;

  private RunHistory(Result result) {
    visibility = result.visibility();
    slotS = result.scenario().timing().slotS();
    bits = new long[result.terminals().size()];
    waitingSince = new long[bits.length];
  }

  static List<Moment> of(Result result) {
    RunHistory history = new RunHistory(result);

    long slots = result.timeline().slots();
    int stretch = Downsampling.binWidth(slots, MOST_MOMENTS);
    List<Moment> moments = new ArrayList<>();

    for (long start = 0; start < slots; start += stretch) {
      long end = Math.min(slots, start + stretch);
      moments.add(
          history.replay(start, end, BurstRecord.within(new Span(start, end), result.bursts())));
    }
    return moments;
  }

  private Moment replay(long start, long end, List<BurstRecord> bursts) {
    int sent = 0;
    int decoded = 0;
    long longestWait = 0;
    for (BurstRecord burst : bursts) {
      sent += burst.sent() == null ? 0 : 1;
      if (burst.decoded()) {
        decoded++;
        longestWait = Math.max(longestWait, deliver(burst));
      }
    }
    double timeS = (double) end * slotS;
    DoubleStream.Builder ratesBps = DoubleStream.builder();
    LongSummaryStatistics waits = new LongSummaryStatistics();
    for (int terminal = 0; terminal < bits.length; terminal++) {
      long seen = visibility.slotsInView(terminal, end);
      if (seen > 0) {
        ratesBps.add((double) bits[terminal] / timeS);
      }
      if (seen > visibility.slotsInView(terminal, start)) {
        waits.accept(seen - waitingSince[terminal]);
      }
    }
    return new Moment(
        timeS,
        RateStatistics.of(ratesBps.build().toArray()),
        (double) Math.max(longestWait, waits.getMax()) * slotS,
        waits.getAverage() * slotS,
        bursts.size(),
        sent,
        decoded);
  }

  /** Credits a burst, and returns for how many slots its terminal had waited. */
  private long deliver(BurstRecord burst) {
    int terminal = burst.terminal();
    long waited = visibility.slotsInView(terminal, burst.slot()) - waitingSince[terminal];
    waitingSince[terminal] = visibility.slotsInView(terminal, burst.slot() + 1);
    bits[terminal] += burst.payloadBits();
    return waited;
  }
}
