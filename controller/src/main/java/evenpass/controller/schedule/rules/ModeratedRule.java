package evenpass.controller.schedule.rules;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;

/** Algorithm 1 with the powers of Proposition 2, so that a slot's bursts all have one rate. */
public final class ModeratedRule extends SlotRule {
  public static final String ID = "paper-moderated";

  @Override
  public String id() {
    return ID;
  }

  @Override
  public DispatchPolicy policy() {
    return DispatchPolicy.AS_PUBLISHED;
  }

  @Override
  List<Pick> decide(Outlook outlook, int slot, RunningTotals totals) {
    List<Pick> picks = strongestFirst(outlook, slot, totals.neediest(slot, outlook.nSic()));
    double[] limits = picks.stream().mapToDouble(p -> outlook.snr(slot, p.terminal())).toArray();
    double[] moderated = Sic.moderate(limits);
    for (int i = 0; i < limits.length; i++) {
      picks.set(i, new Pick(picks.get(i).terminal(), Decibels.fromRatio(limits[i] / moderated[i])));
    }
    return picks;
  }
}
