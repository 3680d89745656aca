package evenpass.controller.dispatch;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.plan.DispatchPolicy;
import evenpass.controller.plan.ForecastOutlook;
import evenpass.controller.plan.LeastPowers;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The bursts of the slot that is being decided, in decoding order, and what each would carry. */
final class SlotDraft {
  /** A sleeper pays more for the seconds that a repeat keeps it awake than for this much power. */
  private static final double SLEEPER_MARGIN_DB = 3;

  /** An uncertainty beyond this can make a margin that leaves nothing of any channel. */
  private static final double WILD_UNCERTAINTY_DB = 5;

  /** Why a burst is in the slot. The bursts are decoded in this order. */
  enum Origin {
    /** The scheduler or the cheap rule picked it. */
    PICKED,
    /**
     * It was picked, but with the power that it can afford it might carry nothing in that place.
     */
    CUT,
    /** The dispatcher added it for more than it may be able to carry. */
    LARGE,
    /**
     * The dispatcher added it for a small payload, which takes least power when it is decoded late.
     */
    SMALL,
    /** It keeps the limit on waiting, and may use the energy that is reserved for that. */
    OVERDUE,
    /** It tries a suspended terminal, whose failure must take no other burst along. */
    PROBE
  }

  /** A burst that may send at up to the pick's power, and has use for so many bits. */
  record Request(Pick pick, Origin origin, double mostBits) {
    int terminal() {
      return pick.terminal();
    }

    boolean isPicked() {
      return origin == Origin.PICKED || origin == Origin.CUT;
    }
  }

  /** A request with its final power and payload. */
  record Fitted(Request request, double backoffDb, RateModel.BurstSize payload) {}

  private final SchedulingContext setting;
  private final Account[] accounts;
  private final ChannelLearner learner;
  private final ForecastOutlook now;
  private final List<Request> requests = new ArrayList<>();
  private final Set<Integer> protectedTerminals = new HashSet<>();

  SlotDraft(
      SchedulingContext setting, Account[] accounts, ChannelLearner learner, ForecastOutlook now) {
    this.learner = learner;
    this.setting = setting;
    this.accounts = accounts;
    this.now = now;
  }

  List<Request> requests() {
    return List.copyOf(requests);
  }

  boolean isFull() {
    return requests.size() >= now.nSic();
  }

  boolean has(int terminal) {
    return requests.stream().anyMatch(request -> request.terminal() == terminal);
  }

  /**
   * Adds a burst behind the others of its origin, with no more power than its terminal has the
   * energy for.
   */
  void add(int terminal, double backoffDb, Origin origin, double mostBits) {
    Account account = accounts[terminal];
    double affordableDb =
        setting
            .energy()
            .backoffWithinDb(
                account,
                origin == Origin.OVERDUE
                    ? account.energyLeftJ()
                    : setting.energy().spendableJ(account));
    double testDb = origin == Origin.PROBE ? 0 : learner.testBackoffDb(terminal);
    Pick pick =
        new Pick(
            terminal,
            Math.max(Math.max(backoffDb, testDb), Math.min(affordableDb, account.maxBackoffDb())));
    if (now.backoffDb(pick) >= affordableDb) {

      boolean isCut =
          origin == Origin.PICKED && affordableDb > now.backoffDb(new Pick(terminal, backoffDb));
      requests.add(new Request(pick, isCut ? Origin.CUT : origin, mostBits));
      requests.sort(Comparator.comparing(Request::origin));
    }
  }

  void remove(int terminal) {
    requests.removeIf(request -> request.terminal() == terminal);
  }

  /** Keeps a terminal from losing its place to another. */
  void protect(int terminal) {
    protectedTerminals.add(terminal);
  }

  boolean hasProtected() {
    return !protectedTerminals.isEmpty();
  }

  /**
   * If the slot is full, the picked terminal that has had most gives up its place. Tells whether
   * there is room.
   */
  boolean makeRoom() {
    if (isFull()) {
      requests.stream()
          .filter(request -> request.isPicked() && !protectedTerminals.contains(request.terminal()))
          .max(Comparator.comparingDouble(request -> accounts[request.terminal()].level()))
          .ifPresent(requests::remove);
    }
    return !isFull();
  }

  /** Tells whether each of these terminals would be granted a burst. */
  boolean carriesAll(int... terminals) {
    return fit().stream()
        .map(burst -> burst.request().terminal())
        .toList()
        .containsAll(Arrays.stream(terminals).boxed().toList());
  }

  /** Tells whether every protected terminal that has a place would be granted a burst. */
  boolean carriesProtected() {
    return protectedTerminals.isEmpty()
        || carriesAll(protectedTerminals.stream().mapToInt(t -> t).filter(this::has).toArray());
  }

  /** Goes back to what {@link #requests} returned earlier. */
  void revertTo(List<Request> earlier) {
    requests.clear();
    requests.addAll(earlier);
  }

  /** Returns the bursts as they would be granted, without those that would carry nothing. */
  List<Fitted> fit() {
    List<Request> kept = new ArrayList<>(requests);
    while (true) {
      List<Fitted> bursts = fit(kept);
      int useless = bursts.size() - 1;
      while (useless >= 0
          && bursts.get(useless).payload().bits() >= leastUsefulBits(kept.get(useless))) {
        useless--;
      }
      if (useless < 0) {
        return bursts;
      }
      kept.remove(useless); // It would only disturb the others.
    }
  }

  private List<Fitted> fit(List<Request> slot) {

    List<Pick> picks = slot.stream().map(Request::pick).toList();
    if (slot.stream().anyMatch(this::mayLowerPower)) {
      picks = leastPowers(slot, picks, i -> slot.get(i).mostBits());
      if (setting.modem().table() != null) {
        // A burst that takes all that it can get still needs no more than its mode's threshold.
        RateModel.BurstSize[] most = now.payloads(0, picks);
        picks =
            leastPowers(
                slot, picks, i -> Math.min(slot.get(i).mostBits(), (double) most[i].bits()));
      }
    }
    RateModel.BurstSize[] payloads = now.payloads(0, picks);
    List<Fitted> bursts = new ArrayList<>();
    for (int i = 0; i < payloads.length; i++) {
      Request request = slot.get(i);
      long bits = Math.min(payloads[i].bits(), (long) request.mostBits());
      RateModel.BurstSize payload =
          mayLowerPower(request)
              ? setting.modem().payloadOf(bits)
              : new RateModel.BurstSize(bits, payloads[i].mode());
      if (bits < leastUsefulBits(request) && isWorthATry(request, slot)) {
        long leastBits = Math.max(leastUsefulBits(request), setting.modem().leastPayload().bits());
        payload = setting.modem().payloadOf(Math.min(leastBits, (long) request.mostBits()));
      }
      bursts.add(new Fitted(request, now.backoffDb(picks.get(i)), payload));
    }
    return bursts;
  }

  private List<Pick> leastPowers(List<Request> slot, List<Pick> picks, IntToDoubleFunction bits) {
    List<LeastPowers.Requirement> needs = new ArrayList<>();
    for (int i = 0; i < slot.size(); i++) {
      int terminal = slot.get(i).terminal();
      needs.add(
          new LeastPowers.Requirement(
              now.expectedSnr(0, terminal),
              now.uncertaintyDb(terminal),
              now.backoffDb(picks.get(i)),
              now.maxBackoffDb(terminal),
              neededSinr(slot.get(i), bits.applyAsDouble(i))));
    }
    double[] backoffsDb = LeastPowers.backoffsDb(setting.modem(), needs);
    return IntStream.range(0, slot.size())
        .mapToObj(i -> new Pick(slot.get(i).terminal(), backoffsDb[i]))
        .toList();
  }

  /** A probe keeps its power, since the channel that it measures is in doubt. */
  private boolean mayLowerPower(Request request) {
    return request.origin() == Origin.PICKED
        ? setting.policy() != DispatchPolicy.AS_PUBLISHED
        : request.origin() != Origin.PROBE;
  }

  private double neededSinr(Request request, double bits) {
    if (!mayLowerPower(request) || bits == 0) {
      return Double.POSITIVE_INFINITY;
    }
    Backlog backlog = accounts[request.terminal()].backlog();
    boolean waitsAwake = backlog.sleeps() && Double.isFinite(backlog.bits());
    return setting.modem().sinrFor(bits) * Decibels.toRatio(waitsAwake ? SLEEPER_MARGIN_DB : 0);
  }

  /**
   * Only a measurement lowers an uncertainty, so without a try empty slots would stay empty for
   * good.
   */
  private boolean isWorthATry(Request request, List<Request> slot) {
    return request.origin() == Origin.PROBE
        || (slot.size() == 1 && now.uncertaintyDb(request.terminal()) > WILD_UNCERTAINTY_DB);
  }

  private long leastUsefulBits(Request request) {
    return accounts[request.terminal()].backlog().leastUsefulBits();
  }
}
