package evenpass.controller.plan;

import evenpass.common.budget.Decibels;
import evenpass.controller.dispatch.WaitLimit;
import evenpass.controller.fleet.Account;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import evenpass.controller.schedule.lookahead.LimitedOutlook;
import evenpass.controller.schedule.lookahead.ProspectiveOutlook;
import evenpass.controller.schedule.rules.CheapRule;
import evenpass.controller.visibility.Contacts;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The outlook on a run of slots: the forecast and the accounts, put together. */
public final class ForecastOutlook implements LimitedOutlook, ProspectiveOutlook {

  /**
   * The slots of a window.
   *
   * @param horizonSlots how far from now demands are counted, which is to its end or beyond
   */
  record Extent(long firstSlot, long endSlot, long horizonSlots, boolean endsRun) {}

  /** What a grant whose outcome is open counts for, where a loss could not be made up. */
  private static final double TRUST_WHEN_DOUBTING = 0.5;

  /**
   * A burst that the cheap rule adds takes at most this share of a terminal's energy, since no plan
   * paces it.
   */
  private static final double FILL_ENERGY_SHARE = 0.01;

  /** What is expected after a gap this long is too far off to be a terminal's only service. */
  private static final int LONG_GAP_S = 1800;

  private enum Use {
    DECIDING,
    DOUBTING,
    PLANNING
  }

  private final SchedulingContext setting;
  private final Account[] accounts;
  private final Use use;
  private final Extent extent;
  private final List<List<Pick>> planned;
  private final Contacts.Segment[] segments;
  private final OptionalLong maxWaitSlots;
  private final Map<Integer, Double> energyBudgets = new HashMap<>();
  private @Nullable EnergyPace pace;

  /** A planner asks who can be picked for every slot, and its accounts no longer change by then. */
  private @Nullable BitSet eligible;

  /** What other passes are expected to bring, if that is counted. */
  private @Nullable Expectations expectations;

  private boolean isInConstellation;

  private ForecastOutlook(
      SchedulingContext setting,
      Account[] accounts,
      Use use,
      Extent extent,
      List<List<Pick>> planned,
      OptionalLong maxWaitSlots) {
    this.maxWaitSlots = maxWaitSlots;
    this.setting = setting;
    this.accounts = accounts;
    this.use = use;
    this.extent = extent;
    this.planned = planned;
    segments = new Contacts.Segment[(int) (extent.endSlot() - extent.firstSlot())];
    for (int i = 0; i < segments.length; i++) {
      long slot = extent.firstSlot() + i;
      segments[i] =
          i > 0 && slot < segments[i - 1].endSlot() ? segments[i - 1] : setting.contacts().at(slot);
    }
  }

  /** Returns the outlook on the slot that is being decided, for those who can be served now. */
  public static ForecastOutlook now(SchedulingContext setting, Account[] accounts, long slot) {
    return new ForecastOutlook(
        setting,
        accounts,
        Use.DECIDING,
        new Extent(slot, slot + 1, 1, false),
        List.of(),
        OptionalLong.empty());
  }

  /** Returns an outlook for a planner, which also counts on those who are about to rise. */
  static ForecastOutlook ahead(
      SchedulingContext setting,
      Account[] accounts,
      Extent extent,
      List<List<Pick>> planned,
      OptionalLong maxWaitSlots) {
    return new ForecastOutlook(setting, accounts, Use.PLANNING, extent, planned, maxWaitSlots);
  }

  /** Returns the same slot as seen by one who doesn't count on the grants in flight. */
  ForecastOutlook doubting() {
    return new ForecastOutlook(setting, accounts, Use.DOUBTING, extent, planned, maxWaitSlots);
  }

  @Override
  public int slots() {
    return segments.length;
  }

  @Override
  public int terminals() {
    return accounts.length;
  }

  @Override
  public int nSic() {
    return setting.run().nSic();
  }

  @Override
  public String id(int terminal) {
    return accounts[terminal].terminal().id();
  }

  @Override
  public double snr(int slot, int terminal) {
    return canBePicked(terminal) ? usefulSnr(slot, terminal) : 0;
  }

  @Override
  public double uncertaintyDb(int terminal) {
    return accounts[terminal].uncertaintyDb();
  }

  @Override
  public double maxBackoffDb(int terminal) {
    return accounts[terminal].maxBackoffDb();
  }

  @Override
  public double creditBits(int terminal) {
    Account account = accounts[terminal];
    return use == Use.DOUBTING
        ? account.creditBits() - (1 - TRUST_WHEN_DOUBTING) * account.pendingBits()
        : account.creditBits() + expectedBits(terminal);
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
    double creditBits = accounts[terminal].creditBits() + bits;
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
        ? Optional.of(new ForecastOutlook(setting, accounts, use, extent, planned, maxWaitSlots))
        : Optional.empty();
  }

  @Override
  public double weight(int terminal) {
    return accounts[terminal].weight();
  }

  @Override
  public double wantedBits(int terminal) {
    Account account = accounts[terminal];
    return setting.isUnplanned(account)
        ? 0
        : account.wantedBits((double) extent.horizonSlots() * setting.timing().slotS());
  }

  @Override
  public long[] payloadBits(int slot, List<Pick> picks) {
    return Arrays.stream(payloads(slot, picks)).mapToLong(RateModel.BurstSize::bits).toArray();
  }

  @Override
  public List<Pick> planned(int slot) {
    return slot < planned.size() ? planned.get(slot) : List.of();
  }

  @Override
  public boolean endsRun() {
    return extent.endsRun();
  }

  @Override
  public long seed() {
    // Gaps don't count, so a pass has the same plan however long it was waited for.
    long slotsFlown = segments[0].contactSlotsBefore() + segments[0].local(extent.firstSlot());
    return new SplittableRandom(setting.run().seed()).nextLong() + slotsFlown;
  }

  @Override
  public OptionalLong steps() {
    return setting.run().steps();
  }

  @Override
  public OptionalLong maxWaitSlots() {
    return maxWaitSlots;
  }

  @Override
  public long waitedSlots(int terminal) {
    return accounts[terminal].waitedSlots();
  }

  @Override
  public long maxWaitAtSettingSlots() {
    return WaitLimit.atSetting(maxWaitSlots.orElseThrow());
  }

  @Override
  public boolean inView(int slot, int terminal) {
    long runSlot = extent.firstSlot() + slot;
    Contacts.Segment segment =
        slot < segments.length ? segments[slot] : setting.contacts().at(runSlot);
    return segment.pass().inView(segment.local(runSlot), terminal);
  }

  @Override
  public long leastBits(int terminal) {
    return setting.leastBits(accounts[terminal]);
  }

  @Override
  public double energyBudget(int terminal) {
    return accounts[terminal].hasEnergyLimit()
        ? energyBudgets.computeIfAbsent(terminal, this::pacedEnergy)
        : Double.POSITIVE_INFINITY;
  }

  Extent extent() {
    return extent;
  }

  Account account(int terminal) {
    return accounts[terminal];
  }

  /** Tells whether a terminal may be picked where it can be heard. */
  boolean canBePicked(int terminal) {
    if (use != Use.PLANNING) {
      return isEligible(terminal);
    }
    if (eligible == null) {
      eligible = new BitSet();
      IntStream.range(0, accounts.length).filter(this::isEligible).forEach(eligible::set);
    }
    return eligible.get(terminal);
  }

  private boolean isEligible(int terminal) {
    Account account = accounts[terminal];
    boolean reachable = use == Use.PLANNING ? account.isExpected() : account.isServable();
    return reachable && !setting.isUnplanned(account) && setting.energy().canBePicked(account);
  }

  /** Returns the same slots with the expected bits, if there are any, added to the credits. */
  ForecastOutlook expecting(@Nullable Expectations expected, boolean inConstellation) {
    ForecastOutlook outlook =
        new ForecastOutlook(setting, accounts, use, extent, planned, maxWaitSlots);
    outlook.expectations = expected;
    outlook.isInConstellation = inConstellation;
    return outlook;
  }

  /** Lets these slots go by as planned, in accounts that are copies. */
  void carryOut() {
    for (int slot = 0; slot < slots(); slot++) {
      for (int t = 0;
          maxWaitSlots.isPresent() && !segments[slot].isGap() && t < accounts.length;
          t++) {
        accounts[t].setWaitedSlots(
            accounts[t].waitedSlots() + (accounts[t].mayBeWaiting() && inView(slot, t) ? 1 : 0));
      }
      List<Pick> picks = planned(slot);
      long[] bits = payloadBits(slot, picks);
      for (int i = 0; i < bits.length; i++) {
        Account account = accounts[picks.get(i).terminal()];
        account.credit(bits[i]);
        account.setWaitedSlots(0);
        if (account.hasEnergyLimit()) {
          setting.charge(account, extent.firstSlot() + slot, backoffDb(picks.get(i)));
        }
      }
    }
    for (Account account : accounts) {
      account.setEnergyUse(account.energyUse(), setting.startMs(extent.endSlot()));
    }
  }

  /** Tops up the bursts of the first slot to a size, by the cheap rule. */
  public List<Pick> fill(List<Pick> picks, int size) {
    return CheapRule.fill(this, picks, size).stream()
        .map(pick -> picks.contains(pick) ? pick : thrifty(pick.terminal()))
        .toList();
  }

  /** Returns the forecast as the roster has it, with nothing learned or reported. */
  public double forecastSnr(int slot, int terminal) {
    return segments[slot].pass().snr(segments[slot].local(extent.firstSlot() + slot), terminal);
  }

  /** Returns the SNR expected at full power, whether or not the terminal may be picked. */
  public double expectedSnr(int slot, int terminal) {
    return forecastSnr(slot, terminal) * accounts[terminal].gain();
  }

  /** Returns the same, or 0 where it is too weak to carry anything. */
  public double usefulSnr(int slot, int terminal) {
    double snr = expectedSnr(slot, terminal);
    // One that can carry nothing would stay the neediest, and hold a place in every slot.
    return snr >= setting.leastSnr() ? snr : 0;
  }

  /** Returns the backoff that goes on the wire for a pick. */
  public double backoffDb(Pick pick) {
    return setting.modem().roundBackoffDb(pick.backoffDb(), maxBackoffDb(pick.terminal()));
  }

  /** Works out the rates from the caps as they go on the wire. */
  public RateModel.BurstSize[] payloads(int slot, List<Pick> picks) {
    double[] snrs = new double[picks.size()];
    double[] uncertaintiesDb = new double[picks.size()];
    for (int i = 0; i < snrs.length; i++) {
      Pick pick = picks.get(i);
      snrs[i] = expectedSnr(slot, pick.terminal()) / Decibels.toRatio(backoffDb(pick));
      uncertaintiesDb[i] = uncertaintyDb(pick.terminal());
    }
    return setting.modem().payloads(snrs, uncertaintiesDb);
  }

  private Pick thrifty(int terminal) {
    Account account = accounts[terminal];
    double backoffDb =
        setting
            .energy()
            .backoffWithinDb(account, FILL_ENERGY_SHARE * setting.energy().spendableJ(account));
    return new Pick(terminal, Math.min(backoffDb, account.maxBackoffDb()));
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
    return pace.budget(terminal, accounts[terminal], view);
  }
}
