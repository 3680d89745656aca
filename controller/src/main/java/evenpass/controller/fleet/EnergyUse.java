package evenpass.controller.fleet;

import java.util.ArrayList;
import java.util.List;

/**
 * What one terminal was granted to radiate in about the last day, oldest first. Bursts that are
 * close together count as one at the time of the last, which errs on the safe side.
 */
public record EnergyUse(List<Charge> charges) {
  public static final EnergyUse NONE = new EnergyUse(List.of());
  public static final long DAY_MS = 86_400_000;

  private static final long MERGED_MS = 600_000;

  /** Energy that was radiated by this time of the wall clock. */
  public record Charge(long endMs, double joules) {}

  public EnergyUse {
    charges = List.copyOf(charges);
  }

  /** Returns the part that counts against a burst which begins at this time. */
  public double joulesInDayBefore(long timeMs) {
    double joules = 0;
    for (Charge charge : charges) {
      joules += charge.endMs() > timeMs - DAY_MS ? charge.joules() : 0;
    }
    return joules;
  }

  /**
   * Adds a burst. Old charges are dropped only here: a terminal is granted only while its clock
   * agrees with the controller's, so a wrong clock at one end erases nothing.
   */
  public EnergyUse plus(Charge burst) {
    List<Charge> kept = new ArrayList<>();
    Charge merged = burst;
    for (Charge charge : charges) {
      if (charge.endMs() / MERGED_MS == burst.endMs() / MERGED_MS) {
        merged =
            new Charge(Math.max(charge.endMs(), merged.endMs()), charge.joules() + merged.joules());
      } else if (charge.endMs() > burst.endMs() - DAY_MS - MERGED_MS) {
        kept.add(charge);
      }
    }
    kept.add(merged);
    return new EnergyUse(kept);
  }
}
