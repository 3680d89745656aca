package evenpass.agent.link.radio;

import evenpass.common.message.Grant;
import evenpass.common.radiolink.Beacon;
import java.util.List;
import java.util.OptionalLong;
import java.util.random.RandomGenerator;

/**
 * Chooses an open slot at random, so that a crowd's tries are spread as the beacon asks, and then
 * the rate and the power of the burst.
 */
public final class OpenSlotChooser {
  /** It takes this long to fill a burst and arm the radio, over a serial port too. */
  private static final int ARMING_MS = 45;

  /** The first tries that fail are put down to chance, and later ones halve the rate of trying. */
  private static final int FAILURES_UNTIL_BACKOFF = 3;

  private static final int MOST_HALVINGS = 8;

  /** Outside a crowd, a failed try may have been too weak. */
  private static final double RAISE_DB = 3;

  /** In a crowd a burst has one of so many powers, since equal ones are hardest to separate. */
  private static final int CROWD_POWERS = 4;

  /** Listening for longer than this takes more energy than sleeping and finding a beacon again. */
  private static final int LONGEST_LISTENING_MS = 4000;

  /** A terminal that backs off looks again this soon, in case the crowd has gone. */
  private static final int LONGEST_BACKOFF_MS = 60_000;

  /**
   * A terminal that will lose the satellite this soon tries more often, since the others can wait.
   */
  private static final int LAST_CHANCE_MS = 60_000;

  private static final double LAST_CHANCE_WEIGHT = 4;

  private final RandomGenerator random;

  /** The beacons that went by during a back-off add to the chance at the next one. */
  private double missedBeacons;

  OpenSlotChooser(RandomGenerator random) {
    this.random = random;
  }

  /** Returns the open slots of a beacon that a burst can still be armed for. */
  public List<Long> usableSlots(HeardBeacon heard, long wallMs) {
    return heard.beacon().open().slots().stream()
        .filter(
            slot -> {
              SignalPath path = heard.pathIn(slot);
              long leftMs = slot * heard.beacon().slotMs() - heard.controllerMs(wallMs);
              return path.isInView() && leftMs - path.delayUs() / 1000 > ARMING_MS;
            })
        .toList();
  }

  /** Returns one of these slots, or none if the terminal is to wait. Ask once for each beacon. */
  public OptionalLong draw(HeardBeacon heard, List<Long> slots, int failures) {
    int halvings = Math.min(MOST_HALVINGS, Math.max(0, failures - FAILURES_UNTIL_BACKOFF + 1));
    double weight = heard.setsWithin(LAST_CHANCE_MS) ? LAST_CHANCE_WEIGHT : 1;
    double chance = weight * (1 + missedBeacons) / heard.beacon().open().spread() / (1 << halvings);
    missedBeacons = 0;
    return random.nextDouble() < chance
        ? OptionalLong.of(slots.get(random.nextInt(slots.size())))
        : OptionalLong.empty();
  }

  /** Returns for how long a terminal whose draw has failed should sleep, which may be 0. */
  public long backOffMs(HeardBeacon heard) {
    Beacon beacon = heard.beacon();
    double expectedMs = beacon.open().spread() * beacon.open().periodMs();
    if (expectedMs <= LONGEST_LISTENING_MS) {
      return 0;
    }
    double sleepMs = Math.min(expectedMs / 2, LONGEST_BACKOFF_MS) * random.nextDouble(0.5, 1.5);
    if (heard.setsWithin(LAST_CHANCE_MS / 2 + (long) sleepMs)) {
      return 0;
    }
    missedBeacons = sleepMs / beacon.open().periodMs();
    return (long) sleepMs;
  }

  /**
   * Returns the burst for an open slot. It has the slowest rate that holds all that waits. If the
   * terminal can reach no such rate it has the slowest of all, since the rest will be granted.
   *
   * @param limitDbm the terminal's own limit, which may be infinite
   */
  public Grant burst(
      HeardBeacon heard,
      long slot,
      long wantedBits,
      double limitDbm,
      double gainDbi,
      int failures) {
    Beacon beacon = heard.beacon();
    Beacon.PowerRange powers = beacon.powers();
    double mostDbm = Math.min(limitDbm, powers.mostDbm());
    double zeroDbDbm = heard.pathIn(slot).eirpForZeroDbDbm() - gainDbi;
    List<Beacon.OpenFormat> formats = beacon.open().formats();
    Beacon.OpenFormat format =
        formats.stream()
            .filter(each -> each.payloadBits() >= wantedBits)
            .findFirst()
            .filter(each -> zeroDbDbm + each.snrDb() <= mostDbm || Double.isInfinite(zeroDbDbm))
            .orElse(formats.get(0));
    double raiseDb =
        RAISE_DB * (beacon.open().spread() > 1 ? random.nextInt(CROWD_POWERS) : failures);
    double wantedDbm = Math.max(powers.leastDbm(), zeroDbDbm + format.snrDb() + raiseDb);
    double steps = Math.floor(Math.max(0, mostDbm - wantedDbm) / powers.stepDb() + 1e-9);
    double powerDbm = Math.rint((mostDbm - steps * powers.stepDb()) * 1000) / 1000;
    return heard.grant(slot, powerDbm, format.payloadBits(), format.mode());
  }
}
