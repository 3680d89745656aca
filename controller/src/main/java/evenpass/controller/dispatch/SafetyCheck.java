package evenpass.controller.dispatch;

import evenpass.common.error.Text;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.BurstEnergy;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Holds a finished slot to the safety rules, whichever stages have filled it. */
final class SafetyCheck {
  /** Backoffs are rounded to a thousandth of a decibel. */
  private static final double ROUNDING_DB = 1e-3;

  private SafetyCheck() {}

  static void require(SlotOutlook now, BurstEnergy energy, List<FittedBurst> bursts)
      throws UnsafeSlotException {
    if (bursts.size() > now.nSic()) {
      throw new UnsafeSlotException(bursts.size() + " bursts, where N_SIC is " + now.nSic());
    }
    long[] carriedBits = now.payloadBits(0, bursts.stream().map(FittedBurst::pick).toList());
    Set<Integer> seen = new HashSet<>();
    for (int i = 0; i < bursts.size(); i++) {
      FittedBurst burst = bursts.get(i);
      TerminalContext terminal = now.terminal(burst.terminal());
      require(seen.add(burst.terminal()), terminal, "has two bursts");
      require(terminal.presence().isPresent(), terminal, "is not ready");
      require(now.forecastSnr(0, burst.terminal()) > 0, terminal, "is out of view");
      require(
          burst.backoffDb() <= terminal.channel().maxBackoffDb() + ROUNDING_DB,
          terminal,
          "has a cap below its least power");
      require(
          energy.joules(terminal, burst.backoffDb()) <= terminal.energy().leftJ(),
          terminal,
          "would exceed its energy limit");
      require(
          burst.isTrial() || burst.bits() <= carriedBits[i],
          terminal,
          "has more bits than its cap carries");
    }
  }

  private static void require(boolean holds, TerminalContext terminal, String otherwise)
      throws UnsafeSlotException {
    if (!holds) {
      throw new UnsafeSlotException(Text.quote(terminal.id()) + " " + otherwise);
    }
  }
}
