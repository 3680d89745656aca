package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.AirtimePace;
import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.Shortlist;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The schedule that a search starts from where there are limits. Each terminal spreads its energy
 * evenly over its bursts. With a limit on waiting the slots go to those who have waited longest,
 * which keeps the limit if any schedule does, and otherwise to those with the least credit.
 */
final class LimitedBaseline {

  private final Outlook outlook;
  private final PlanningProblem problem;
  private final WindowSnrs snrs;
  private final FastRateModel rates;
  private final double usefulSnr;
  private final double[] backoffsDb;
  private final double[] energyLeft;
  private final int[] burstsLeft;

  /** By terminal, the first slot after the pause that its duty cycle calls for. */
  private final int[] resumeSlots;

  private final AirtimePace pace;
  private final double[] bits;
  private final long[] waitedSlots;

  /** By slot, how many contenders are in view. */
  private final int[] crowds;

  /** The outlook gives the credits. Unlike the input's, they may leave out the future shares. */
  LimitedBaseline(SearchInput input, Outlook outlook, WindowLimits limits) {
    this.outlook = outlook;
    problem = limits.problem();
    snrs = input.snrs();
    rates = input.rates();
    usefulSnr = LookaheadSettings.DEFAULT.targets().usefulSnrRatio() * rates.model().leastSnr();
    backoffsDb = new double[outlook.terminals()];
    energyLeft = new double[outlook.terminals()];
    bits = new double[outlook.terminals()];
    waitedSlots = new long[outlook.terminals()];

    burstsLeft = new int[outlook.terminals()];
    resumeSlots = new int[outlook.terminals()];
    pace = new AirtimePace(problem.context(), problem.maxWaitSlots());
    crowds = new int[outlook.slots()];
    double[] bursts = expectedBursts();
    for (int terminal : snrs.contenders()) {
      energyLeft[terminal] = limits.budgets().budget(terminal);
      burstsLeft[terminal] = limits.budgets().burstBudget(terminal);
      backoffsDb[terminal] =
          limits
              .budgets()
              .evenBackoffDb(terminal, Math.min(bursts[terminal], burstsLeft[terminal]) + 1);
      if (problem.maxWaitSlots().isEmpty()) {
        pause(terminal, snrs.slots(terminal)[0]);
      }
      waitedSlots[terminal] = problem.waitedSlots(terminal);
    }
  }

  List<List<Pick>> schedule() {
    List<List<Pick>> schedule = new ArrayList<>();
    for (int slot = 0; slot < outlook.slots(); slot++) {
      Interruption.check();
      schedule.add(decide(slot));
    }
    return schedule;
  }

  private List<Pick> decide(int slot) {
    boolean limitsWaiting = problem.maxWaitSlots().isPresent();
    Shortlist next = new Shortlist(outlook.nSic());
    for (int terminal : snrs.contenders()) {
      double key =
          limitsWaiting
              ? (double) -waitedSlots[terminal]
              : (outlook.creditBits(terminal) + bits[terminal]) / outlook.weight(terminal);
      if (next.admits(key)
          && burstsLeft[terminal] > 0
          && slot >= resumeSlots[terminal]
          && (limitsWaiting || bits[terminal] < outlook.wantedBits(terminal))
          && snrs.canPick(slot, terminal)
          && EnergyBudgets.energy(backoffDb(slot, terminal)) <= energyLeft[terminal]) {
        next.offer(terminal, key);
      }
      waitedSlots[terminal] += limitsWaiting && problem.inView(slot, terminal) ? 1 : 0;
    }
    ToDoubleFunction<Pick> receivedSnr =
        pick -> snrs.snr(slot, pick.terminal()) * EnergyBudgets.energy(pick.backoffDb());
    List<Pick> picks =
        Arrays.stream(next.terminals())
            .mapToObj(terminal -> new Pick(terminal, backoffDb(slot, terminal)))
            .sorted(Comparator.comparingDouble(receivedSnr).reversed())
            .toList();
    long[] payloads = outlook.payloadBits(slot, picks);
    for (int i = 0; i < payloads.length; i++) {
      int terminal = picks.get(i).terminal();
      bits[terminal] += (double) payloads[i];
      energyLeft[terminal] -= EnergyBudgets.energy(picks.get(i).backoffDb());
      waitedSlots[terminal] = 0;
      burstsLeft[terminal]--;
      pause(terminal, slot + 1);
    }
    return picks;
  }

  private void pause(int terminal, int from) {
    int[] view = snrs.slots(terminal);
    int slots = view[view.length - 1] - from;
    double wantedBits = outlook.wantedBits(terminal) - bits[terminal];
    int crowd = slots > 0 ? crowds[from + slots / 2] : 1;
    resumeSlots[terminal] =
        from
            + pace.pauseSlots(
                terminal,
                ahead -> snrs.snr(from + ahead, terminal),
                slots,
                burstsLeft[terminal],
                wantedBits,
                crowd);
  }

  private double backoffDb(int slot, int terminal) {
    if (backoffsDb[terminal] == 0) {
      return 0;
    }
    double usefulDb = FastMath.toDb(snrs.snr(slot, terminal) / usefulSnr);
    double affordableDb = -FastMath.toDb(Math.max(energyLeft[terminal], 1e-30));
    return rates.roundUpBackoffDb(
        terminal, Math.max(affordableDb, Math.min(backoffsDb[terminal], usefulDb)));
  }

  /** Returns how many bursts each terminal gets if those in view share every slot evenly. */
  private double[] expectedBursts() {
    double[] bursts = new double[outlook.terminals()];
    for (int slot = 0; slot < outlook.slots(); slot++) {
      Interruption.check();
      int now = slot;
      int[] inView = Arrays.stream(snrs.contenders()).filter(t -> snrs.canPick(now, t)).toArray();
      crowds[slot] = inView.length;
      for (int terminal : inView) {
        bursts[terminal] += Math.min(1, (double) outlook.nSic() / inView.length);
      }
    }
    return bursts;
  }
}
