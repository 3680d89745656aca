package evenpass.simulator.air;

import evenpass.controller.visibility.Terminal;
import evenpass.simulator.time.RunClock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Holds all that the radios send, on any carrier, to their licences. It counts each burst to the
 * microsecond, and shares no arithmetic with the agent or the controller.
 */
final class LicenceCheck {
  private static final long HOUR_US = 3_600_000_000L;
  private static final double TOLERANCE_DB = 1e-6;

  /** One terminal's bursts of the last hour. */
  private static final class RecentAirtime {
    private final NavigableMap<Long, Long> durationsByStartUs = new TreeMap<>();
    private long totalUs;

    /** Adds a burst, and returns the airtime of the hour that ends with the latest. */
    long add(long startUs, long durationUs) {
      durationsByStartUs.merge(startUs, durationUs, Long::sum);
      totalUs += durationUs;
      Map.Entry<Long, Long> last = durationsByStartUs.lastEntry();
      long fromUs = last.getKey() + last.getValue() - HOUR_US;
      Map.Entry<Long, Long> first = durationsByStartUs.firstEntry();
      while (first.getKey() + first.getValue() <= fromUs) {
        totalUs -= durationsByStartUs.pollFirstEntry().getValue();
        first = durationsByStartUs.firstEntry();
      }
      return totalUs - Math.max(0, fromUs - first.getKey());
    }

    void withdrawAfter(long atUs) {
      while (!durationsByStartUs.isEmpty() && durationsByStartUs.lastKey() > atUs) {
        totalUs -= durationsByStartUs.pollLastEntry().getValue();
      }
    }
  }

  private final List<Terminal> terminals;
  private final RunClock clock;
  private final SimulatedReceiver violations;
  private final Map<Integer, RecentAirtime> recent = new HashMap<>();

  LicenceCheck(List<Terminal> terminals, RunClock clock, SimulatedReceiver violations) {
    this.terminals = terminals;
    this.clock = clock;
    this.violations = violations;
  }

  void take(RadioEvent event) {
    if (event instanceof RadioEvent.Sent burst) {
      check(burst);
    } else if (event instanceof RadioEvent.Disarmed disarmed) {
      RecentAirtime own = recent.get(disarmed.terminal());
      if (own != null) {
        own.withdrawAfter(disarmed.atUs());
      }
    }
  }

  private void check(RadioEvent.Sent burst) {
    int index = burst.transmission().terminal();
    Terminal terminal = terminals.get(index);
    double eirpDbm = burst.transmission().powerDbm() + terminal.gainDbi();
    if (eirpDbm > terminal.licence().maxEirpDbm() + TOLERANCE_DB) {
      violations.note(Violation.ABOVE_EIRP, clock.currentSlot(), index);
    }
    double share = terminal.licence().dutyCycle();
    if (share < 1) {
      RecentAirtime own = recent.computeIfAbsent(index, any -> new RecentAirtime());
      if (own.add(burst.startUs(), burst.durationUs()) > Math.round(share * HOUR_US)) {
        violations.note(Violation.ABOVE_DUTY_CYCLE, clock.currentSlot(), index);
      }
    }
  }
}
