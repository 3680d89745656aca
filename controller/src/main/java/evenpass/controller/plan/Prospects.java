package evenpass.controller.plan;

import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.plan.CoarseForecast.Span;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.lookahead.CoarsePlan;
import evenpass.controller.schedule.lookahead.RefillDemands;
import evenpass.controller.schedule.lookahead.SlotGroup;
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

/**
 * Works out what each terminal can expect from the passes that the ledger doesn't hold yet: this
 * satellite's later ones, and those of the other satellites since their counts were last merged. A
 * coarse plan is made for each window, and serves its replans too. Only the planner's thread uses
 * it.
 */
final class Prospects {
  /**
   * What a slot's bursts are taken to carry together, in telling light terminals from heavy ones.
   */
  private static final double USUAL_BPS_HZ = 4;

  /** A coarse plan, and what it was made for. */
  private record Forecast(CoarseForecast coarse, long endSlot, Set<Integer> peers, BitSet heavy) {
    /**
     * A heavy terminal that the plan didn't know would expect nothing, and take the whole window.
     */
    boolean knows(Set<Integer> peersNow, BitSet heavyNow) {
      return peersNow.equals(peers) && heavyNow.stream().allMatch(heavy::get);
    }
  }

  private final SchedulingContext setting;
  private final Horizon horizon;
  private final int ownSatellite;
  private final int slotMs;
  private volatile @Nullable Forecast forecast;

  Prospects(Scenario scenario, SchedulingContext setting) {
    this.setting = setting;
    slotMs = setting.timing().slotMs();
    ownSatellite = scenario.member().map(member -> member.satellite().number()).orElse(0);
    horizon =
        new Horizon(
            setting.contacts(),
            slotMs,
            scenario.terminals().size(),
            scenario.member().map(member -> member.constellation().satellites().size()).orElse(1));
  }

  /**
   * Returns the outlook with any expected bits added to its credits.
   *
   * @param peers the other satellites to count on, and the time of the run up to which the ledger
   *     holds their bits
   */
  ForecastOutlook addTo(ForecastOutlook outlook, Map<Integer, Long> peers) {
    BitSet heavy = heavyTerminals(outlook);
    if (heavy.cardinality() < 2 || !horizon.isUseful()) {
      return outlook.expecting(null, isInConstellation());
    }
    Forecast known = forecast;
    if (known == null || !isFor(known, outlook.extent()) || !known.knows(peers.keySet(), heavy)) {
      known = forecast(outlook, peers, heavy);
      forecast = known;
    }
    return outlook.expecting(known.coarse().outside(outlook, peers, heavy), isInConstellation());
  }

  boolean isInConstellation() {
    return ownSatellite != 0;
  }

  /** In a constellation, a coarse plan serves several windows. */
  private boolean isFor(Forecast known, FleetOutlook.Extent window) {
    return isInConstellation()
        ? window.endSlot() <= known.endSlot()
        : window.endSlot() == known.endSlot();
  }

  /** Lets go of a coarse plan whose window is over. Any thread may call it. */
  void forgetBefore(long slot) {
    Forecast known = forecast;
    if (known != null && known.endSlot() <= slot) {
      forecast = null;
    }
  }

  /**
   * Returns the terminals that may be asked to wait for a better pass. They are taken to want all
   * that they can get, since a large backlog is often refilled. The others are light: all that they
   * want of this window would leave them no higher than an even share leaves the median.
   */
  private BitSet heavyTerminals(ForecastOutlook outlook) {
    int[] wanting =
        IntStream.range(0, outlook.terminals())
            .filter(t -> outlook.canBePicked(t) && outlook.wantedBits(t) > 0)
            .toArray();
    BitSet heavy = new BitSet();
    if (wanting.length > 0) {
      double[] levels =
          Arrays.stream(wanting)
              .mapToDouble(t -> outlook.terminal(t).account().level())
              .sorted()
              .toArray();
      double share =
          outlook.slots()
              * setting.rateModel().symbols()
              * USUAL_BPS_HZ
              / Arrays.stream(wanting).mapToDouble(outlook::weight).sum();
      double usualLevel = levels[levels.length / 2] + share;
      Arrays.stream(wanting)
          .filter(
              t -> outlook.creditBits(t) + outlook.wantedBits(t) > usualLevel * outlook.weight(t))
          .forEach(heavy::set);
    }
    return heavy;
  }

  private Forecast forecast(ForecastOutlook outlook, Map<Integer, Long> peers, BitSet heavy) {
    Map<Integer, Long> startsMs = new HashMap<>(peers);
    startsMs.put(ownSatellite, outlook.extent().firstSlot() * slotMs);
    List<VisibilitySample> samples =
        isInConstellation()
            ? horizon.ofConstellation(Collections.min(startsMs.values()), outlook.extent())
            : horizon.ofOwnContacts(outlook.extent());
    long endOfRunMs = Math.min(setting.contacts().endSlot(), Long.MAX_VALUE / slotMs) * slotMs;
    List<Span> spans = new ArrayList<>();
    List<SlotGroup> steps = new ArrayList<>();
    for (VisibilitySample sample : samples) {
      long fromMs =
          Math.max(sample.fromMs(), startsMs.getOrDefault(sample.satellite(), Long.MAX_VALUE));
      long untilMs = Math.min(sample.untilMs(), endOfRunMs);
      if (fromMs < untilMs) {
        spans.add(new Span(sample, fromMs, untilMs));
        steps.add(step(outlook, sample, (double) (untilMs - fromMs) / slotMs));
      }
    }
    long endMs = spans.stream().mapToLong(Span::untilMs).max().orElse(0);
    double horizonS = Math.max(0, endMs - outlook.extent().firstSlot() * slotMs) / 1000.0;
    long endSlot = outlook.extent().endSlot() + (isInConstellation() ? horizon.reuseSlots() : 0);
    int crowd =
        spans.stream()
            .filter(
                span ->
                    span.sample().satellite() == ownSatellite && span.fromMs() < endSlot * slotMs)
            .mapToInt(span -> span.sample().size())
            .max()
            .orElse(0);
    CoarsePlan plan =
        new CoarsePlan(
            setting.rateModel(), outlook, claims(outlook, heavy, horizonS), steps, crowd);
    return new Forecast(
        new CoarseForecast(plan, spans, outlook, ownSatellite, slotMs),
        endSlot,
        Set.copyOf(peers.keySet()),
        heavy);
  }

  private SlotGroup step(ForecastOutlook outlook, VisibilitySample sample, double slots) {
    SlotGroup step = new SlotGroup(slots, sample.size());
    for (int i = 0; i < sample.size(); i++) {
      int terminal = sample.terminal(i);
      double snr = sample.snr(i) * outlook.terminal(terminal).channel().gain();
      if (snr >= setting.leastSnr() && outlook.canBePicked(terminal)) {
        step.add(terminal, snr);
      }
    }
    return step;
  }

  private RefillDemands claims(ForecastOutlook outlook, BitSet heavy, double horizonS) {
    return new RefillDemands() {

      @Override
      public double level(int terminal, double bits) {
        return outlook.finalLevel(terminal, bits);
      }

      @Override
      public double wantedBits(int terminal) {
        SchedulingState state = outlook.terminal(terminal);
        return heavy.get(terminal) && Double.isInfinite(state.account().demandBps())
            ? Double.POSITIVE_INFINITY
            : state.wantedBits(horizonS);
      }

      @Override
      public double affordableBursts(int terminal) {
        SchedulingState state = outlook.terminal(terminal);
        return setting.energy().spendableJ(state) / setting.energy().joules(state, 0);
      }
    };
  }
}
