package evenpass.controller.schedule.rules;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Stands in where there is no plan: the terminals with the least credit at full power, the neediest
 * decoded last, where a burst carries most.
 */
public final class CheapRule {
  private CheapRule() {}

  /**
   * Tops up the bursts of the outlook's first slot to {@code size}. New bursts go to the front,
   * where they are cancelled before they can disturb the others.
   */
  public static List<Pick> fill(Outlook outlook, List<Pick> picks, int size) {
    RunningTotals totals = new RunningTotals(outlook);
    List<Pick> filled = new ArrayList<>(size);
    for (int terminal : totals.neediest(0, size)) {
      if (filled.size() + picks.size() < size
          && picks.stream().noneMatch(p -> p.terminal() == terminal)) {
        filled.add(0, Pick.atFullPower(terminal));
      }
    }
    // A burst that is decoded late carries most, which would be wasted on one who wants little.
    filled.sort(Comparator.comparingDouble(pick -> totals.wantedBits(pick.terminal())));
    filled.addAll(picks);
    return filled;
  }
}
