package evenpass.controller.schedule.rules;

import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.List;

/** The paper's Algorithm 1: the terminals with the least credit, strongest first, at full power. */
public sealed class PaperRule extends SlotRule permits ModeratedRule {
  public static final String ID = "paper";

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
    return strongestFirst(outlook, slot, totals.neediest(slot, outlook.nSic()));
  }
}
