package evenpass.simulator.result;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.fleet.Diagnosis;
import evenpass.controller.fleet.RateStatistics;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.contact.RunVisibility;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a run achieved.
 *
 * @param bursts by slot, then by controller, and then in decoding order
 * @param terminals in the order of the roster
 * @param simulation null unless it was simulated
 * @param flight null unless it was flown
 * @param messages null unless it was simulated with {@code field.messages}
 * @param missedLimits those that the audit found to have been broken
 */
public record Result(
    Scenario scenario,
    FlownContacts contacts,
    List<BurstRecord> bursts,
    List<TerminalResult> terminals,
    @Nullable SimulationDetails simulation,
    @Nullable FlightDetails flight,
    @Nullable MessageFigures messages,
    List<MissedLimit> missedLimits,
    List<Shortfall> shortfalls) {

  /**
   * Adds up a run, which is yet to be audited. Each controller's bursts of a slot come in decoding
   * order.
   */
  public static Result of(
      Scenario scenario,
      FlownContacts contacts,
      List<BurstRecord> granted,
      @Nullable SimulationDetails simulation,
      @Nullable FlightDetails flight) {

    Comparator<BurstRecord> order =
        Comparator.comparingLong(BurstRecord::slot).thenComparingInt(BurstRecord::controller);
    List<BurstRecord> bursts = granted.stream().sorted(order).toList();
    RunVisibility visibility = contacts.visibility();

    Map<Integer, List<BurstRecord>> byTerminal =
        bursts.stream().collect(Collectors.groupingBy(BurstRecord::terminal));

    List<TerminalResult> terminals = new ArrayList<>();
    for (int t = 0; t < scenario.terminals().size(); t++) {
      List<BurstRecord> own = byTerminal.getOrDefault(t, List.of());
      terminals.add(TerminalResult.of(scenario, visibility, t, simulation, own));
    }
    MessageFigures messages =
        simulation == null ? null : MessageFigures.of(scenario, visibility, terminals, simulation);
    return new Result(
        scenario, contacts, bursts, terminals, simulation, flight, messages, List.of(), List.of());
  }

  public Result withFindings(List<MissedLimit> limits, List<Shortfall> found) {
    return new Result(
        scenario, contacts, bursts, terminals, simulation, flight, messages, limits, found);
  }

  /** Returns when each message arrived, or null unless it was simulated with messages. */
  public @Nullable MessageArrivals arrivals() {
    return simulation == null ? null : simulation.arrivals();
  }

  /** Returns the batteries of a whole simulated fleet, if its draw is stated. */
  public Optional<Batteries> batteries() {
    return simulation == null
        ? Optional.empty()
        : Batteries.of(scenario, simulation.activities(), terminals);
  }

  /** Returns the run as the terminals have it. */
  public Timeline timeline() {
    return contacts.timeline();
  }

  public RunVisibility visibility() {
    return contacts.visibility();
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
    List<TerminalResult> counted = wanting.isEmpty() ? inView() : wanting;
    RateStatistics rates =
        RateStatistics.of(counted.stream().mapToDouble(TerminalResult::weightedRateBps).toArray());
    return wanting.isEmpty() && satisfied() > 0 ? rates.withJainIndex(1) : rates;
  }

  /** Tells whether plain rates can be compared, since all weigh 1 and all would take more. */
  public boolean isUniform() {
    return inView().stream().allMatch(own -> !own.isSatisfied() && own.terminal().weight() == 1);
  }

  public double energyJ() {
    return terminals.stream().mapToDouble(TerminalResult::energyJ).sum();
  }

  public long grants() {
    return terminals.stream().mapToLong(TerminalResult::grants).sum();
  }

  /** Returns how many bursts were sent in open slots. */
  public long openBursts() {
    return terminals.stream().mapToLong(TerminalResult::openBursts).sum();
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
    return simulation == null
        ? Double.NaN
        : 8.0 * (double) simulation.controlBytes() / (double) uplinkBits;
  }

  /**
   * Tells whether every terminal has only messages, so that its rate says nothing of the schedule.
   */
  public boolean carriesOnlyMessages() {
    MessageArrivals arrivals = arrivals();
    return arrivals != null
        && arrivals.schedule().traffic().terminals().cardinality() == terminals.size();
  }

  public double durationS() {
    return (double) (timeline().slots() * scenario.timing().slotMs()) / 1000;
  }

  /** Returns the ids of the terminals about which the controller has found something. */
  public List<String> terminalsFound(Predicate<Diagnosis> test) {
    List<Diagnosis> findings = simulation == null ? List.of() : simulation.diagnoses();
    return IntStream.range(0, findings.size())
        .filter(t -> test.test(findings.get(t)))
        .mapToObj(t -> scenario.terminals().get(t).id())
        .toList();
  }
}
