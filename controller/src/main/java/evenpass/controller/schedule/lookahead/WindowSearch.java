package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.rules.PaperRule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The planning of one window. */
final class WindowSearch {
  private static final LookaheadSettings.Refilling SETTINGS = LookaheadSettings.DEFAULT.refilling();

  private final SearchInput input;
  private final Outlook outlook;
  private final @Nullable WindowLimits limits;
  private final @Nullable FutureShares shares;

  /**
   * @param shares what the input's credits include from other passes, or null if nothing
   */
  WindowSearch(SearchInput input, @Nullable WindowLimits limits, @Nullable FutureShares shares) {
    this.input = input;
    this.limits = limits;
    this.shares = shares;
    outlook = input.outlook();
  }

  /** Returns a rough schedule in a small part of the time. */
  List<List<Pick>> quickSchedule() {
    return limits != null
        ? baseline(outlook)
        : refilled(Levels.of(outlook), t -> 0, SETTINGS.quickSweeps(), SETTINGS.quickSharpness());
  }

  List<List<Pick>> schedule(boolean isInConstellation) {
    if (input.contenders().length == 0) {
      return Collections.nCopies(outlook.slots(), List.of());
    }
    // What the other satellites grant soon outdates a plan, so a long search would be wasted on it.
    return isInConstellation && limits == null ? refill() : anneal();
  }

  private List<List<Pick>> refill() {

    Levels levels = shares == null ? Levels.of(outlook) : shares::finalLevel;
    List<List<Pick>> start =
        refilled(levels, t -> 0, SETTINGS.constellationSweeps(), SETTINGS.lastSharpness());
    BitTargets targets = new BitTargets(input, start, shares);
    MutablePlan plan = new MutablePlan(input, targets, null, null);
    plan.adopt(start);
    new BurstMatcher(plan, targets).serveTheUnserved();
    trim(plan);
    return plan.schedule();
  }

  private List<List<Pick>> anneal() {

    List<List<Pick>> baseline =
        baseline(shares != null && shares.areDistant() ? shares.problem() : outlook);
    BitTargets targets = new BitTargets(input, baseline, shares);
    MutablePlan plan = emptyPlan(targets, baseline);
    double reusedShare = reusedShare(baseline);
    SearchEffort effort = effort(targets, reusedShare);

    // The baseline meets the targets, and a search never falls further short of them. But another
    // start may be beyond repair, and the fast rates may be off by a bit, so each is checked.
    List<List<List<Pick>>> starts = new ArrayList<>();
    if (reusedShare > 0) {
      starts.add(planInForceOr(baseline));
    } else if (shares != null && limits == null) {
      Levels levels = Levels.of(outlook);
      starts.add(refilled(levels, targets::keptBits, SETTINGS.startSweeps(), effort.sharpness()));
    }
    starts.add(baseline);
    for (List<List<Pick>> start : starts) {
      plan.adopt(start);
      improve(plan, targets, effort);
      List<List<Pick>> schedule = plan.schedule();
      if (targets.areMetBy(schedule)) {
        return schedule;
      }
    }
    // Under limits, the search has given up rate only to keep them better than the baseline does.
    return limits != null ? plan.schedule() : baseline;
  }

  private List<List<Pick>> baseline(Outlook credits) {
    return limits != null
        ? new LimitedBaseline(input, credits, limits).schedule()
        : new PaperRule().schedule(credits);
  }

  private MutablePlan emptyPlan(BitTargets targets, List<List<Pick>> baseline) {
    if (limits == null) {
      return new MutablePlan(input, targets, null, null);
    }
    return new MutablePlan(
        input,
        targets,
        limits.problem().maxWaitSlots().isPresent()
            ? new PlannedWaits(limits.problem(), input.contenders(), baseline)
            : null,
        limits.budgets().limitsAnyone() ? limits.budgets() : null);
  }

  private SearchEffort effort(BitTargets targets, double reusedShare) {
    SearchEffort effort = SearchEffort.of(input, targets.ledgerWindows(), reusedShare);
    if (shares == null) {
      return effort;
    }
    // With no limits the start is even already, so it must not be heated much.
    double skippedCooling = limits == null ? 1 : effort.skippedCooling();
    return new SearchEffort(
        effort.steps(), effort.temperature(), SETTINGS.lastSharpness(), skippedCooling);
  }

  private static void improve(MutablePlan plan, BitTargets targets, SearchEffort effort) {
    new BurstMatcher(plan, targets).serveTheUnserved();
    EnergyBudgets budgets = plan.budgets();
    if (budgets != null) {
      new EnergyBalancer(plan, budgets).fitPlan();
    }
    if (plan.objective().leavesAnyoneWanting() || plan.excessWaitSlots() > 0) {
      new Annealer(plan, effort).run();
    }
    trim(plan);
  }

  private static void trim(MutablePlan plan) {
    PowerTrimmer.trim(plan);
    if (BurstRelocator.relocate(plan)) {
      PowerTrimmer.trim(plan);
    }
  }

  /** Returns the share of the slots in use for which the plan in force can still be used. */
  private double reusedShare(List<List<Pick>> baseline) {
    double usableSlots = 0;
    int slotsInUse = 0;
    for (int slot = 0; slot < outlook.slots(); slot++) {
      List<Pick> picks = outlook.planned(slot);
      slotsInUse += picks.isEmpty() && baseline.get(slot).isEmpty() ? 0 : 1;
      for (Pick pick : picks) {
        usableSlots += input.snrs().canPick(slot, pick.terminal()) ? 1.0 / picks.size() : 0;
      }
    }
    return usableSlots / Math.max(1, slotsInUse);
  }

  private List<List<Pick>> planInForceOr(List<List<Pick>> baseline) {
    return IntStream.range(0, outlook.slots())
        .mapToObj(
            slot -> outlook.planned(slot).isEmpty() ? baseline.get(slot) : outlook.planned(slot))
        .toList();
  }

  private List<List<Pick>> refilled(
      Levels levels, IntToDoubleFunction owedBits, int sweeps, double sharpness) {
    RefillDemands demands =
        new RefillDemands(levels, owedBits, outlook::wantedBits, t -> Double.POSITIVE_INFINITY);
    Refiller refiller = new Refiller(outlook, input.rates(), demands, input.snrs().bySlot());
    refiller.run(sweeps, SETTINGS.firstSharpness(), sharpness);
    return IntStream.range(0, outlook.slots())
        .mapToObj(slot -> refiller.parts(slot).get(0).picks())
        .toList();
  }
}
