package evenpass.controller.plan;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Holds a scheduler's answer to the safety rules. */
public final class PickCheck {
  private PickCheck() {}

  /** Returns which rule the picks for a slot of an outlook break, if any. */
  public static Optional<String> fault(Outlook outlook, int slot, List<Pick> picks) {
    if (picks.size() > outlook.nSic()) {
      return Optional.of(picks.size() + " bursts in a slot, where N_SIC is " + outlook.nSic());
    }
    Set<Integer> seen = new HashSet<>();
    for (Pick pick : picks) {
      int terminal = pick.terminal();
      if (terminal >= outlook.terminals()) {
        return Optional.of("terminal number " + terminal + ", of " + outlook.terminals());
      }
      if (!seen.add(terminal)) {
        return Optional.of(outlook.id(terminal) + " twice in a slot");
      }
      if (outlook.snr(slot, terminal) == 0) {
        return Optional.of(outlook.id(terminal) + " where it can't be heard");
      }
    }
    return Optional.empty();
  }
}
