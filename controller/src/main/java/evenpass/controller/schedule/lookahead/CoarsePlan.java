package evenpass.controller.schedule.lookahead;

import evenpass.controller.scenario.RateModel;
import evenpass.controller.schedule.Outlook;
import java.util.List;

/**
 * A rough plan of the coming hours, which tells what each terminal can expect from each group of
 * slots. It is never flown.
 */
final class CoarsePlan {
  private static final LookaheadSettings.Refilling SETTINGS = LookaheadSettings.DEFAULT.refilling();

  /** By group, the terminals of its bursts, and what each of those carries. */
  private final int[][] terminals;

  private final float[][] bits;

  /**
   * Plans the groups.
   *
   * @param outlook gives the receiver and the seed; its slots don't matter
   * @param crowd the most terminals that compete for a slot where the plan will be used, which sets
   *     how fine it is
   */
  CoarsePlan(
      RateModel rates, Outlook outlook, RefillDemands demands, List<SlotGroup> groups, int crowd) {

    Refiller refiller = new Refiller(outlook, new FastRateModel(rates, outlook), demands, groups);
    int enough = Integer.SIZE - Integer.numberOfLeadingZeros(crowd / outlook.nSic());
    int divisions =
        Math.max(SETTINGS.fewestDivisions(), Math.min(SETTINGS.mostDivisions(), enough));
    double sharpness = SETTINGS.firstSharpness();
    for (int stage = 0; stage <= divisions; stage++) {
      double progress = (stage + 1.0) / (divisions + 1);
      double next =
          FastMath.interpolate(SETTINGS.firstSharpness(), SETTINGS.lastSharpness(), progress);
      if (stage > 0) {
        refiller.divide();
      }
      int sweeps = stage == 0 ? SETTINGS.firstCoarseSweeps() : SETTINGS.laterCoarseSweeps();
      refiller.run(sweeps, sharpness, next);
      sharpness = next;
    }
    terminals = new int[groups.size()][];
    bits = new float[groups.size()][];
    for (int group = 0; group < groups.size(); group++) {
      keep(group, groups.get(group).slots(), refiller.parts(group));
    }
  }

  /** Adds a share of a group's bits to totals by terminal. */
  void addTo(double[] totals, int group, double share) {
    for (int i = 0; i < terminals[group].length; i++) {
      totals[terminals[group][i]] += share * bits[group][i];
    }
  }

  private void keep(int group, double slots, List<SlotBursts> parts) {
    terminals[group] = new int[parts.stream().mapToInt(SlotBursts::size).sum()];
    bits[group] = new float[terminals[group].length];
    int next = 0;
    for (SlotBursts part : parts) {
      for (int position = 0; position < part.size(); position++) {
        terminals[group][next] = part.terminal(position);
        bits[group][next++] = (float) (part.bits(position) * slots / parts.size());
      }
    }
  }
}
