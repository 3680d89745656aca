package evenpass.common.budget;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * For how long one terminal has sent in about the last hour, oldest first. Bursts that are close
 * together count as one at the time of the last, which errs on the safe side.
 */
public record Airtime(List<Charge> charges) {
  public static final Airtime NONE = new Airtime(List.of());

  /** A burst counts for at most this much longer than an hour. */
  public static final long MERGED_MS = 30_000;

  /**
   * A controller counts a grant for this much longer, so that the agent never finds it too early.
   */
  public static final long CONTROLLER_MARGIN_MS = MERGED_MS + 2000;

  /** Time on the air that had ended by this time of day. */
  public record Charge(long endMs, long durationUs) {}

  public Airtime {
    charges = charges.stream().sorted(Comparator.comparingLong(Charge::endMs)).toList();
  }

  /** Returns the part that counts against a burst which begins at this time, later bursts too. */
  public long usedUs(long startMs) {
    long usedUs = 0;
    for (Charge charge : charges) {
      usedUs += charge.endMs() > startMs - Licence.WINDOW_MS ? charge.durationUs() : 0;
    }
    return usedUs;
  }

  /** Returns the first time, from this one on, at which no more than {@code mostUs} counts. */
  public long fallsToMs(long mostUs, long fromMs) {
    long laterUs = 0;
    for (int i = charges.size() - 1; i >= 0; i--) {
      laterUs += charges.get(i).durationUs();
      if (laterUs > mostUs) {
        return Math.max(fromMs, charges.get(i).endMs() + Licence.WINDOW_MS);
      }
    }
    return fromMs;
  }

  /** Returns when the last burst ended, or 0 if there is none. */
  public long lastEndMs() {
    return charges.isEmpty() ? 0 : charges.get(charges.size() - 1).endMs();
  }

  /**
   * Adds a burst. Old charges are dropped only here: a terminal sends only while its clock agrees
   * with the controller's, so a wrong clock at one end erases nothing.
   */
  public Airtime plus(long endMs, long durationUs) {
    // A burst may still be booked that begins a little before this one.
    long oldestMs = endMs - durationUs / 1000 - Licence.WINDOW_MS - MERGED_MS;
    List<Charge> kept = new ArrayList<>();
    Charge merged = new Charge(endMs, durationUs);
    for (Charge charge : charges) {
      if (charge.endMs() / MERGED_MS == endMs / MERGED_MS) {
        merged =
            new Charge(
                Math.max(charge.endMs(), merged.endMs()),
                charge.durationUs() + merged.durationUs());
      } else if (charge.endMs() > oldestMs) {
        kept.add(charge);
      }
    }
    kept.add(merged);
    return new Airtime(kept);
  }

  /** Adds airtime that may yet be used until this time. Unlike a burst, it drops no old charge. */
  public Airtime withReserve(long untilMs, long durationUs) {
    return new Airtime(
        Stream.concat(charges.stream(), Stream.of(new Charge(untilMs, durationUs))).toList());
  }

  /** Returns the same bursts by a clock that has stepped this far forward. */
  public Airtime shifted(long forwardMs) {
    return forwardMs == 0
        ? this
        : new Airtime(
            charges.stream().map(c -> new Charge(c.endMs() + forwardMs, c.durationUs())).toList());
  }
}
