package evenpass.agent.link.radio;

import evenpass.common.radiolink.Beacon;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Tells a live beacon from a recorded one, which is just as well signed. A recording is behind the
 * time that earlier beacons and the terminal's own clock add up to, or is of a run that has ended.
 */
final class ReplayCheck {
  /** A host may take this long to be handed a packet. */
  private static final int LATENCY_MS = 250;

  /** Two satellites' clocks may differ by a leap second. */
  private static final int OTHER_SATELLITE_MS = 2000;

  /** The terminal's clock may run fast by one part in so many, which is 50 times what is usual. */
  private static final int DRIFT_DIVISOR = 1000;

  /**
   * If no beacon has passed for this long since one failed, it is our own clock that has stepped.
   */
  private static final long LONGEST_DOUBT_MS = 6 * 3_600_000;

  private static final int MOST_ENDED_RUNS = 32;

  /** A run that was over by this time of its own clock. A later one can have the same number. */
  private record EndedRun(int satellite, long run, long endMs) {
    boolean hasSent(Beacon beacon) {
      return beacon.satellite() == satellite && beacon.run() == run && beacon.sentMs() <= endMs;
    }
  }

  /**
   * What the next beacon is judged by. If that were only the last, then beacons that are each a
   * little later than the one before could move the terminal's time without limit.
   *
   * @param promptest the least delayed beacon of the last one's satellite and run
   * @param promptestOfAll the same for all satellites, since a run last changed
   */
  private record Trusted(Beacon last, HeardBeacon promptest, HeardBeacon promptestOfAll) {}

  private final Deque<EndedRun> endedRuns = new ArrayDeque<>();
  private @Nullable Trusted trusted;
  private @Nullable Long doubtedSinceMs;

  /** Tells whether a beacon is live, and if so judges the next by it. The first always passes. */
  boolean admits(HeardBeacon next) {
    if (trusted != null && isOld(next, trusted)) {
      doubtedSinceMs = doubtedSinceMs == null ? next.heardMs() : doubtedSinceMs;
      if (Math.abs(next.heardMs() - doubtedSinceMs) < LONGEST_DOUBT_MS) {
        return false;
      }
      trusted = null;
      endedRuns.clear();
    }
    trusted = trusted == null ? new Trusted(next.beacon(), next, next) : follow(trusted, next);
    doubtedSinceMs = null;
    return true;
  }

  void noteClockStep(long stepMs) {
    if (trusted != null) {
      trusted =
          new Trusted(
              trusted.last(),
              trusted.promptest().afterStep(stepMs),
              trusted.promptestOfAll().afterStep(stepMs));
    }
    if (doubtedSinceMs != null) {
      doubtedSinceMs += stepMs;
    }
  }

  private boolean isOld(HeardBeacon next, Trusted known) {
    Beacon beacon = next.beacon();
    Beacon last = known.last();
    if (endedRuns.stream().anyMatch(ended -> ended.hasSent(beacon))) {
      return true;
    }
    if (beacon.satellite() != last.satellite()) {
      return behindMs(next, known.promptestOfAll()) > OTHER_SATELLITE_MS;
    }
    // A later run may have an earlier time, since the controller's clock can step back.
    return beacon.run() <= last.run()
        && (behindMs(next, known.promptest()) > LATENCY_MS || beacon.sentMs() <= last.sentMs());
  }

  private Trusted follow(Trusted known, HeardBeacon next) {
    Beacon beacon = next.beacon();
    Beacon last = known.last();
    HeardBeacon promptestOfAll = prompter(next, known.promptestOfAll());
    if (beacon.satellite() != last.satellite()) {
      return new Trusted(beacon, next, promptestOfAll);
    }
    if (beacon.run() == last.run()) {
      return new Trusted(beacon, prompter(next, known.promptest()), promptestOfAll);
    }
    if (endedRuns.size() == MOST_ENDED_RUNS) {
      endedRuns.removeFirst();
    }
    long endMs = known.promptest().controllerMs(next.heardMs());
    endedRuns.add(new EndedRun(last.satellite(), last.run(), endMs));
    return new Trusted(beacon, next, next);
  }

  private static HeardBeacon prompter(HeardBeacon next, HeardBeacon earlier) {
    return behindMs(next, earlier) > 0 ? earlier : next;
  }

  /** Returns how much later a beacon came than the terminal's drift can explain. */
  private static long behindMs(HeardBeacon next, HeardBeacon earlier) {
    long driftMs = Math.abs(next.heardMs() - earlier.heardMs()) / DRIFT_DIVISOR;
    return earlier.aheadMs() - next.aheadMs() - driftMs;
  }
}
