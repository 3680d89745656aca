package evenpass.simulator.shard;

import static java.util.Objects.requireNonNull;

import evenpass.common.time.Loop;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.field.TerminalActivity;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Tells a simulation what a shard's radios and agents have done, in reports of a bounded size. */
final class ShardReporter {
  /** Reports wait this long, so that they don't compete with the rest of their frame's grants. */
  private static final int DELAY_MS = 20;

  private final ShardLink link;
  private final int shard;
  private final Loop loop;
  private final int delayMs;
  private final List<RadioEvent> unreported = new ArrayList<>();
  private @Nullable Long run;
  private LongSupplier lateGrants = () -> 0;
  private long reportedLateGrants;
  private long bursts;

  ShardReporter(ShardLink link, Shard shard, Scenario scenario, Loop loop) {
    this.link = link;
    this.shard = shard.number();
    this.loop = loop;
    // On the radio link a burst may be armed just before its slot, so there is no time to spare.
    delayMs = scenario.usesRadioLink() ? 0 : Math.min(DELAY_MS, scenario.timing().leadMs() / 5);
  }

  /** Begins to report to a run. Until then it only keeps the link up, and drops the events. */
  void reportTo(RunAnnouncement followed, LongSupplier allLateGrants) {
    run = followed.run();
    lateGrants = allLateGrants;
  }

  long bursts() {
    return bursts;
  }

  void add(RadioEvent event) {
    bursts += event instanceof RadioEvent.Sent ? 1 : 0;
    for (RadioEvent piece : ShardReport.pieces(event)) {
      unreported.add(piece);
      if (unreported.size() == ShardReport.MOST_EVENTS) {
        flush();
      } else if (unreported.size() == 1) {
        loop.after(delayMs, this::flush);
      }
    }
  }

  /** Sends a report even if there is no news, since that shows that the shard is there. */
  void flush() {
    if (run == null) {
      link.keepInTouch();
    } else {
      long late = lateGrants.getAsLong();
      link.send(new ShardReport(run, shard, late - reportedLateGrants, unreported, List.of()));
      reportedLateGrants = late;
    }
    unreported.clear();
  }

  void sendActivities(List<TerminalActivity> all) {
    for (int from = 0; from < all.size(); from += ShardReport.MOST_EVENTS) {
      List<TerminalActivity> part =
          all.subList(from, Math.min(all.size(), from + ShardReport.MOST_EVENTS));
      link.send(new ShardReport(requireNonNull(run), shard, 0, List.of(), part));
    }
  }
}
