package evenpass.simulator.run;

import evenpass.common.message.TerminalStatus;
import evenpass.common.time.Loop;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedStatus;
import evenpass.controller.link.FleetLink;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.visibility.Terminal;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for one controller's fleet and receiver: everyone is present, and every grant delivers.
 */
final class IdealFleet implements FleetLink, Receiver {
  /** The longest interval between statuses that the protocol has. */
  private static final int STATUS_INTERVAL_MS = 3_600_000;

  private static final ExtendedStatus READY =
      new ExtendedStatus(
          new TerminalStatus(
              1, 0, STATUS_INTERVAL_MS, TerminalStatus.State.READY, null, null, 0, 0, 0));

  private final List<Terminal> terminals;
  private final Loop loop;
  private final Consumer<SlotPlan> plans;
  private @Nullable StatusHandler handler;

  IdealFleet(List<Terminal> terminals, Loop loop, Consumer<SlotPlan> plans) {
    this.terminals = terminals;
    this.loop = loop;
    this.plans = plans;
  }

  @Override
  public void open(StatusHandler opened) {
    handler = opened;
    report();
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

  /** Says for every terminal that it is ready, now and after each interval. */
  private void report() {
    StatusHandler controller = handler;
    if (controller != null) {
      terminals.forEach(terminal -> controller.take(terminal.id(), READY));
      loop.after(STATUS_INTERVAL_MS, this::report);
    }
  }
}
