package evenpass.controller.scenario;

import evenpass.common.message.GrantMessage;
import evenpass.common.radiolink.Answer;
import evenpass.common.radiolink.Beacon;
import java.util.Optional;
import org.hipparchus.util.ArithmeticUtils;

/**
 * The fixed part of the radio link's timetable: when beacons go out, which slots are always open,
 * and when each terminal listens. It never changes, so a plan can allow for it. Slots are counted
 * from the start of the run.
 */
public final class RadioSchedule {
  /** The modem is given each packet this long before it is to start. */
  public static final int MODEM_LEAD_MS = 30;

  /** A terminal has this long to check a packet and arm its radio, in a low orbit. */
  public static final int REACTION_MS = 50;

  private static final int LEAST_PERIOD_MS = 1000;

  /** A fleet that takes every slot must still let others in, at the cost of one slot in 4 s. */
  private static final int BEACONS_PER_FIXED_OPEN_SLOT = 4;

  /** A terminal that sends all the time hears one beacon in so many, at least. */
  private static final int LONGEST_CYCLE_TURNS = 4;

  private final Timing timing;
  private final long downlinkBps;

  /** A terminal listens for this many slots at a time, which hold a beacon. */
  private final int turnSlots;

  /** It listens in one turn of so many, which is one within any lead time. */
  private final int cycleTurns;

  private final int periodSlots;

  RadioSchedule(Timing timing, long downlinkBps) {
    this.timing = timing;
    this.downlinkBps = downlinkBps;
    turnSlots = (int) timing.slotsIn((MODEM_LEAD_MS + beaconMs() + REACTION_MS / 2) / 1000.0);
    int turnMs = turnSlots * timing.slotMs();
    cycleTurns = Math.max(2, Math.min(LONGEST_CYCLE_TURNS, timing.leadMs() / turnMs + 1));
    long leastMs = Math.max(Math.max(LEAST_PERIOD_MS, timing.frameMs()), 3 * beaconMs());
    long turns = (leastMs + turnMs - 1) / turnMs;
    // With a common factor, some terminals would never listen during a beacon.
    while (ArithmeticUtils.gcd(turns, cycleTurns) > 1) {
      turns++;
    }
    periodSlots = (int) turns * turnSlots;
  }

  public long downlinkBps() {
    return downlinkBps;
  }

  /** Returns how long a packet takes to send, rounded up. */
  public long sendingMs(int bytes) {
    return (8000L * bytes + downlinkBps - 1) / downlinkBps;
  }

  /**
   * Returns the slots from one beacon to the next. One goes out in each slot that is a multiple.
   */
  public int periodSlots() {
    return periodSlots;
  }

  /** Returns how long after its own slot the first slot comes that a beacon can open. */
  public int firstOpenOffset() {
    return (int) timing.slotsIn((MODEM_LEAD_MS + beaconMs() + REACTION_MS) / 1000.0);
  }

  /** Returns how long after rising a terminal has heard a beacon, and then a grant. */
  public int acquisitionSlots() {
    return periodSlots + (int) timing.slotsIn(timing.leadMs() / 1000.0);
  }

  public boolean isAlwaysOpen(long slot) {
    return Math.floorMod(slot + 1, BEACONS_PER_FIXED_OPEN_SLOT * periodSlots) == 0;
  }

  /**
   * Tells whether a terminal is left without a grant in a slot, since it is deaf while it sends.
   */
  public boolean isListening(long slot, int terminal) {
    return Math.floorMod(Math.floorDiv(slot, turnSlots) + terminal, cycleTurns) == 0;
  }

  /** Returns for how many bursts in each slot the downlink can carry grants and receipts. */
  public int mostGrants() {
    double bytes =
        (double) downlinkBps / 8 * timing.slotS() - (double) Beacon.MAX_BYTES / periodSlots;
    return (int) (bytes / Answer.GRANT_AND_RECEIPT_BYTES);
  }

  /** Returns why the link can't work with this timing and rate, if it can't. */
  Optional<String> fault() {
    long neededMs = MODEM_LEAD_MS + beaconMs() + 2 * REACTION_MS;
    if (timing.leadMs() < neededMs) {
      return Optional.of(
          "leaves a grant no time behind a beacon, which takes %s ms; raise control.downlink_bps, or lead_ms to %s"
              .formatted(beaconMs(), neededMs));
    }
    if (mostGrants() < 1) {
      return Optional.of(
          "can't carry the beacons and one grant for each slot; raise control.downlink_bps or"
              + " slot_ms");
    }
    long reachMs = (long) (firstOpenOffset() + periodSlots - 1) * timing.slotMs();
    if (Math.max(reachMs, (long) periodSlots * timing.slotMs()) > GrantMessage.HORIZON_MS) {
      return Optional.of(
          "would need slots to be opened over %s ms ahead; raise control.downlink_bps, or lower slot_ms or frame_slots"
              .formatted(GrantMessage.HORIZON_MS));
    }
    return Optional.empty();
  }

  private long beaconMs() {
    return sendingMs(Beacon.MAX_BYTES);
  }
}
