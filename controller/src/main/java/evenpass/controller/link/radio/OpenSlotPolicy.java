package evenpass.controller.link.radio;

import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.Scenario;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;

/**
 * Estimates how many terminals are trying to get in, and from that decides which slots are open and
 * how far the terminals must spread their tries. Slots are counted from the start of the run.
 *
 * <p>A slot that nobody was granted is opened for free. More are set aside as they are needed, but
 * never over two in five, so that granted bursts go on in any crowd. Beyond that the spread grows,
 * which holds each open slot near the N_SIC bursts that it can decode.
 */
final class OpenSlotPolicy {
  /** The slots that a beacon opens, and one in how many beacons a terminal may use. */
  record Opening(List<Long> slots, double spread) {}

  private static final double MOST_RESERVED_SHARE = 0.4;

  /**
   * While slots are left over, more are set aside until each has this share of N_SIC bursts, at
   * which few collide.
   */
  private static final double LIGHT_LOAD = 0.5;

  /** Each slot's outcome moves the estimate by this share, so it doubles or halves in a second. */
  private static final double GAIN = 0.3;

  /** It also bounds what a jammer can do: the link is back a few seconds after it has stopped. */
  private static final double MOST_SPREAD = 4096;

  /** An outcome that comes later than this is ignored. */
  private static final int OUTCOME_WAIT_S = 10;

  private final RadioSchedule schedule;
  private final int nSic;
  private final long outcomeWaitSlots;
  private final NavigableSet<Long> reserved = new TreeSet<>();
  private final NavigableSet<Long> ungranted = new TreeSet<>();

  /** For each open slot with no outcome yet, how many terminals one burst in it stands for. */
  private final NavigableMap<Long, Double> awaited = new TreeMap<>();

  private long firstUndecided;
  private double contenders;
  private boolean wasSwamped;

  /** The part of a slot that was wanted, and has not been set aside yet. */
  private double owedSlots;

  OpenSlotPolicy(Scenario scenario, RadioSchedule schedule) {
    this.schedule = schedule;
    nSic = scenario.run().nSic();
    outcomeWaitSlots = scenario.timing().slotsIn(OUTCOME_WAIT_S);
  }

  boolean isSetAside(long slot) {
    return reserved.contains(slot);
  }

  /**
   * Notes a frame of a contact. Only such slots are known to be free, since an earlier controller
   * may have granted those before them.
   */
  void noteFrame(long firstSlot, long endSlot, Set<Long> granted) {
    ungranted.tailSet(firstSlot).clear(); // The clock may have stepped back.
    LongStream.range(firstSlot, endSlot)
        .filter(slot -> !granted.contains(slot))
        .forEach(ungranted::add);
    firstUndecided = endSlot;
  }

  /** Decides what the beacon in this slot opens. */
  Opening open(long beaconSlot) {
    int period = schedule.periodSlots();
    long first = beaconSlot + schedule.firstOpenOffset();
    reserved.headSet(first).clear();
    ungranted.headSet(first).clear();
    awaited.headMap(beaconSlot - outcomeWaitSlots).clear();
    reserve(Math.max(first, firstUndecided));
    List<Long> slots =
        LongStream.range(first, first + period)
            .filter(slot -> slot < firstUndecided ? ungranted.contains(slot) : isOpenAnyway(slot))
            .boxed()
            .toList();
    double spread =
        Math.max(1, Math.min(MOST_SPREAD, contenders / nSic / Math.max(1, slots.size())));
    slots.forEach(slot -> awaited.put(slot, spread * slots.size()));
    return new Opening(slots, spread);
  }

  /** Takes the outcome of a slot, and tells whether that was open and has had none before. */
  boolean takeOutcome(long slot, int decoded, boolean collided) {
    Double weight = awaited.remove(slot);
    if (weight == null) {
      return false;
    }
    // A collision doesn't say how many took part. If it left nothing to decode, they were many.
    boolean isSwamped = collided && decoded == 0;
    double bursts = !collided ? decoded : isSwamped ? 4.0 * nSic : decoded + 0.75 * nSic;
    // Two such slots in a row are no accident, and every second of a crowd wastes its batteries.
    contenders += (isSwamped && wasSwamped ? 1 : GAIN) * (bursts * weight - contenders);
    wasSwamped = isSwamped;
    return true;
  }

  private boolean isOpenAnyway(long slot) {
    return isSetAside(slot) || schedule.isAlwaysOpen(slot);
  }

  private void reserve(long fromSlot) {
    int period = schedule.periodSlots();
    double load = ungranted.stream().allMatch(this::isOpenAnyway) ? 1 : LIGHT_LOAD;
    owedSlots += Math.min(contenders / nSic / load, MOST_RESERVED_SHARE * period);
    for (long slot = fromSlot; owedSlots >= 1; slot++, owedSlots--) {
      reserved.add(slot);
    }
  }
}
