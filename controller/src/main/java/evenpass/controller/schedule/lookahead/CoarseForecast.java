package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.PlanningProblem;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.VisibilitySample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link CoarsePlan} laid out in time, from which windows take their {@link FutureShares}. */
final class CoarseForecast {
  private static final LookaheadSettings.Shares SETTINGS = LookaheadSettings.DEFAULT.shares();

  /** The part of a sample's time that the ledger didn't hold when the coarse plan was made. */
  private record TimedSample(VisibilitySample sample, long fromMs, long untilMs) {
    double shareAfter(long ms) {
      return Math.max(0, Math.min(1, (double) (untilMs - ms) / (double) (untilMs - fromMs)));
    }
  }

  private final SchedulingContext context;
  private final int slotMs;
  private final Set<Integer> otherSatellites;
  private final BitSet heavy;
  private final long endSlot;
  private final List<TimedSample> spans;
  private final CoarsePlan plan;
  private final double[] plannedBits;

  /**
   * Plans the coming hours from the ledger as a problem has it.
   *
   * @param heavy the terminals that are taken to want all that they can get
   */
  CoarseForecast(PlanningProblem problem, BitSet heavy) {
    this.heavy = heavy;
    context = problem.context();
    slotMs = context.timing().slotMs();
    otherSatellites = problem.otherSatellites().keySet();
    CoarseSampler sampler =
        new CoarseSampler(context.contacts(), slotMs, context.satellites(), problem.terminals());
    endSlot = problem.window().endSlot() + (context.isInConstellation() ? sampler.reuseSlots() : 0);
    spans = spans(problem, sampler);
    List<SlotGroup> groups = spans.stream().map(span -> group(problem, span)).toList();
    plan = new CoarsePlan(context.rateModel(), problem, demands(problem), groups, crowd());
    plannedBits =
        IntStream.range(0, problem.terminals()).mapToDouble(problem::creditBits).toArray();
    for (int group = 0; group < spans.size(); group++) {
      plan.addTo(plannedBits, group, 1);
    }
  }

  /** Returns the slot after the last for which it is used. */
  long endSlot() {
    return endSlot;
  }

  /**
   * Tells whether it can serve a problem. In a constellation it serves several windows. A heavy
   * terminal that it didn't know would expect nothing, and take the whole window.
   */
  boolean serves(PlanningProblem problem, BitSet heavyNow) {
    long windowEnd = problem.window().endSlot();
    return (context.isInConstellation() ? windowEnd <= endSlot : windowEnd == endSlot)
        && problem.otherSatellites().keySet().equals(otherSatellites)
        && heavyNow.stream().allMatch(heavy::get);
  }

  /** Returns what the heavy terminals can expect outside a window, or null if that is nothing. */
  @Nullable FutureShares sharesOutside(PlanningProblem problem, BitSet heavyNow) {
    long firstMs = problem.window().firstSlot() * slotMs;
    long endMs = problem.window().endSlot() * slotMs;
    double[] bits = new double[problem.terminals()];
    double[] chances = new double[problem.terminals()];
    for (int group = 0; group < spans.size(); group++) {
      TimedSample span = spans.get(group);
      int satellite = span.sample().satellite();
      long countedUntilMs = problem.otherSatellites().getOrDefault(satellite, endMs);
      plan.addTo(bits, group, span.shareAfter(countedUntilMs));
      long chancesFromMs = satellite == context.ownSatellite() ? endMs : firstMs;
      addChances(chances, span, span.shareAfter(chancesFromMs));
    }
    Arrays.setAll(bits, t -> heavyNow.get(t) ? Math.floor(bits[t]) : 0);
    if (Arrays.stream(bits).noneMatch(expected -> expected > 0)) {
      return null;
    }
    double[] flexibilities = new double[bits.length];
    for (int t = 0; t < bits.length; t++) {
      double ratio = heavyNow.get(t) && chances[t] > 0 ? chances[t] / chancesIn(problem, t) : 0;
      flexibilities[t] =
          Math.min(SETTINGS.mostFlexibility(), SETTINGS.leastFlexibility() * (1 + ratio));
    }
    boolean areDistant = !context.isInConstellation() && isLongGapAt(problem.window().endSlot());
    return new FutureShares(problem, bits, plannedBits, flexibilities, areDistant);
  }

  /** Each satellite's samples count from the time up to which the ledger holds its bits. */
  private List<TimedSample> spans(PlanningProblem problem, CoarseSampler sampler) {
    Map<Integer, Long> startsMs = new HashMap<>(problem.otherSatellites());
    startsMs.put(context.ownSatellite(), problem.window().firstSlot() * slotMs);
    List<VisibilitySample> samples =
        context.isInConstellation()
            ? sampler.ofConstellation(Collections.min(startsMs.values()), problem.window())
            : sampler.ofOwnContacts(problem.window());
    long endOfRunMs = Math.min(context.contacts().endSlot(), Long.MAX_VALUE / slotMs) * slotMs;
    List<TimedSample> timed = new ArrayList<>();
    for (VisibilitySample sample : samples) {
      long fromMs =
          Math.max(sample.fromMs(), startsMs.getOrDefault(sample.satellite(), Long.MAX_VALUE));
      long untilMs = Math.min(sample.untilMs(), endOfRunMs);
      if (fromMs < untilMs) {
        timed.add(new TimedSample(sample, fromMs, untilMs));
      }
    }
    return timed;
  }

  private SlotGroup group(PlanningProblem problem, TimedSample span) {
    VisibilitySample sample = span.sample();
    SlotGroup group =
        new SlotGroup((double) (span.untilMs() - span.fromMs()) / slotMs, sample.size());
    for (int i = 0; i < sample.size(); i++) {
      int terminal = sample.terminal(i);
      double snr = sample.snr(i) * problem.terminal(terminal).channel().gain();
      if (snr >= context.leastSnr() && problem.canBePicked(terminal)) {
        group.add(terminal, snr);
      }
    }
    return group;
  }

  private RefillDemands demands(PlanningProblem problem) {
    long endMs = spans.stream().mapToLong(TimedSample::untilMs).max().orElse(0);
    double horizonS = Math.max(0, endMs - problem.window().firstSlot() * slotMs) / 1000.0;
    return new RefillDemands(
        Levels.of(problem),
        t -> 0,
        t ->
            heavy.get(t) && Double.isInfinite(problem.terminal(t).account().demandBps())
                ? Double.POSITIVE_INFINITY
                : problem.terminal(t).wantedBits(horizonS),
        t ->
            context.energy().spendableJ(problem.terminal(t))
                / context.energy().joules(problem.terminal(t), 0));
  }

  /** Returns the most terminals that this satellite has in view while the forecast is used. */
  private int crowd() {
    return spans.stream()
        .filter(span -> span.sample().satellite() == context.ownSatellite())
        .filter(span -> span.fromMs() < endSlot * slotMs)
        .mapToInt(span -> span.sample().size())
        .max()
        .orElse(0);
  }

  private boolean isLongGapAt(long slot) {
    Contacts.Segment next = context.contacts().at(slot);
    return next.isGap() && next.endSlot() - slot > context.timing().slotsIn(SETTINGS.longGapS());
  }

  private void addChances(double[] chances, TimedSample span, double share) {
    double slots = share * (double) (span.untilMs() - span.fromMs()) / slotMs;
    for (int i = 0; slots > 0 && i < span.sample().size(); i++) {
      chances[span.sample().terminal(i)] += slots * chance(span.sample().snr(i));
    }
  }

  private double chancesIn(PlanningProblem problem, int terminal) {
    double chances = 0;
    for (int slot = 0; slot < problem.slots(); slot += SETTINGS.sampleSlots()) {
      int slots = Math.min(SETTINGS.sampleSlots(), problem.slots() - slot);
      chances += slots * chance(problem.forecastSnr(slot + slots / 2, terminal));
    }
    return chances;
  }

  /** A terminal is served in its best slots, so those count for far more than the others. */
  private static double chance(double snr) {
    return snr * snr;
  }
}
