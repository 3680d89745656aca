package evenpass.agent.session;

import evenpass.common.net.RoundTrip;
import evenpass.common.wire.ControlRates;
import evenpass.common.wire.ExtendedReply;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/**
 * Judges whether this clock and the controller's agree.
 *
 * <p>The controller read its clock at some moment of a round trip, so each trip confines the offset
 * to an interval. The times that the status and the reply take to send narrow it. Where the recent
 * intervals overlap wholly inside or outside the tolerance, that settles it. Otherwise the clocks
 * count as agreeing if the middle of the overlap is inside, once there are a few trips, which
 * assumes that the rest of the quickest trips up and down takes about equally long. A middle that
 * is outside decides nothing, since a link that is slower one way looks the same as a wrong clock.
 */
final class ClockCheck {
  enum Agreement {
    UNKNOWN,
    /** More trips won't settle it, unless the link's delay changes. */
    UNDECIDED,
    AGREE,
    DISAGREE
  }

  /** Bounds on the controller's clock minus ours. */
  private record Offset(long leastMs, long mostMs) {}

  private record Trip(Offset offset, long receivedMs) {}

  private static final int TRIPS_KEPT = 8;
  private static final int TRIPS_FOR_ESTIMATE = 4;

  /**
   * While the clocks agree, a trip of up to this age is kept even if there are many newer ones.
   * Those may all have been delayed behind grants, and so say less.
   */
  private static final int RECENT_MS = 10_000;

  /**
   * When both clocks step back alike, a delayed grant from before looks fresh, but means another
   * moment. After a leap second it takes this long until every such grant seems too old.
   */
  private static final int SETTLING_MS = 2000;

  private static final long NEVER = Long.MAX_VALUE;

  private final Deque<Trip> trips = new ArrayDeque<>();

  /** The size of each status that may still be answered, by when it was sent. */
  private final Map<Long, Integer> awaited = new HashMap<>();

  private final int toleranceMs;
  private Offset overlap = new Offset(0, 0);
  private ControlRates rates = ControlRates.UNSTATED;

  /** By how much the last trip was quicker than the rates allow. */
  private long tooQuickMs;

  private boolean settling;
  private long agreedSinceMs = NEVER;

  ClockCheck(int toleranceMs) {
    this.toleranceMs = toleranceMs;
  }

  /** Notes the start of a round trip, with a packet of this size. */
  void noteStatus(long sentMs, int statusBytes) {
    awaited.keySet().removeIf(earlierMs -> sentMs - earlierMs > RoundTrip.LONGEST_MS);
    awaited.put(sentMs, statusBytes);
  }

  /** Takes a round trip, and tells whether it was awaited and recent enough to mean anything. */
  boolean add(ExtendedReply reply, int replyBytes, long receivedMs) {
    long sentMs = reply.reply().echoMs();
    long controllerMs = reply.reply().sentMs();
    Integer statusBytes = awaited.remove(sentMs);
    if (statusBytes == null || receivedMs < sentMs || receivedMs - sentMs > RoundTrip.LONGEST_MS) {
      return false;
    }
    rates = reply.rates();
    long upMs = (long) rates.uplinkMs(statusBytes);
    long downMs = (long) rates.downlinkMs(replyBytes);
    tooQuickMs = Math.max(0, upMs + downMs - (receivedMs - sentMs));
    // Both clocks are read to the millisecond, hence the 1.
    long leastMs = controllerMs + leastMs(downMs) - receivedMs - 1;
    long mostMs = controllerMs - leastMs(upMs) - sentMs + 1;
    trips.addLast(new Trip(new Offset(leastMs, mostMs), receivedMs));
    overlap = overlap();
    // Trips that contradict the newest are from before a clock drifted or stepped.
    while (overlap.leastMs() > overlap.mostMs() || canDropOldestTrip(receivedMs)) {
      trips.removeFirst();
      overlap = overlap();
    }
    if (settling) {
      agreedSinceMs = compare() == Agreement.AGREE ? Math.min(agreedSinceMs, receivedMs) : NEVER;
      settling = agreedSinceMs > receivedMs - SETTLING_MS;
    }
    return true;
  }

  /**
   * Tells whether a message from the controller shows that the clocks still agree. It is assumed to
   * have been delayed as long as the last reply, apart from its size. Call it only while they are
   * found to agree.
   */
  boolean confirms(long controllerMs, int bytes, long receivedMs) {
    long arrivedMs = controllerMs + leastMs((long) rates.downlinkMs(bytes));
    long driftMs = arrivedMs - receivedMs - 1 - trips.getLast().offset().leastMs();
    return Math.abs(offsetMs() + driftMs) <= toleranceMs;
  }

  void forget() {
    trips.clear();
    agreedSinceMs = NEVER;
  }

  /** Our clock has stepped, so a trip that is under way would be timed by two different clocks. */
  void noteStep() {
    forget();
    awaited.clear();
    settling = true;
  }

  Agreement agreement() {
    Agreement agreement = compare();
    return settling && agreement == Agreement.AGREE ? Agreement.UNKNOWN : agreement;
  }

  private boolean canDropOldestTrip(long nowMs) {
    return trips.size() > TRIPS_KEPT
        && (nowMs - trips.getFirst().receivedMs() > RECENT_MS || compare() != Agreement.AGREE);
  }

  private Agreement compare() {
    if (trips.isEmpty()) {
      return Agreement.UNKNOWN;
    }
    if (overlap.leastMs() > toleranceMs || overlap.mostMs() < -toleranceMs) {
      return Agreement.DISAGREE;
    }
    if (overlap.leastMs() >= -toleranceMs && overlap.mostMs() <= toleranceMs) {
      return Agreement.AGREE;
    }
    if (Math.abs(offsetMs()) <= toleranceMs) {
      return trips.size() < TRIPS_FOR_ESTIMATE ? Agreement.UNKNOWN : Agreement.AGREE;
    }
    // A queue in one direction looks like an offset, so it is given time to clear.
    return trips.size() < TRIPS_KEPT ? Agreement.UNKNOWN : Agreement.UNDECIDED;
  }

  /** Returns what the trips show, in words. */
  String describe() {
    if (compare() == Agreement.DISAGREE) {
      return "the controller's is %s ms %s, and the tolerance is %s ms"
          .formatted(Math.abs(offsetMs()), offsetMs() > 0 ? "ahead" : "behind", toleranceMs);
    }
    return ("the controller's is from %s to %s ms ahead, and the tolerance is %s ms; state the"
            + " link's rates as control.rate_bps and control.downlink_bps, or raise"
            + " --clock-tolerance-ms")
        .formatted(overlap.leastMs(), overlap.mostMs(), toleranceMs);
  }

  /** Returns the best guess at the controller's clock minus ours. */
  private long offsetMs() {
    return (overlap.leastMs() + overlap.mostMs()) / 2;
  }

  /** Returns the least time in one direction. If a trip was too quick, either may be the cause. */
  private long leastMs(long sendingMs) {
    return Math.max(0, sendingMs - tooQuickMs);
  }

  private Offset overlap() {
    long least = Long.MIN_VALUE;
    long most = Long.MAX_VALUE;
    for (Trip trip : trips) {
      least = Math.max(least, trip.offset().leastMs());
      most = Math.min(most, trip.offset().mostMs());
    }
    return new Offset(least, most);
  }
}
