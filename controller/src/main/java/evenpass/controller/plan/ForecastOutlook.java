package evenpass.controller.plan;

import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.fleet.Wait;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.lookahead.LimitedOutlook;
import evenpass.controller.schedule.lookahead.ProspectiveOutlook;
import evenpass.controller.visibility.Contacts;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The outlook for a planner, which also counts on the terminals that are about to rise. */
final class ForecastOutlook extends FleetOutlook implements LimitedOutlook, ProspectiveOutlook {
  /** What is expected after a gap this long is too far off to be a terminal's only service. */
  private static final int LONG_GAP_S = 1800;

  private final SchedulingContext setting;
  private final SchedulingState[] terminals;

  private final Extent extent;
  private final List<List<Pick>> planned;

  private final OptionalLong maxWaitSlots;
  private final Map<Integer, Double> energyBudgets = new HashMap<>();
  private @Nullable EnergyPace pace;

  /** A planner asks who can be picked for every slot, and its accounts no longer change by then. */
  private @Nullable BitSet eligible;

  /** What other passes are expected to bring, if that is counted. */
  private @Nullable Expectations expectations;

  private boolean isInConstellation;

  ForecastOutlook(
      SchedulingContext setting,
      SchedulingState[] terminals,
      Extent extent,
      List<List<Pick>> planned,
      OptionalLong maxWaitSlots) {
    super(setting, terminals, extent);
    this.maxWaitSlots = maxWaitSlots;
    this.setting = setting;
    this.terminals = terminals;
    this.extent = extent;
    this.planned = planned;
  }

  @Override
  public double creditBits(int terminal) {
    return terminals[terminal].account().creditBits() + expectedBits(terminal);
  }

  @Override
  public boolean hasProspects() {
    return expectations != null;
  }

  @Override
  public boolean isInConstellation() {
    return isInConstellation;
  }

  @Override
  public double expectedBits(int terminal) {
    return expectations == null ? 0 : expectations.expectedBits(terminal);
  }

  @Override
  public double finalLevel(int terminal, double bits) {
    double creditBits = terminals[terminal].account().creditBits() + bits;
    return (expectations == null ? creditBits : expectations.finalBits(terminal, creditBits))
        / weight(terminal);
  }

  @Override
  public Optional<Outlook> withoutDistantProspects() {
    if (!hasProspects() || isInConstellation) {
      return Optional.empty();
    }
    Contacts.Segment next = setting.contacts().at(extent.endSlot());
    return next.isGap() && next.endSlot() - extent.endSlot() > setting.timing().slotsIn(LONG_GAP_S)
        ? Optional.of(new ForecastOutlook(setting, terminals, extent, planned, maxWaitSlots))
        : Optional.empty();
  }

  @Override
  public List<Pick> planned(int slot) {
    return slot < planned.size() ? planned.get(slot) : List.of();
  }

  @Override
  public OptionalLong maxWaitSlots() {
    return maxWaitSlots;
  }

  @Override
  public long waitedSlots(int terminal) {
    return terminals[terminal].waiting().slots();
  }

  @Override
  public long maxWaitAtSettingSlots() {
    return Wait.limitAtSetting(maxWaitSlots.orElseThrow());
  }

  @Override
  public boolean inView(int slot, int terminal) {
    long runSlot = extent.firstSlot() + slot;
    Contacts.Segment segment = segment(slot);
    return segment.pass().inView(segment.local(runSlot), terminal);
  }

  @Override
  public long leastBits(int terminal) {
    return setting.leastBits(terminals[terminal]);
  }

  @Override
  public double energyBudget(int terminal) {
    return terminals[terminal].energy().isLimited()
        ? energyBudgets.computeIfAbsent(terminal, this::pacedEnergy)
        : Double.POSITIVE_INFINITY;
  }

  Extent extent() {
    return extent;
  }

  @Override
  public boolean canBePicked(int terminal) {
    if (eligible == null) {
      eligible = new BitSet();
      for (int t = 0; t < terminals.length; t++) {
        eligible.set(t, terminals[t].isExpected() && setting.isLeftToScheduler(terminals[t]));
      }
    }
    return eligible.get(terminal);
  }

  /** Returns the same slots with the expected bits, if there are any, added to the credits. */
  ForecastOutlook expecting(@Nullable Expectations expected, boolean inConstellation) {
    ForecastOutlook outlook =
        new ForecastOutlook(setting, terminals, extent, planned, maxWaitSlots);
    outlook.expectations = expected;
    outlook.isInConstellation = inConstellation;
    return outlook;
  }

  /** Lets these slots go by as planned, in accounts that are copies. */
  void carryOut() {
    for (int slot = 0; slot < slots(); slot++) {
      for (int t = 0;
          maxWaitSlots.isPresent() && !segment(slot).isGap() && t < terminals.length;
          t++) {
        terminals[t].waiting().count(terminals[t].mayBeWaiting() && inView(slot, t) ? 1 : 0);
      }
      List<Pick> picks = planned(slot);
      long[] bits = payloadBits(slot, picks);
      for (int i = 0; i < bits.length; i++) {
        SchedulingState state = terminals[picks.get(i).terminal()];
        state.grant(bits[i]);
        if (state.energy().isLimited()) {
          setting.charge(state, extent.firstSlot() + slot, backoffDb(picks.get(i)));
        }
      }
    }
    for (SchedulingState state : terminals) {
      state.energy().update(setting.startMs(extent.endSlot()));
    }
  }

  private double pacedEnergy(int terminal) {
    if (pace == null) {
      pace = new EnergyPace(setting, extent);
    }
    DoubleSummaryStatistics view =
        IntStream.range(0, slots())
            .mapToDouble(slot -> usefulSnr(slot, terminal))
            .filter(snr -> snr > 0)
            .summaryStatistics();
    return pace.budget(terminal, terminals[terminal], view);
  }
}
