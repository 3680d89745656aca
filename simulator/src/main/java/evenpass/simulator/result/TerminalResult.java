package evenpass.simulator.result;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Terminal;
import evenpass.simulator.contact.RunVisibility;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one terminal got.
 *
 * @param rateBps the bits that it delivered, over the length of the run
 * @param hasFiniteNeed whether it has a demand, traffic or messages, and not always more data
 * @param isSatisfied whether it has such a need, and delivered what that came to
 * @param longestWaitS the most time that it spent in view without delivering a burst
 */
public record TerminalResult(
    Terminal terminal,
    long slotsInView,
    double rateBps,
    long grants,
    long openBursts,
    long sent,
    long decoded,
    double energyJ,
    double longestWaitS,
    boolean hasFiniteNeed,
    boolean isSatisfied) {
  /** The share of what it wanted that a satisfied terminal got. The rest allows for lost bursts. */
  private static final double ENOUGH = 0.95;

  /** The time that new data takes to be reported and granted. */
  private static final double REPORTING_S = 5;

  /** One that was never in view is left out of the statistics. */
  public boolean wasInView() {
    return slotsInView > 0;
  }

  /** Returns how many of its grants it sent nothing for. */
  public long unusedGrants() {
    return grants + openBursts - sent;
  }

  /** Returns the rate for each unit of weight, which is what a fair schedule evens out. */
  public double weightedRateBps() {
    return rateBps / terminal.weight();
  }

  /** Adds up a terminal's bursts, which come in order of their slots. */
  static TerminalResult of(
      Scenario scenario,
      RunVisibility visibility,
      int index,
      @Nullable SimulationDetails simulation,
      List<BurstRecord> bursts) {
    Timing timing = scenario.timing();
    long bits = 0;
    long sent = 0;
    long decoded = 0;
    double energyJ = 0;
    long waitingSince = 0;
    long longestWait = 0;
    for (BurstRecord burst : bursts) {
      sent += burst.sent() == null ? 0 : 1;
      energyJ += burst.radiatedJ(timing.burstS());
      if (burst.decoded()) {
        decoded++;
        bits += burst.payloadBits() - burst.statusBits();
        longestWait =
            Math.max(longestWait, visibility.slotsInView(index, burst.slot()) - waitingSince);
        waitingSince = visibility.slotsInView(index, burst.slot() + 1);
      }
    }
    long open = bursts.stream().filter(BurstRecord::isOpen).count();
    long inView = visibility.slotsInView(index, visibility.slots());
    Terminal terminal = scenario.terminals().get(index);
    // What arises after its last time in view can't be sent. Traffic is not known in advance
    // either, so what arises during that time may have to wait.
    double lastSetS = (double) visibility.lastSetSlot(index) * timing.slotS();
    double lastRiseS = (double) visibility.lastRiseSlot(index) * timing.slotS();
    double arisenBits =
        simulation == null
            ? Double.POSITIVE_INFINITY
            : simulation.arisenBits(index, Math.max(lastSetS / 2, lastRiseS - REPORTING_S));
    long usefulBits = simulation == null ? bits : simulation.usefulBits(index, bits);
    boolean satisfied =
        inView > 0
            && ((double) bits >= ENOUGH * terminal.demandBps() * lastSetS
                || (double) usefulBits >= ENOUGH * arisenBits);
    return new TerminalResult(
        terminal,
        inView,
        (double) bits * 1000 / (double) (visibility.slots() * timing.slotMs()),
        bursts.size() - open,
        open,
        sent,
        decoded,
        energyJ,
        (double) (Math.max(longestWait, inView - waitingSince) * timing.slotMs()) / 1000,
        Double.isFinite(terminal.demandBps()) || Double.isFinite(arisenBits),
        satisfied);
  }
}
