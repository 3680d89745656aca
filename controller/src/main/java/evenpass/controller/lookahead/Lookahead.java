package evenpass.controller.lookahead;

import evenpass.controller.modem.Modem;
import evenpass.controller.rules.PaperRule;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import java.util.List;

/** Plans the terminals, the decoding order and the powers of a whole window together. */
public final class Lookahead implements Scheduler {
  public static final String ID = "lookahead";

  private static final double STEPS = 4e6;

  private final Modem modem;

  public Lookahead(Modem modem) {
    this.modem = modem;
  }

  @Override
  public String id() {
    return ID;
  }

  @Override
  public List<List<Pick>> schedule(Outlook outlook) {
    Views views = new Views(outlook);
    List<List<Pick>> baseline = new PaperRule().schedule(outlook);
    if (views.contenders().length == 0) {
      return baseline;
    }
    Claims claims = new Claims(outlook, views, baseline);
    Plan plan = new Plan(outlook, views, new FastModem(modem, outlook), claims, baseline);
    long steps = outlook.steps().orElse((long) (STEPS / Math.min(10, 1 + claims.ledgerWindows())));
    Annealer.anneal(plan, new Dice(outlook.seed()), steps, 0);
    Trimmer.trim(plan);
    List<List<Pick>> schedule = plan.schedule();
    return claims.areMetBy(schedule) ? schedule : baseline;
  }
}
