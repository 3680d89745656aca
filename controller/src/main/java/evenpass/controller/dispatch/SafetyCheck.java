package evenpass.controller.dispatch;

import evenpass.common.error.Text;
import evenpass.controller.fleet.TerminalContext;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds a finished slot to the safety rules, whichever stages have filled it. */
final class SafetyCheck {
  /** Backoffs are rounded to a thousandth of a decibel. */
  private static final double ROUNDING_DB = 1e-3;

  private SafetyCheck() {}

  /** Returns which rule the bursts break, if any. That always means a fault in the controller. */
  static Optional<String> fault(SlotOutlook now, List<FittedBurst> bursts) {
    if (bursts.size() > now.nSic()) {
      return Optional.of(bursts.size() + " bursts, where N_SIC is " + now.nSic());
    }
    long[] carriedBits = now.payloadBits(0, bursts.stream().map(FittedBurst::pick).toList());
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < bursts.size(); i++) {
      FittedBurst burst = bursts.get(i);
      String fault =
          seen.add(burst.terminal()) ? fault(now, burst, carriedBits[i]) : "has two bursts";
      if (fault != null) {
        return Optional.of(Text.quote(now.id(burst.terminal())) + " " + fault);
      }
    }
    return Optional.empty();
  }

  private static @Nullable String fault(SlotOutlook now, FittedBurst burst, long carriedBits) {
    TerminalContext terminal = now.terminal(burst.terminal());
    if (!terminal.presence().isPresent()) {
      return "is not ready";
    }
    if (now.forecastSnr(0, burst.terminal()) == 0) {
      return "is out of view";
    }
    if (!now.canGrant(0, burst.terminal())) {
      return "has a slot that is open, or in which it must listen";
    }
    if (!(burst.backoffDb() <= terminal.channel().maxBackoffDb() + ROUNDING_DB)) {
      return "has a cap below its least power";
    }
    if (now.context().energy().joules(terminal, burst.backoffDb()) > terminal.energy().leftJ()) {
      return "would exceed its energy limit";
    }
    if (terminal.airtime().burstsAt(now.context().startMs(now.slot())) == 0) {
      return "would exceed its duty cycle";
    }
    return burst.isTrial() || burst.bits() <= carriedBits
        ? null
        : "has more bits than its cap carries";
  }
}
