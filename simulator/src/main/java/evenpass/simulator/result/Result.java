package evenpass.simulator.result;

import evenpass.common.statistics.RateStatistics;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.field.Field;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a run achieved.
 *
 * @param bursts by slot, then by controller, and then in decoding order
 * @param terminals in the order of the roster
 * @param delivery null unless it was simulated
 * @param recording null unless it was flown
 * @param missedLimits those that the bursts show to have been broken
 */
public record Result(
    Scenario scenario,
    FlownContacts contacts,
    Visibility visibility,
    List<BurstRecord> bursts,
    List<TerminalResult> terminals,
    @Nullable Delivery delivery,
    @Nullable Recording recording,
    List<MissedLimit> missedLimits,
    List<Shortfall> shortfalls) {

  /**
   * Adds up and audits a run. Each controller's bursts of a slot come in decoding order.
   *
   * @param accounts what the controllers say of the limits that they could not keep
   */
  public static Result of(
      Scenario scenario,
      FlownContacts contacts,
      List<BurstRecord> granted,
      List<MissedLimit> accounts,
      @Nullable Delivery delivery,
      @Nullable Recording recording) {
    Timeline timeline = contacts.timeline();
    List<BurstRecord> bursts =
        granted.stream()
            .sorted(
                Comparator.comparingLong(BurstRecord::slot)
                    .thenComparingInt(BurstRecord::controller))
            .toList();
    int count = scenario.terminals().size();
    Visibility visibility = new Visibility(timeline, count);
    Field.Devices devices = Field.of(scenario).devices();

    Map<Integer, List<BurstRecord>> byTerminal =
        bursts.stream().collect(Collectors.groupingBy(BurstRecord::terminal));
    IntFunction<List<BurstRecord>> own = t -> byTerminal.getOrDefault(t, List.of());
    List<TerminalResult> terminals =
        IntStream.range(0, count)
            .mapToObj(
                t ->
                    TerminalResult.of(
                        scenario,
                        timeline.slots(),
                        visibility,
                        t,
                        timeS -> arisenBits(devices, delivery, t, timeS),
                        messageBits(delivery, t),
                        own.apply(t)))
            .toList();
    return new Result(
            scenario,
            contacts,
            visibility,
            bursts,
            terminals,
            delivery,
            recording,
            accounts,
            List.of())
        .audited(own);
  }

  /** Returns the same result with other words on its missed limits. */
  public Result withMissedLimits(List<MissedLimit> limits) {
    return with(limits, shortfalls);
  }

  private Result audited(IntFunction<List<BurstRecord>> burstsOf) {
    PendingData pending = new PendingData(this, burstsOf);
    CauseFinder causes = new CauseFinder(this, pending);
    return with(
        new LimitAudit(this, pending, causes).missedLimits(),
        new ShortfallAudit(this, pending, causes).shortfalls());
  }

  private Result with(List<MissedLimit> limits, List<Shortfall> found) {
    return new Result(
        scenario, contacts, visibility, bursts, terminals, delivery, recording, limits, found);
  }

  private static OptionalLong messageBits(@Nullable Delivery delivery, int terminal) {
    Arrivals arrivals = delivery == null ? null : delivery.arrivals();
    return arrivals != null && arrivals.covers(terminal)
        ? OptionalLong.of(8 * arrivals.delivered(terminal) * arrivals.schedule().traffic().bytes())
        : OptionalLong.empty();
  }

  private static double arisenBits(
      Field.Devices devices, @Nullable Delivery delivery, int terminal, double timeS) {
    Arrivals arrivals = delivery == null ? null : delivery.arrivals();
    if (arrivals != null && arrivals.covers(terminal)) {
      return arrivals.schedule().bitsBefore(terminal, Math.round(timeS * 1000));
    }
    return delivery != null && devices.traffic().covers(terminal)
        ? devices.trafficBps() * timeS
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the run as the terminals have it. */
  public Timeline timeline() {
    return contacts.timeline();
  }

  /** Returns the rates of the terminals that were ever in view. Each is NaN if none was. */
  public Distribution ratePercentilesBps() {
    return Distribution.of(inView().stream().mapToDouble(TerminalResult::rateBps));
  }

  public List<TerminalResult> inView() {
    return terminals.stream().filter(TerminalResult::wasInView).toList();
  }

  public RateStatistics rates() {
    return RateStatistics.of(inView().stream().mapToDouble(TerminalResult::rateBps).toArray());
  }

  /** Returns how many terminals got all that they wanted. */
  public long satisfied() {
    return terminals.stream().filter(TerminalResult::isSatisfied).count();
  }

  /**
   * Returns the figures of the rates for each unit of weight, among those in view who would take
   * more. If nobody would, they are over all in view, and Jain's index is 1.
   */
  public RateStatistics wantingRates() {
    List<TerminalResult> wanting = inView().stream().filter(own -> !own.isSatisfied()).toList();
    RateStatistics rates =
        RateStatistics.of(
            (wanting.isEmpty() ? inView() : wanting)
                .stream().mapToDouble(TerminalResult::weightedRateBps).toArray());
    return wanting.isEmpty() && satisfied() > 0 ? rates.withJainIndex(1) : rates;
  }

  /** Tells whether plain rates can be compared, since all weigh 1 and all would take more. */
  public boolean isUniform() {
    return inView().stream().allMatch(own -> !own.isSatisfied() && own.terminal().weight() == 1);
  }

  public double energyJ() {
    return terminals.stream().mapToDouble(TerminalResult::energyJ).sum();
  }

  public long sent() {
    return terminals.stream().mapToLong(TerminalResult::sent).sum();
  }

  public long decoded() {
    return terminals.stream().mapToLong(TerminalResult::decoded).sum();
  }

  /**
   * Returns the control link's bits for each bit that the uplink delivered. It may not be finite.
   */
  public double controlShare() {
    long uplinkBits =
        bursts.stream().filter(BurstRecord::decoded).mapToLong(BurstRecord::payloadBits).sum();
    return delivery == null
        ? Double.NaN
        : 8.0 * (double) delivery.controlBytes() / (double) uplinkBits;
  }

  /**
   * Tells whether every terminal has only messages, so that its rate says nothing of the schedule.
   */
  public boolean carriesOnlyMessages() {
    Arrivals arrivals = delivery == null ? null : delivery.arrivals();
    return arrivals != null
        && arrivals.schedule().traffic().terminals().cardinality() == terminals.size();
  }

  public double durationS() {
    return (double) (timeline().slots() * scenario.timing().slotMs()) / 1000;
  }

  /** Returns the ids of the terminals about which the controller has found something. */
  public List<String> terminalsFound(Predicate<Diagnosis> test) {
    List<Diagnosis> findings = delivery == null ? List.of() : delivery.findings();
    return IntStream.range(0, findings.size())
        .filter(t -> test.test(findings.get(t)))
        .mapToObj(t -> scenario.terminals().get(t).id())
        .toList();
  }
}
