package evenpass.simulator.sweep;

import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.Words;
import java.util.List;
import java.util.Optional;

/**
 * The most terminals that the channel holds by one way of access, as far as the fleets that were
 * flown show it. Nothing is interpolated.
 *
 * @param fleets by rising size. All that were held are smaller than all that were not.
 */
public record Capacity(String access, List<FlownFleet> fleets) {
  /** The channel holds a fleet if this share of its due messages is on time. */
  public static final double ON_TIME_SHARE = 0.99;

  /** A fleet of one size, and what became of its messages. */
  public record FlownFleet(int terminals, AccessResult result) {
    public double onTimeShare() {
      return result.figures().counts().onTimeShare();
    }

    public boolean isHeld() {
      return onTimeShare() >= ON_TIME_SHARE;
    }

    /** Rounds the share down, so that a fleet which just fails is not shown with 99%. */
    private String describe() {
      MessageDeadlines.Counts counts = result.figures().counts();
      long hundredthsOfPercent = 10_000 * counts.onTime() / counts.due();
      return Words.digits((double) hundredthsOfPercent / 100) + "% on time with " + terminals;
    }
  }

  public Optional<FlownFleet> largestHeld() {
    return fleets.stream().filter(FlownFleet::isHeld).reduce((smaller, larger) -> larger);
  }

  public Optional<FlownFleet> smallestNotHeld() {
    return fleets.stream().filter(fleet -> !fleet.isHeld()).findFirst();
  }

  /** Returns the number of terminals, and says so where it is only a bound. */
  public String terminals() {
    if (fleets.isEmpty()) {
      return "unknown";
    }
    if (largestHeld().isEmpty()) {
      return fleets.get(0).terminals() == 1 ? "none" : "under " + fleets.get(0).terminals();
    }
    return (smallestNotHeld().isEmpty() ? "at least " : "") + largestHeld().get().terminals();
  }

  /** Returns the flights that the number rests on, in words. */
  public String evidence() {
    if (fleets.isEmpty()) {
      return "no fleet with a message that is due could be flown";
    }
    return largestHeld().map(held -> held.describe() + ", and ").orElse("")
        + smallestNotHeld().map(FlownFleet::describe).orElse("no larger fleet was flown");
  }
}
