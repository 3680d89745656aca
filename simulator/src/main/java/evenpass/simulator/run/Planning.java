package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.audit.Audit;
import evenpass.simulator.contact.FlownContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import evenpass.simulator.time.SimulationThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/**
 * Runs the controllers in simulated time with no fleet: everyone is present, and every grant
 * delivers.
 */
public final class Planning {
  private static final int POLL_MS = 1000;

  private final RunSetup setup;
  private final SatelliteField field;
  private final SimulationThreads.Virtual threads;
  private final LongConsumer progress;

  private final long firstWireSlot;
  private final IdealAirtime airtime;
  private final Controllers controllers;
  private final List<BurstRecord> bursts = new ArrayList<>();
  private final CompletableFuture<List<MissedLimit>> ended = new CompletableFuture<>();

  private Planning(RunSetup setup, SimulationThreads.Virtual threads, LongConsumer progress) {
    this.setup = setup;
    this.threads = threads;
    this.progress = progress;
    field = setup.satellites();
    Timing timing = setup.scenario().timing();
    firstWireSlot = timing.slotAfter(threads.fleetLoop().wallMs() + timing.leadMs());
    airtime = new IdealAirtime(setup.scenario(), setup.contacts().isConstellation());
    controllers = new Controllers(setup, threads, null, this::attachments);
  }

  /** Plans a run, and tells {@code progress} how many slots are done. */
  public static Result run(RunSetup setup, LongConsumer progress) {
    // With no outcomes there is nothing to learn from, and so nothing to keep margins for.
    RunSetup trusting = setup.with(setup.scenario().openLoop());
    try (SimulationThreads.Virtual threads = new SimulationThreads.Virtual()) {
      return new Planning(trusting, threads, progress).run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Controllers.Attachments attachments(int controller) {
    IdealFleet fleet =
        new IdealFleet(
            setup.scenario().terminals(),
            airtime,
            threads.fleetLoop(),
            plan -> record(controller, plan));
    return new Controllers.Attachments((flown, loop) -> fleet, fleet, null);
  }

  private Result run() throws IOException {
    FlownContacts flown = setup.contacts().flown();
    controllers.open();
    if (setup.contacts().isConstellation()) {
      controllers.prepareFirstPlans(); // Side by side, and not in turn at the first frame.
    }
    threads
        .fleetLoop()
        .execute(
            () -> {
              controllers.begin(firstWireSlot);
              watch();
            });
    List<MissedLimit> missed = threads.runUntil(ended);
    return Audit.of(Result.of(setup.scenario(), flown, bursts, null, null), missed);
  }

  private void watch() {
    if (controllers.haveEnded()) {
      ended.complete(controllers.finish().missedLimits());
    } else {
      threads.fleetLoop().after(POLL_MS, this::watch);
    }
  }

  private void record(int controller, SlotPlan plan) {
    long slot = plan.slot() - firstWireSlot;
    if ((slot + 1) * setup.slotMs() > field.killedMs(controller)) {
      return;
    }
    for (int i = 0; i < plan.bursts().size(); i++) {
      SlotPlan.Entry grant = plan.bursts().get(i);
      int terminal = requireNonNull(setup.indices().get(grant.terminal()));
      BurstRecord.Emitted atCap = new BurstRecord.Emitted(grant.capDbm(), grant.snrDb());
      if (airtime.send(terminal, plan.slot())) {
        BurstRecord burst = BurstRecord.of(slot, controller, terminal, i + 1, grant, atCap, true);
        bursts.add(
            burst.withStatusBits(
                (int) Math.min(setup.scenario().statusBits(), grant.payloadBits())));
      }
    }
    progress.accept(slot);
  }
}
