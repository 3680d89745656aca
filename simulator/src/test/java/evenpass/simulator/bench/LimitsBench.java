package evenpass.simulator.bench;

import evenpass.simulator.result.Result;
import java.io.IOException;
import java.util.List;

/**
 * How far each transport can be pushed. A setting is made harder step by step, until a run is no
 * longer in time or the steps run out.
 */
final class LimitsBench {
  private static final List<Integer> SLOTS_MS = List.of(20, 10, 5, 2, 1);
  private static final List<Integer> LEADS_MS = List.of(200, 100, 50, 20, 10);
  private static final List<Integer> FLEETS = List.of(1_280, 2_560, 5_120, 10_240, 20_480);
  private static final int LEAST_COAP_FLEET = 2_560;
  private static final int RUN_MS = 10_000;

  private interface LimitTrial {
    boolean holds(int setting) throws IOException, InterruptedException;
  }

  /** The hardest setting that held, or 0, and the words for it. */
  private record Limit(int held, String words) {}

  private LimitsBench() {}

  static List<BenchResult> slots() throws Exception {
    return BenchLink.overEach(
        link ->
            List.of(
                BenchResult.figure(
                    "The shortest slot, " + link,
                    push(SLOTS_MS, "ms", ms -> holdsSlot(link, ms)).words())));
  }

  /**
   * A new process loads classes during its first frame, which sets its limit. So both are tried.
   */
  static List<BenchResult> leads() throws Exception {
    return BenchLink.overEach(
        link -> {
          Limit cold = push(LEADS_MS, "ms", ms -> link.simulate(withLead(ms)).wasInTime());
          link.simulateHere(withLead(LEADS_MS.get(0)), slots -> {});
          Limit warm =
              push(LEADS_MS, "ms", ms -> wasInTime(link.simulateHere(withLead(ms), slots -> {})));
          return List.of(
              BenchResult.figure("The shortest lead time in a new process, " + link, cold.words()),
              BenchResult.figure("The shortest lead time once warm, " + link, warm.words()));
        });
  }

  static List<BenchResult> fleets() throws Exception {
    return BenchLink.overEach(
        link -> {
          Limit fleet = push(FLEETS, "agents", agents -> holdsFleet(link, agents));
          boolean coap = link.broker() == null;
          return List.of(
              new BenchResult(
                  "The largest fleet in one process, " + link,
                  fleet.words(),
                  coap ? "%,d".formatted(LEAST_COAP_FLEET) : "",
                  !coap || fleet.held() >= LEAST_COAP_FLEET));
        });
  }

  private static Limit push(List<Integer> settings, String unit, LimitTrial trial)
      throws InterruptedException {
    int held = 0;
    for (int setting : settings) {
      if (!survives(trial, setting)) {
        String best = held == 0 ? "none" : "%,d %s".formatted(held, unit);
        return new Limit(held, "%s (it failed at %,d)".formatted(best, setting));
      }
      held = setting;
    }
    return new Limit(held, "%,d %s, the last step".formatted(held, unit));
  }

  /** A process that runs out of threads, sockets or time has found a limit too. */
  private static boolean survives(LimitTrial trial, int setting) throws InterruptedException {
    try {
      return trial.holds(setting);
    } catch (IOException e) {
      System.err.println(e.getMessage());
      return false;
    }
  }

  private static boolean holdsSlot(BenchLink link, int slotMs)
      throws IOException, InterruptedException {
    return link.simulate(
            "scheduler: paper\nslot_ms: %d\nstrip: {slots: %d}".formatted(slotMs, RUN_MS / slotMs))
        .wasInTime();
  }

  private static String withLead(int leadMs) {
    return "scheduler: paper\nlead_ms: %d\nframe_slots: 1\npasses: 2".formatted(leadMs);
  }

  private static boolean wasInTime(Result result) {
    return result.simulation().lateGrants() + result.simulation().skippedFrames() == 0
        && result.decoded() == result.bursts().size();
  }

  /** The run has a grant for everyone, so an agent that is out of touch shows. */
  private static boolean holdsFleet(BenchLink link, int agents)
      throws IOException, InterruptedException {
    Fleets.write(agents);
    Command run =
        link.simulate(
            "scheduler: paper\nn_sic: 20\nstrip: {slots: %d}\nterminals: {file: %d.csv}"
                .formatted(Math.max(RUN_MS / 50, agents / 20), agents));
    return run.wasInTime() && run.summary().get("terminals_served") == agents;
  }
}
