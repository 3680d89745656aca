package evenpass.simulator.audit;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.simulator.result.Result;
import java.util.List;

/** Finds which limits a run broke, and which terminals got too little and why. */
public final class Audit {
  private Audit() {}

  /**
   * Returns a result with its missed limits and its shortfalls.
   *
   * @param reported what the controllers say of the limits that they could not keep
   */
  public static Result of(Result result, List<MissedLimit> reported) {
    PendingData pending = new PendingData(result);
    CauseFinder causes = new CauseFinder(result, pending, reported);
    return result.withFindings(
        new LimitAudit(result, pending, causes, reported).missedLimits(),
        new ShortfallAudit(result, pending, causes).shortfalls());
  }
}
