package evenpass.simulator.run;

import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Sleep;
import evenpass.controller.link.FleetLink;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.visibility.Terminal;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for one controller's fleet and receiver: everyone is present, and every grant delivers.
 */
final class IdealFleet implements FleetLink, Receiver {
  /** The longest interval between statuses that the protocol has. */
  private static final int STATUS_INTERVAL_MS = 3_600_000;

  /** How soon a controller learns that a terminal's airtime has changed. */
  private static final int AIRTIME_INTERVAL_MS = 1000;

  private static final TerminalStatus READY =
      new TerminalStatus(1, 0, STATUS_INTERVAL_MS, TerminalStatus.State.READY, null, null, 0, 0, 0);

  private final List<Terminal> terminals;
  private final IdealAirtime airtime;
  private final @Nullable Long[] reportedLeftMs;
  private final Loop loop;
  private final Consumer<SlotPlan> plans;
  private @Nullable StatusHandler handler;

  IdealFleet(List<Terminal> terminals, IdealAirtime airtime, Loop loop, Consumer<SlotPlan> plans) {
    this.airtime = airtime;
    reportedLeftMs = new Long[terminals.size()];
    this.terminals = terminals;
    this.loop = loop;
    this.plans = plans;
  }

  @Override
  public void open(StatusHandler opened) {
    handler = opened;
    report(t -> true, STATUS_INTERVAL_MS);
    if (airtime.limitsAnyone()) {
      report(
          t -> !Objects.equals(reportedLeftMs[t], airtime.leftMs(t, loop.wallMs())),
          AIRTIME_INTERVAL_MS);
    }
  }

  @Override
  public void publish(ExtendedGrants grants) {}

  @Override
  public String id() {
    return "plan";
  }

  @Override
  public void open(Consumer<Outcome> outcomes) {}

  @Override
  public void expect(SlotPlan plan) {
    plans.accept(plan);
  }

  @Override
  public void close() {
    handler = null;
  }

  /** Says for the terminals that are due that they are ready, now and after each interval. */
  private void report(IntPredicate isDue, int intervalMs) {
    StatusHandler controller = handler;
    if (controller != null) {
      for (int t = 0; t < terminals.size(); t++) {
        if (isDue.test(t)) {
          reportedLeftMs[t] = airtime.leftMs(t, loop.wallMs());
          controller.take(
              terminals.get(t).id(),
              new ExtendedStatus(READY, null, Sleep.NEVER, false, reportedLeftMs[t]));
        }
      }
      loop.after(intervalMs, () -> report(isDue, intervalMs));
    }
  }
}
