package evenpass.controller.dispatch;

import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.BurstEnergy;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The places of the slot that is being decided. The stages ask it for places. It alone decides who
 * is evicted, and nothing leaves it without passing the {@link SafetyCheck}.
 */
final class SlotGrid {
  private final SlotOutlook now;
  private final BurstEnergy energy;
  private final BurstFitter fitter;
  private final ChannelLearner learner;
  private final List<BurstRequest> requests = new ArrayList<>();
  private final Set<Integer> protectedTerminals = new HashSet<>();

  SlotGrid(SchedulingContext context, SlotOutlook now, ChannelLearner learner) {
    this.now = now;
    this.learner = learner;
    energy = context.energy();
    fitter = new BurstFitter(context, now);
  }

  /** Returns the slot, counted from the start of the run. */
  long slot() {
    return now.slot();
  }

  SlotOutlook outlook() {
    return now;
  }

  /** Returns the requests so far, in decoding order. */
  List<BurstRequest> requests() {
    return List.copyOf(requests);
  }

  boolean isFull() {
    return requests.size() >= now.nSic();
  }

  boolean has(int terminal) {
    return requests.stream().anyMatch(request -> request.terminal() == terminal);
  }

  /**
   * Gives a terminal a place behind the others with this reason, in exchange for any that it had,
   * and no more power than it has the energy for. It gets none if no room can be made, or if it
   * lacks the energy or the airtime, or if the link allows none. The terminal must be ready and in
   * view, or the slot fails its check.
   */
  void place(Pick wanted, GrantReason reason, double mostBits) {
    requests.removeIf(request -> request.terminal() == wanted.terminal());
    Optional<BurstRequest> request =
        now.terminal(wanted.terminal()).airtime().hasBurst() && now.canGrant(0, wanted.terminal())
            ? withinEnergy(wanted, reason, mostBits)
            : Optional.empty();
    if (request.isPresent()) {
      makeRoom();
    }
    if (!isFull()) {
      request.ifPresent(requests::add);
      requests.sort(Comparator.comparing(BurstRequest::reason));
    }
  }

  /**
   * If the slot is full, evicts the picked terminal that has had most, unless all are protected.
   */
  void makeRoom() {
    if (isFull()) {
      requests.stream()
          .filter(request -> request.reason().canBeEvicted() && !isProtected(request.terminal()))
          .max(Comparator.comparingDouble(request -> level(request.terminal())))
          .ifPresent(requests::remove);
    }
  }

  /** Makes a change, and undoes it if it returns false or costs a protected terminal its burst. */
  void attempt(BooleanSupplier change) {
    List<BurstRequest> before = requests();
    if (!change.getAsBoolean()
        || !carriesAll(protectedTerminals.stream().mapToInt(t -> t).filter(this::has).toArray())) {
      requests.clear();
      requests.addAll(before);
    }
  }

  /** Evicts the burst that is decoded last, for one that must not share that position. */
  void evictLast() {
    if (!requests.isEmpty()) {
      requests.remove(requests.size() - 1);
    }
  }

  /** Keeps a terminal from being evicted. */
  void protect(int terminal) {
    protectedTerminals.add(terminal);
  }

  boolean hasProtected() {
    return !protectedTerminals.isEmpty();
  }

  /**
   * Returns the level up to which a terminal is within its fair share, and so may evict one that
   * was picked. A place that is free is anyone's.
   */
  double fairLevel() {
    if (!isFull()) {
      return Double.POSITIVE_INFINITY;
    }
    return preview().stream()
        .mapToDouble(b -> level(b.terminal()) + (double) b.bits() / now.weight(b.terminal()))
        .max()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Tells whether each of these terminals would be granted a burst. */
  boolean carriesAll(int... terminals) {
    return terminals.length == 0
        || preview().stream()
            .map(FittedBurst::terminal)
            .toList()
            .containsAll(IntStream.of(terminals).boxed().toList());
  }

  /** Returns the bursts as they would be granted now. */
  List<FittedBurst> preview() {
    return fitter.fit(requests);
  }

  /** Returns the bursts as they would be after a change, which is then undone. */
  List<FittedBurst> previewAfter(Runnable change) {
    List<BurstRequest> before = requests();
    change.run();
    List<FittedBurst> bursts = preview();
    requests.clear();
    requests.addAll(before);
    return bursts;
  }

  /**
   * Returns the bursts to grant. Silence costs one slot, so there are none if they break a safety
   * rule.
   */
  List<FittedBurst> finish(Consumer<String> onFault) {
    List<FittedBurst> bursts = preview();
    Optional<String> fault = SafetyCheck.fault(now, bursts);
    fault.ifPresent(onFault);
    return fault.isPresent() ? List.of() : bursts;
  }

  private Optional<BurstRequest> withinEnergy(Pick wanted, GrantReason reason, double mostBits) {
    TerminalContext terminal = now.terminal(wanted.terminal());
    double joules =
        reason.mayUseReserve() ? terminal.energy().leftJ() : energy.spendableJ(terminal);
    double affordableDb = energy.backoffWithinDb(terminal, joules);
    double testDb = reason.isMeasurement() ? 0 : learner.testBackoffDb(terminal);
    double leastDb = Math.max(testDb, Math.min(affordableDb, terminal.channel().maxBackoffDb()));
    Pick pick = new Pick(wanted.terminal(), Math.max(wanted.backoffDb(), leastDb));
    if (now.backoffDb(pick) < affordableDb) {
      return Optional.empty();
    }
    boolean isCut = reason == GrantReason.PICKED && affordableDb > now.backoffDb(wanted);
    return Optional.of(
        new BurstRequest(pick, isCut ? GrantReason.PICKED_AT_LOW_POWER : reason, mostBits));
  }

  private boolean isProtected(int terminal) {
    return protectedTerminals.contains(terminal);
  }

  private double level(int terminal) {
    return now.terminal(terminal).account().level();
  }
}
