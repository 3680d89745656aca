package evenpass.controller.visibility;

import evenpass.common.error.BadInputException;
import evenpass.common.error.WarningLog;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The contacts of a flight with no end. It holds the current one and the next few, which are found
 * on another thread so that no frame waits for a search. It is safe across threads.
 */
final class LiveContacts implements Contacts {
  private static final Logger LOG = LoggerFactory.getLogger(LiveContacts.class);

  /** The planner looks across a gap, at the contact after it, and at what follows that. */
  private static final int SEGMENTS_AHEAD = 4;

  private static final Duration RETRY = Duration.ofHours(1);

  private final ContactSearch search;
  private final Executor background;
  private final ConcurrentNavigableMap<Long, Segment> known = new ConcurrentSkipListMap<>();
  private final WarningLog warnings = new WarningLog(LOG::warn);
  private volatile @Nullable Segment current;

  LiveContacts(ContactSearch search, Executor background) {
    this.search = search;
    this.background = background;
  }

  @Override
  public Segment at(long slot) {
    return lookUp(slot).orElseGet(() -> find(slot));
  }

  @Override
  public ViewForecast views(int slotMs) {
    return search.views();
  }

  @Override
  public void advanceTo(long slot) {
    if (lookUp(slot).isEmpty()) {
      known.clear(); // The clock has stepped.
    }
    Segment reached = at(slot);
    if (!reached.equals(current)) {
      current = reached;
      known.headMap(reached.firstSlot()).clear();
      background.execute(() -> findFollowing(reached));
    }
  }

  private void findFollowing(Segment reached) {
    Segment last = reached;
    for (int i = 0; i < SEGMENTS_AHEAD && reached.equals(current); i++) {
      last = at(last.endSlot());
    }
  }

  private Optional<Segment> lookUp(long slot) {
    return Optional.ofNullable(known.floorEntry(slot))
        .map(Map.Entry::getValue)
        .filter(segment -> slot < segment.endSlot());
  }

  private synchronized Segment find(long slot) {
    Optional<Segment> foundMeanwhile = lookUp(slot);
    if (foundMeanwhile.isPresent()) {
      return foundMeanwhile.get();
    }
    Pass pass = passOrGap(slot, Objects.requireNonNullElse(known.higherKey(slot), ENDLESS));
    Segment found =
        lookUp(slot - 1).map(before -> before.followedBy(pass)).orElse(new Segment(slot, pass, 0));
    known.put(slot, found);
    return found;
  }

  /** In flight a satellite with no position is no reason to stop, since new elements may come. */
  private Pass passOrGap(long slot, long endSlot) {
    try {
      return search.at(slot, endSlot);
    } catch (BadInputException e) {
      Instant time = search.time(slot);
      warnings.warn("found no pass", time + ": " + e.getMessage());
      return new Gap((int) (Math.min(endSlot, search.firstSlotFrom(time.plus(RETRY))) - slot));
    }
  }
}
