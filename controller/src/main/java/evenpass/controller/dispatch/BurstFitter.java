package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.common.budget.Decibels;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Works out the power and the payload of each burst of a slot. */
final class BurstFitter {
  private final SchedulingContext context;
  private final RateModel rates;
  private final SlotOutlook now;

  BurstFitter(SchedulingContext context, SlotOutlook now) {
    this.context = context;
    this.now = now;
    rates = context.rateModel();
  }

  /** Returns the bursts for requests in decoding order, without those that would carry nothing. */
  List<FittedBurst> fit(List<BurstRequest> requests) {
    List<BurstRequest> kept = new ArrayList<>(requests);
    while (true) {
      List<FittedBurst> bursts = fitAll(kept);
      int useless = bursts.size() - 1;
      while (useless >= 0 && bursts.get(useless).bits() >= leastUsefulBits(kept.get(useless))) {
        useless--;
      }
      if (useless < 0) {
        return bursts;
      }
      kept.remove(useless); // It would only disturb the others.
    }
  }

  private List<FittedBurst> fitAll(List<BurstRequest> slot) {
    List<Pick> picks = powers(slot);
    RateModel.BurstSize[] most = now.payloads(0, picks);
    List<FittedBurst> bursts = new ArrayList<>();
    for (int i = 0; i < most.length; i++) {
      BurstRequest request = slot.get(i);
      long bits = Math.min(most[i].bits(), (long) request.mostBits());
      boolean isTrial = bits < leastUsefulBits(request) && isWorthATrial(request, slot);
      RateModel.BurstSize payload;
      if (isTrial) {
        long leastBits = Math.max(leastUsefulBits(request), rates.leastPayload().bits());
        payload = rates.payloadOf(Math.min(leastBits, (long) request.mostBits()));
      } else if (mayLowerPower(request)) {
        payload = rates.payloadOf(bits);
      } else {
        payload = new RateModel.BurstSize(bits, most[i].mode());
      }
      bursts.add(new FittedBurst(request, now.backoffDb(picks.get(i)), payload, isTrial));
    }
    return bursts;
  }

  /** Lowers each power as far as that costs its burst nothing. */
  private List<Pick> powers(List<BurstRequest> slot) {
    List<Pick> requested = slot.stream().map(BurstRequest::pick).toList();
    if (slot.stream().noneMatch(this::mayLowerPower)) {
      return requested;
    }
    List<Pick> picks = leastPowers(slot, requested, i -> slot.get(i).mostBits());
    if (rates.table() == null) {
      return picks;
    }
    // A burst that takes all that it can get still needs no more than its mode's threshold.
    long[] carried = now.payloadBits(0, picks);
    return leastPowers(slot, picks, i -> Math.min(slot.get(i).mostBits(), (double) carried[i]));
  }

  private List<Pick> leastPowers(
      List<BurstRequest> slot, List<Pick> picks, IntToDoubleFunction bits) {
    List<RateModel.Requirement> needs = new ArrayList<>();
    for (int i = 0; i < slot.size(); i++) {
      int terminal = slot.get(i).terminal();
      needs.add(
          new RateModel.Requirement(
              now.expectedSnr(0, terminal),
              now.uncertaintyDb(terminal),
              now.backoffDb(picks.get(i)),
              now.maxBackoffDb(terminal),
              neededSinr(slot.get(i), bits.applyAsDouble(i))));
    }
    double[] backoffsDb = rates.backoffsDbFor(needs);
    return IntStream.range(0, slot.size())
        .mapToObj(i -> new Pick(slot.get(i).terminal(), backoffsDb[i]))
        .toList();
  }

  private boolean mayLowerPower(BurstRequest request) {
    return request.reason() == GrantReason.PICKED
        ? context.policy() != DispatchPolicy.AS_PUBLISHED
        : !request.reason().isMeasurement();
  }

  private double neededSinr(BurstRequest request, double bits) {
    if (!mayLowerPower(request) || bits == 0) {
      return Double.POSITIVE_INFINITY;
    }
    boolean waitsAwake = now.terminal(request.terminal()).presence().wakesForBacklog();
    double marginDb =
        context.radio() == null ? SETTINGS.sleeperMarginDb() : SETTINGS.sleepers().marginDb();
    return rates.sinrFor(bits) * Decibels.toRatio(waitsAwake ? marginDb : 0);
  }

  /**
   * Only a measurement lowers an uncertainty, so without a trial an empty slot would stay empty.
   */
  private boolean isWorthATrial(BurstRequest request, List<BurstRequest> slot) {
    return request.reason().isMeasurement()
        || (slot.size() == 1
            && now.uncertaintyDb(request.terminal()) > SETTINGS.trialUncertaintyDb());
  }

  private long leastUsefulBits(BurstRequest request) {
    return context.leastUsefulBits(now.terminal(request.terminal()));
  }
}
