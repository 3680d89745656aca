package evenpass.simulator.result;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.TerminalActivity;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.DoubleStream;

/**
 * What a fleet took from its batteries.
 *
 * @param lifeDays how long they last at that pace, which is NaN if their size is not stated
 * @param terminalDays the summed time that the terminals were switched on
 */
public record Batteries(DrawnEnergy drawn, Distribution lifeDays, double terminalDays) {
  /**
   * Sums up these terminals if the scenario states their draw. It leaves out any that was never
   * switched on.
   *
   * @param bursts gives how many a terminal sent, and {@code radiatedJ} what they radiated
   */
  public static Optional<Batteries> of(
      Scenario scenario,
      List<TerminalActivity> activities,
      IntToLongFunction bursts,
      IntToDoubleFunction radiatedJ) {
    if (scenario.consumption().draw().isEmpty()) {
      return Optional.empty();
    }
    List<TerminalActivity> on = activities.stream().filter(own -> own.onS() > 0).toList();
    DrawnEnergy total = DrawnEnergy.NONE;
    DoubleStream.Builder lifeDays = DoubleStream.builder();
    for (TerminalActivity own : on) {
      int t = own.terminal();
      DrawnEnergy drawn =
          DrawnEnergy.of(scenario, own, bursts.applyAsLong(t), radiatedJ.applyAsDouble(t));
      total = total.plus(drawn);
      lifeDays.add(drawn.batteryDays(scenario.consumption(), own.onS()));
    }
    double terminalDays = on.stream().mapToDouble(TerminalActivity::onS).sum() / 86_400;
    return Optional.of(new Batteries(total, Distribution.of(lifeDays.build()), terminalDays));
  }

  static Optional<Batteries> of(
      Scenario scenario, List<TerminalActivity> activities, List<TerminalResult> terminals) {
    return of(scenario, activities, t -> terminals.get(t).sent(), t -> terminals.get(t).energyJ());
  }

  /** Returns a percentile of the batteries' life, in words. */
  public String life(int percent) {
    return Words.time(lifeDays.percentile(percent) * 86_400);
  }

  /** Tells whether the batteries' size is stated, and they are drawn on at all. */
  public boolean hasLife() {
    return Double.isFinite(lifeDays.median());
  }
}
