package evenpass.simulator.run;

import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the agents' own counts in the plan of a constellation, where no controller knows
 * what the others have granted. A controller that flies alone needs no such reports.
 */
final class IdealAirtime {
  private final Licence[] licences;
  private final Airtime[] counts;
  private final Timing timing;

  IdealAirtime(Scenario scenario, boolean isConstellation) {
    timing = scenario.timing();
    licences =
        scenario.terminals().stream()
            .map(terminal -> isConstellation ? terminal.licence() : Licence.UNLIMITED)
            .toArray(Licence[]::new);
    counts = new Airtime[licences.length];
    Arrays.fill(counts, Airtime.NONE);
  }

  boolean limitsAnyone() {
    return Arrays.stream(licences).anyMatch(Licence::limitsAirtime);
  }

  /** Returns what a terminal's status would state. */
  @Nullable Long leftMs(int terminal, long wallMs) {
    return licences[terminal].limitsAirtime() ? leftUs(terminal, wallMs) / 1000 : null;
  }

  /** Counts a burst, unless the agent would leave it out, and tells whether it is sent. */
  boolean send(int terminal, long wireSlot) {
    if (!licences[terminal].limitsAirtime()) {
      return true;
    }
    long startMs = wireSlot * timing.slotMs();
    boolean isAllowed = leftUs(terminal, startMs) >= timing.burstUs();
    if (isAllowed) {
      counts[terminal] = counts[terminal].plus(startMs + timing.slotMs(), timing.burstUs());
    }
    return isAllowed;
  }

  private long leftUs(int terminal, long wallMs) {
    return Math.max(0, licences[terminal].airtimeUs() - counts[terminal].usedUs(wallMs));
  }
}
