package evenpass.controller.schedule.lookahead;

import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import java.util.List;

/**
 * A rough plan of the coming hours, which tells what each terminal can expect from each step. It is
 * never flown.
 */
public final class CoarsePlan {
  /**
   * How sharply the levels are evened out in the end. A window that builds on this plan uses the
   * same.
   */
  static final double SHARPNESS = 100;

  private static final double FIRST_SHARPNESS = 4;

  // The sweeps before the steps are first divided, and after each division.
  private static final int FIRST_SWEEPS = 4;
  private static final int LATER_SWEEPS = 2;

  private static final int FEWEST_DIVISIONS = 2;
  private static final int MOST_DIVISIONS = 6;

  /** By step, the terminals of its bursts, and what each of those carries. */
  private final int[][] terminals;

  private final float[][] bits;

  /**
   * Plans the steps.
   *
   * @param outlook gives the receiver and the seed; its slots don't matter
   * @param crowd the most terminals that compete for a slot where the plan will be used, which sets
   *     how fine it is
   * @throws CancellationException if the thread is interrupted
   */
  public CoarsePlan(
      RateModel rates, Outlook outlook, RefillDemands demands, List<SlotGroup> steps, int crowd) {
    Refiller sweeps = new Refiller(outlook, new FastRateModel(rates, outlook), demands, steps);
    int divisions =
        Math.max(
            FEWEST_DIVISIONS,
            Math.min(
                MOST_DIVISIONS,
                Integer.SIZE - Integer.numberOfLeadingZeros(crowd / outlook.nSic())));
    sweeps.run(FIRST_SWEEPS, FIRST_SHARPNESS, sharpness(0, divisions));
    for (int stage = 1; stage <= divisions; stage++) {
      sweeps.divide();
      sweeps.run(LATER_SWEEPS, sharpness(stage - 1, divisions), sharpness(stage, divisions));
    }
    terminals = new int[steps.size()][];
    bits = new float[steps.size()][];
    for (int step = 0; step < steps.size(); step++) {
      keep(step, steps.get(step).slots(), sweeps.parts(step));
    }
  }

  /** Adds a share of a step's bits to totals by terminal. */
  public void addTo(double[] totals, int step, double share) {
    for (int i = 0; i < terminals[step].length; i++) {
      totals[terminals[step][i]] += share * bits[step][i];
    }
  }

  private void keep(int step, double slots, List<SlotBursts> parts) {
    terminals[step] = new int[parts.stream().mapToInt(SlotBursts::size).sum()];
    bits[step] = new float[terminals[step].length];
    int next = 0;
    for (SlotBursts part : parts) {
      for (int position = 0; position < part.size(); position++) {
        terminals[step][next] = part.terminal(position);
        bits[step][next++] = (float) (part.bits(position) * slots / parts.size());
      }
    }
  }

  /** Returns the sharpness at the end of a stage. */
  private static double sharpness(int stage, int lastStage) {
    return FIRST_SHARPNESS
        * StrictMath.pow(SHARPNESS / FIRST_SHARPNESS, (stage + 1.0) / (lastStage + 1));
  }
}
