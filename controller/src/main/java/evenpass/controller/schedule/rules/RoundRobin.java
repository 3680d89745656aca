package evenpass.controller.schedule.rules;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;

/** TDMA: one terminal a slot, each in its turn, at full power. */
public final class RoundRobin extends SlotRule {
  public static final String ID = "round-robin";

  private int next;

  @Override
  public String id() {
    return ID;
  }

  @Override
  List<Pick> decide(Outlook outlook, int slot, RunningTotals totals) {
    for (int tried = 0; tried < outlook.terminals(); tried++) {
      int terminal = (next + tried) % outlook.terminals();
      if (totals.contends(slot, terminal)) {
        next = terminal + 1;
        return List.of(Pick.atFullPower(terminal));
      }
    }
    return List.of();
  }
}
