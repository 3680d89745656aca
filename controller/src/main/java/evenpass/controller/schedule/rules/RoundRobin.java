package evenpass.controller.schedule.rules;

import evenpass.controller.plan.FleetOutlook;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** TDMA: one terminal a slot, each in its turn, at full power. */
public final class RoundRobin extends SlotRule {
  public static final String ID = "round-robin";

  /**
   * The terminals whose turn came while the radio link had them listen. Both follow a fixed cycle,
   * so one of them could otherwise miss every turn.
   */
  private final Set<Integer> owedATurn = new LinkedHashSet<>();

  private int next;

  @Override
  public String id() {
    return ID;
  }

  @Override
  List<Pick> decide(Outlook outlook, int slot, RunningTotals totals) {
    for (Iterator<Integer> owed = owedATurn.iterator(); owed.hasNext(); ) {
      int terminal = owed.next();
      if (terminal < outlook.terminals() && totals.contends(slot, terminal)) {
        owed.remove();
        return List.of(Pick.atFullPower(terminal));
      }
    }
    List<Integer> listening = new ArrayList<>();
    for (int tried = 0; tried < outlook.terminals(); tried++) {
      int terminal = (next + tried) % outlook.terminals();
      if (totals.contends(slot, terminal)) {
        next = terminal + 1;
        owedATurn.addAll(listening);
        return List.of(Pick.atFullPower(terminal));
      }
      if (outlook instanceof FleetOutlook fleet
          && totals.wantedBits(terminal) > 0
          && !fleet.canGrant(slot, terminal)
          && fleet.expectedSnr(slot, terminal) > 0) {
        listening.add(terminal);
      }
    }
    return List.of();
  }
}
