package evenpass.controller.schedule.rules;

import evenpass.common.budget.Decibels;
import evenpass.common.noma.Sic;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;

/** Algorithm 1 with the powers of Proposition 2, so that a slot's bursts all have one rate. */
public final class ModeratedRule extends PaperRule {
  public static final String ID = "paper-moderated";

  @Override
  public String id() {
    return ID;
  }

  @Override
  List<Pick> decide(Outlook outlook, int slot, RunningTotals totals) {
    List<Pick> picks = super.decide(outlook, slot, totals);
    double[] limits = picks.stream().mapToDouble(p -> outlook.snr(slot, p.terminal())).toArray();
    double[] moderated = Sic.moderate(limits);
    for (int i = 0; i < limits.length; i++) {
      picks.set(i, new Pick(picks.get(i).terminal(), Decibels.fromRatio(limits[i] / moderated[i])));
    }
    return picks;
  }
}
