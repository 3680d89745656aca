package evenpass.controller.cycle;

import evenpass.common.message.ControllerStatus;
import evenpass.controller.frame.Dispatcher;
import evenpass.controller.ledger.Account;
import evenpass.controller.ledger.Fairness;
import evenpass.controller.scenario.Scenario;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Counts how the cycle goes, and puts the controller's status together. */
final class Telemetry {
  private static final int MOST_FLAGGED_NAMED = 10;

  private final Scenario scenario;
  private final Dispatcher dispatcher;
  private long frames;
  private long lateFrames;
  private long skippedFrames;
  private long worstCycleNanos;

  Telemetry(Scenario scenario, Dispatcher dispatcher) {
    this.scenario = scenario;
    this.dispatcher = dispatcher;
  }

  void published(boolean late, long cycleNanos) {
    frames++;
    lateFrames += late ? 1 : 0;
    worstCycleNanos = Math.max(worstCycleNanos, cycleNanos);
  }

  void skipped(long count) {
    skippedFrames += count;
  }

  ControllerStatus status(long nowMs) {
    Account[] accounts = dispatcher.ledger().accounts();
    List<String> flagged =
        IntStream.range(0, accounts.length)
            .filter(t -> dispatcher.learner().finding(t).ignoresCap())
            .mapToObj(t -> accounts[t].terminal().id())
            .toList();
    Fairness fairness = Fairness.of(dispatcher.ledger().ratesBps(dispatcher.inView()));
    Dispatcher.Tally tally = dispatcher.tally();
    Map<String, Number> figures = new LinkedHashMap<>();
    figures.put("n_sic", scenario.run().nSic());
    figures.put("slot_ms", scenario.timing().slotMs());
    figures.put("terminals", accounts.length);
    figures.put("terminals_present", Stream.of(accounts).filter(Account::isPresent).count());
    figures.put("terminals_suspended", dispatcher.learner().suspended());
    figures.put("terminals_flagged", flagged.size());
    figures.put("min_rate_bps", Math.rint(fairness.leastBps()));
    figures.put("mean_rate_bps", Math.rint(fairness.meanBps()));
    figures.put("jain_index", fairness.jainIndex());
    figures.put("error_rate", (double) tally.failed() / (double) Math.max(1, tally.heard()));
    figures.put("grants", tally.grants());
    figures.put("frames", frames);
    figures.put("late_frames", lateFrames);
    figures.put("skipped_frames", skippedFrames);
    figures.put("fallback_slots", tally.fallbackSlots());
    figures.put("worst_cycle_ms", Math.rint((double) worstCycleNanos / 1e3) / 1e3);
    Map<String, Double> numbers = new LinkedHashMap<>();
    figures.forEach((name, value) -> numbers.put(name, value.doubleValue()));
    return new ControllerStatus(
        scenario.beam(),
        nowMs,
        scenario.run().scheduler(),
        numbers,
        flagged.stream().limit(MOST_FLAGGED_NAMED).toList());
  }
}
