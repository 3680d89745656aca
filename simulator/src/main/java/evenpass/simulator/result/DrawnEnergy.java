package evenpass.simulator.result;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Consumption;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.TerminalActivity;

/**
 * What was taken from a battery, or from many, by what it was spent on. The time in which a
 * terminal sends counts towards its bursts or its control messages, and not towards listening.
 */
public record DrawnEnergy(double sleepingJ, double listeningJ, double burstsJ, double controlJ) {
  static final DrawnEnergy NONE = new DrawnEnergy(0, 0, 0, 0);

  /**
   * Charges one terminal for its activity and for its bursts, which radiated this much. The
   * scenario must state the draw.
   */
  public static DrawnEnergy of(
      Scenario scenario, TerminalActivity activity, long bursts, double radiatedJ) {
    Consumption.Draw draw = scenario.consumption().draw().orElseThrow();
    double burstsS = (double) bursts * scenario.timing().burstS();
    double fullPowerW =
        Decibels.toWatts(scenario.terminals().get(activity.terminal()).ratedPowerDbm());
    double controlS = scenario.consumption().controlRates().uplinkMs(activity.sentBytes()) / 1000;
    return new DrawnEnergy(
        draw.sleepW() * (activity.onS() - activity.awakeS()),
        draw.listenW() * Math.max(0, activity.awakeS() - burstsS - controlS),
        // The draw is a straight line in the radiated watts, so the bursts' mean power gives it.
        bursts == 0 ? 0 : draw.sendingW(radiatedJ / burstsS / fullPowerW) * burstsS,
        draw.sendW() * controlS);
  }

  public double totalJ() {
    return sleepingJ + listeningJ + burstsJ + controlJ;
  }

  /** Returns where the energy went, in words. */
  public String describe() {
    double totalJ = totalJ();
    String parts =
        "%s sleeping, %s listening, %s bursts"
            .formatted(
                Words.percent(sleepingJ, totalJ),
                Words.percent(listeningJ, totalJ),
                Words.percent(burstsJ, totalJ));
    // On the radio link a status is part of a burst.
    return controlJ == 0
        ? parts
        : parts + ", " + Words.percent(controlJ, totalJ) + " control messages";
  }

  /** Returns how long a battery lasts if this was drawn in so many seconds. It may be NaN. */
  public double batteryDays(Consumption consumption, double onS) {
    return consumption.batteryJ().orElse(Double.NaN) / totalJ() * onS / 86_400;
  }

  DrawnEnergy plus(DrawnEnergy other) {
    return new DrawnEnergy(
        sleepingJ + other.sleepingJ,
        listeningJ + other.listeningJ,
        burstsJ + other.burstsJ,
        controlJ + other.controlJ);
  }
}
