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
import java.util.function.IntToDoubleFunction;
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

  private final LookaheadSettings settings = LookaheadSettings.DEFAULT;

  private final RateModel rates;

  /** Makes a planner for the modem that is behind the outlooks' {@link Outlook#payloadBits}. */
  public Lookahead(RateModel rates) {
    this.rates = rates;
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
    WindowSnrs snrs = new WindowSnrs(outlook, settings.sampling().maxSnrs());
    if (snrs.contenders().length == 0) {
      return Collections.nCopies(outlook.slots(), List.of());
    }
    SearchInput input = new SearchInput(outlook, snrs, new FastRateModel(rates, outlook), settings);
    LimitedOutlook limits = limits(outlook, snrs);
    if (limits == null
        && outlook instanceof ProspectiveOutlook ahead
        && ahead.isInConstellation()) {
      return scheduleInConstellation(input);
    }
    Optional<Outlook> present =
        outlook instanceof ProspectiveOutlook ahead
            ? ahead.withoutDistantProspects()
            : Optional.empty();
    List<List<Pick>> baseline = baseline(present.orElse(outlook), input);
    EnergyBudgets budgets =
        limits != null && limitsEnergy(limits, snrs)
            ? new EnergyBudgets(limits, snrs.contenders())
            : null;
    PlannedWaits waits =
        limits != null && limits.maxWaitSlots().isPresent()
            ? new PlannedWaits(limits, snrs.contenders(), baseline)
            : null;
    BitTargets targets = new BitTargets(input, baseline, futureBits(outlook), present.isPresent());
    MutablePlan plan = new MutablePlan(input, targets, waits, budgets);
    double reusedShare = reusedShare(outlook, snrs, baseline);
    SearchEffort.Factors problem =
        new SearchEffort.Factors(
            outlook.slots(),
            plan.burstsPerSlot(),
            snrs.contenders().length,
            targets.ledgerWindows(),
            reusedShare,
            outlook.endsRun(),
            rates.margins() != null);
    boolean hasProspects = outlook instanceof ProspectiveOutlook ahead && ahead.hasProspects();
    SearchEffort effort = SearchEffort.of(problem, outlook.steps(), settings.effort());
    if (hasProspects) {
      effort =
          new SearchEffort(
              effort.steps(),
              effort.temperature(),
              settings.refilling().lastSharpness(),
              limits == null ? 1 : effort.skippedCooling());
    }

    // A search never adds to a debt, and the baseline has none. Another start may be beyond
    // repair, though, and the fast modem may be off by a bit, so the real one has the last word.
    List<List<List<Pick>>> starts = new ArrayList<>();
    if (reusedShare > 0) {
      starts.add(resumed(outlook, baseline));
    } else if (hasProspects && limits == null) {
      starts.add(
          RefilledSchedule.of(
              input, targets::keptBits, settings.refilling().startSweeps(), effort.sharpness()));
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

  /**
   * Returns a rough schedule in a small part of the time, to fly until {@link #schedule} has
   * answered.
   *
   * @throws CancellationException if the thread is interrupted; its flag stays set
   */
  public List<List<Pick>> quickSchedule(Outlook outlook) {
    WindowSnrs snrs = new WindowSnrs(outlook, settings.sampling().maxQuickSnrs());
    SearchInput input = new SearchInput(outlook, snrs, new FastRateModel(rates, outlook), settings);
    LimitedOutlook limits = limits(outlook, snrs);
    if (limits != null) {
      return new LimitedBaseline(input, limits, new EnergyBudgets(limits, snrs.contenders()))
          .schedule();
    }
    return RefilledSchedule.of(
        input,
        terminal -> 0,
        settings.refilling().quickSweeps(),
        settings.refilling().quickSharpness());
  }

  /**
   * What the other satellites grant soon outdates a plan, so a long search would be wasted on it.
   */
  private List<List<Pick>> scheduleInConstellation(SearchInput input) {
    List<List<Pick>> swept =
        RefilledSchedule.of(
            input,
            terminal -> 0,
            settings.refilling().constellationSweeps(),
            settings.refilling().lastSharpness());
    BitTargets targets = new BitTargets(input, swept, futureBits(input.outlook()), false);
    MutablePlan plan = new MutablePlan(input, targets, null, null);
    plan.adopt(swept);
    new BurstMatcher(plan, targets).serveTheUnserved();
    trim(plan);
    return plan.schedule();
  }

  private static List<List<Pick>> baseline(Outlook outlook, SearchInput input) {
    WindowSnrs snrs = input.snrs();
    LimitedOutlook limits = limits(outlook, snrs);
    return limits != null
        ? new LimitedBaseline(input, limits, new EnergyBudgets(limits, snrs.contenders()))
            .schedule()
        : new PaperRule().schedule(outlook);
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

  private static IntToDoubleFunction futureBits(Outlook outlook) {
    return outlook instanceof ProspectiveOutlook ahead ? ahead::expectedBits : terminal -> 0;
  }

  private static void trim(MutablePlan plan) {
    PowerTrimmer.trim(plan);
    if (BurstRelocator.relocate(plan)) {
      PowerTrimmer.trim(plan);
    }
  }

  /** Returns the outlook's limits, or null if none applies to the contenders. */
  private static @Nullable LimitedOutlook limits(Outlook outlook, WindowSnrs snrs) {
    return outlook instanceof LimitedOutlook limited
            && (limitsEnergy(limited, snrs) || limited.maxWaitSlots().isPresent())
        ? limited
        : null;
  }

  private static boolean limitsEnergy(LimitedOutlook outlook, WindowSnrs snrs) {
    return Arrays.stream(snrs.contenders()).anyMatch(t -> Double.isFinite(outlook.energyBudget(t)));
  }

  /** Returns the share of the slots in use for which the plan in force can still be used. */
  private static double reusedShare(Outlook outlook, WindowSnrs snrs, List<List<Pick>> baseline) {
    double usableSlots = 0;
    int slotsInUse = 0;
    for (int slot = 0; slot < outlook.slots(); slot++) {
      List<Pick> picks = outlook.planned(slot);
      slotsInUse += picks.isEmpty() && baseline.get(slot).isEmpty() ? 0 : 1;
      for (Pick pick : picks) {
        usableSlots += snrs.canPick(slot, pick.terminal()) ? 1.0 / picks.size() : 0;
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
