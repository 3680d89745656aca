package evenpass.simulator.result;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.field.TerminalActivity;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How well a fleet's messages were carried.
 *
 * @param delayS from making a message to its arrival, over those that arrived
 * @param leastDelayS from making the same messages to their terminal's next time in view
 * @param radiatedJ by the bursts of the terminals that make messages
 * @param batteries of those terminals, or null if the scenario states no draw
 */
public record MessageFigures(
    MessageDeadlines.Counts counts,
    Distribution delayS,
    Distribution leastDelayS,
    double radiatedJ,
    @Nullable Batteries batteries) {

  public static MessageFigures of(
      MessageDeadlines deadlines,
      MessageArrivals arrivals,
      double radiatedJ,
      @Nullable Batteries batteries) {
    return new MessageFigures(
        deadlines.count(arrivals),
        deadlines.delaysS(arrivals),
        deadlines.leastDelaysS(arrivals),
        radiatedJ,
        batteries);
  }

  /** Returns the figures of a simulation, or null if it has no {@code field.messages}. */
  static @Nullable MessageFigures of(
      Scenario scenario,
      RunVisibility visibility,
      List<TerminalResult> terminals,
      SimulationDetails simulation) {
    MessageArrivals arrivals = simulation.arrivals();
    if (arrivals == null) {
      return null;
    }
    BitSet senders = arrivals.schedule().traffic().terminals();
    List<TerminalActivity> activities =
        simulation.activities().stream().filter(own -> senders.get(own.terminal())).toList();
    return of(
        new MessageDeadlines(arrivals.schedule(), visibility, scenario.timing().slotMs()),
        arrivals,
        senders.stream().mapToDouble(t -> terminals.get(t).energyJ()).sum(),
        Batteries.of(scenario, activities, terminals).orElse(null));
  }

  /** Returns the radiated joules for each message delivered. It is not finite if none was. */
  public double radiatedJPerMessage() {
    return radiatedJ / (double) counts.delivered();
  }

  /** Returns the joules from the batteries for each message delivered, or NaN with no draw. */
  public double drawnJPerMessage() {
    return batteries == null
        ? Double.NaN
        : batteries.drawn().totalJ() / (double) counts.delivered();
  }

  /** Returns the life of the median battery, or NaN if the draw or their size is not stated. */
  public double medianBatteryDays() {
    return batteries == null ? Double.NaN : batteries.lifeDays().median();
  }
}
