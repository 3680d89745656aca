package evenpass.controller.schedule.lookahead;

import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.Scheduler;
import evenpass.controller.schedule.rules.PaperRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Plans the terminals, the decoding order and the powers of a whole window together. It raises the
 * least rate first, then the next least, and never leaves the worst-served below {@link PaperRule}.
 * The limits of a {@link LimitedOutlook} come before that, and what other passes will bring counts
 * too.
 *
 * <p>It keeps nothing between calls, and the same outlook gives the same schedule on any machine.
 */
public final class Lookahead implements Scheduler {
  public static final String ID = "lookahead";

  private static final int START_SWEEPS = 16;
  private static final int CONSTELLATION_SWEEPS = 12;

  private static final int QUICK_SAMPLES = 1 << 20;
  private static final int QUICK_SWEEPS = 2;
  private static final double QUICK_SHARPNESS = 16;

  private final RateModel modem;

  /** Makes a planner for the modem that is behind the outlooks' {@link Outlook#payloadBits}. */
  public Lookahead(RateModel modem) {
    this.modem = modem;
  }

  @Override
  public String id() {
    return ID;
  }

  /**
   * {@inheritDoc}
   *
   * @throws CancellationException if the thread is interrupted; its flag stays set
   */
  @Override
  public List<List<Pick>> schedule(Outlook outlook) {
    Views views = new Views(outlook);
    if (views.contenders().length == 0) {
      return Collections.nCopies(outlook.slots(), List.of());
    }
    FastModem fastModem = new FastModem(modem, outlook);
    LimitedOutlook limits = limits(outlook, views);
    if (limits == null
        && outlook instanceof ProspectiveOutlook ahead
        && ahead.isInConstellation()) {
      return scheduleInConstellation(outlook, views, fastModem);
    }
    Optional<Outlook> present =
        outlook instanceof ProspectiveOutlook ahead
            ? ahead.withoutDistantProspects()
            : Optional.empty();
    List<List<Pick>> baseline = baseline(present.orElse(outlook), views, fastModem);
    EnergyBudgets budgets =
        limits != null && limitsEnergy(limits, views)
            ? new EnergyBudgets(limits, views.contenders())
            : null;
    Gaps gaps =
        limits != null && limits.maxWaitSlots().isPresent()
            ? new Gaps(limits, views.contenders(), baseline)
            : null;
    Entitlements entitlements =
        present.isPresent()
            ? Entitlements.toAShareOf(baseline, outlook, views, fastModem)
            : Entitlements.toTheLeastLevelOf(baseline, outlook, views, fastModem);
    Plan plan = new Plan(outlook, views, fastModem, entitlements, gaps, budgets);
    double warmth = warmth(outlook, views, baseline);
    SearchEffort.Problem problem =
        new SearchEffort.Problem(
            outlook.slots(),
            plan.burstsPerSlot(),
            views.contenders().length,
            entitlements.ledgerWindows(),
            warmth,
            outlook.endsRun(),
            modem.margins() != null);
    boolean hasProspects = outlook instanceof ProspectiveOutlook ahead && ahead.hasProspects();
    SearchEffort effort = SearchEffort.of(problem, outlook.steps());
    if (hasProspects) {
      effort = effort.withProspects(limits == null);
    }

    // A search never adds to a debt, and the baseline has none. Another start may be beyond
    // repair, though, and the fast modem may be off by a bit, so the real one has the last word.
    List<List<List<Pick>>> starts = new ArrayList<>();
    if (warmth > 0) {
      starts.add(resumed(outlook, baseline));
    } else if (hasProspects && limits == null) {
      starts.add(
          SweptSchedule.of(
              outlook, views, fastModem, entitlements::keptBits, START_SWEEPS, effort.sharpness()));
    }
    starts.add(baseline);
    for (List<List<Pick>> start : starts) {
      plan.adopt(start);
      improve(plan, entitlements, effort, outlook.seed());
      List<List<Pick>> schedule = plan.schedule();
      if (entitlements.areMetBy(schedule)) {
        return schedule;
      }
    }
    // Under limits, the search has given up rate only to keep them better than the baseline does.
    return limits != null ? plan.schedule() : baseline;
  }

  /**
   * Returns a rough schedule in a small part of the time, to fly until {@link #schedule} has
   * answered.
   *
   * @throws CancellationException if the thread is interrupted; its flag stays set
   */
  public List<List<Pick>> quickSchedule(Outlook outlook) {
    Views views = new Views(outlook, QUICK_SAMPLES);
    FastModem fastModem = new FastModem(modem, outlook);
    LimitedOutlook limits = limits(outlook, views);
    if (limits != null) {
      return new LimitedBaseline(limits, views, fastModem).schedule();
    }
    return SweptSchedule.of(
        outlook, views, fastModem, terminal -> 0, QUICK_SWEEPS, QUICK_SHARPNESS);
  }

  /**
   * What the other satellites grant soon outdates a plan, so a long search would be wasted on it.
   */
  private static List<List<Pick>> scheduleInConstellation(
      Outlook outlook, Views views, FastModem modem) {
    List<List<Pick>> swept =
        SweptSchedule.of(
            outlook, views, modem, terminal -> 0, CONSTELLATION_SWEEPS, CoarsePlan.SHARPNESS);
    Entitlements entitlements = Entitlements.toTheLeastLevelOf(swept, outlook, views, modem);
    Plan plan = new Plan(outlook, views, modem, entitlements, null, null);
    plan.adopt(swept);
    new BurstMatcher(plan, entitlements).extend();
    trim(plan);
    return plan.schedule();
  }

  private static List<List<Pick>> baseline(Outlook outlook, Views views, FastModem modem) {
    LimitedOutlook limits = limits(outlook, views);
    return limits != null
        ? new LimitedBaseline(limits, views, modem).schedule()
        : new PaperRule().schedule(outlook);
  }

  private static void improve(
      Plan plan, Entitlements entitlements, SearchEffort effort, long seed) {
    new BurstMatcher(plan, entitlements).extend();
    EnergyBudgets budgets = plan.budgets();
    if (budgets != null) {
      new EnergyShifts(plan, budgets).fitPlan();
    }
    if (plan.objective().leavesAnyoneWanting() || plan.excessWaitSlots() > 0) {
      new Annealer(plan, effort, seed).run();
    }
    trim(plan);
  }

  private static void trim(Plan plan) {
    Trimmer.trim(plan);
    if (Relocator.relocate(plan)) {
      Trimmer.trim(plan);
    }
  }

  /** Returns the outlook's limits, or null if none applies to the contenders. */
  private static @Nullable LimitedOutlook limits(Outlook outlook, Views views) {
    return outlook instanceof LimitedOutlook limited
            && (limitsEnergy(limited, views) || limited.maxWaitSlots().isPresent())
        ? limited
        : null;
  }

  private static boolean limitsEnergy(LimitedOutlook outlook, Views views) {
    return Arrays.stream(views.contenders())
        .anyMatch(t -> Double.isFinite(outlook.energyBudget(t)));
  }

  /** Returns the share of the slots in use for which the plan in force can still be used. */
  private static double warmth(Outlook outlook, Views views, List<List<Pick>> baseline) {
    double usableSlots = 0;
    int slotsInUse = 0;
    for (int slot = 0; slot < outlook.slots(); slot++) {
      List<Pick> picks = outlook.planned(slot);
      slotsInUse += picks.isEmpty() && baseline.get(slot).isEmpty() ? 0 : 1;
      for (Pick pick : picks) {
        usableSlots += views.canPick(slot, pick.terminal()) ? 1.0 / picks.size() : 0;
      }
    }
    return usableSlots / Math.max(1, slotsInUse);
  }

  /** Returns the plan in force, with the baseline where it has nothing. */
  private static List<List<Pick>> resumed(Outlook outlook, List<List<Pick>> baseline) {
    List<List<Pick>> start = new ArrayList<>(outlook.slots());
    for (int slot = 0; slot < outlook.slots(); slot++) {
      List<Pick> picks = outlook.planned(slot);
      start.add(picks.isEmpty() ? baseline.get(slot) : picks);
    }
    return start;
  }
}
