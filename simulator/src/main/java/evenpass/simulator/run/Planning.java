package evenpass.simulator.run;

import static java.util.Objects.requireNonNull;

import evenpass.common.time.Loop;
import evenpass.controller.dispatch.MissedLimit;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.audit.Audit;
import evenpass.simulator.contact.RunContacts;
import evenpass.simulator.field.SatelliteField;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Result;
import evenpass.simulator.time.SimulationThreads;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongConsumer;

/**
 * Runs the controllers in simulated time with no fleet: everyone is present, and every grant
 * delivers.
 */
public final class Planning {
  private static final int POLL_MS = 1000;

  private final Scenario scenario;
  private final RunContacts contacts;
  private final SatelliteField field;
  private final SimulationThreads.Virtual threads;
  private final LongConsumer progress;
  private final Map<String, Integer> indices;
  private final long firstWireSlot;
  private final Controllers controllers;
  private final List<BurstRecord> bursts = new ArrayList<>();
  private final CompletableFuture<List<MissedLimit>> ended = new CompletableFuture<>();

  private Planning(
      Scenario scenario,
      RunContacts contacts,
      SimulationThreads.Virtual threads,
      LongConsumer progress) {
    this.scenario = scenario;
    this.contacts = contacts;
    this.threads = threads;
    this.progress = progress;
    field = SatelliteField.of(scenario, contacts);
    indices = scenario.indices();
    Loop loop = threads.fleetLoop();
    firstWireSlot = scenario.timing().slotAfter(loop.wallMs() + scenario.timing().leadMs());
    controllers =
        new Controllers(
            scenario,
            contacts,
            field,
            threads,
            null,
            controller -> {
              IdealFleet fleet =
                  new IdealFleet(scenario.terminals(), loop, plan -> record(controller, plan));
              return new Controllers.Attachments(fleet, fleet, null);
            });
  }

  /** Plans a run with one controller. */
  public static Result run(Scenario scenario, Timeline timeline) {
    return run(scenario, RunContacts.of(scenario, timeline), slot -> {});
  }

  /** Tells {@code progress} how many slots are done. */
  public static Result run(Scenario scenario, RunContacts contacts, LongConsumer progress) {
    // With no outcomes there is nothing to learn from, and so nothing to keep margins for.
    Scenario trusting = scenario.openLoop();
    try (SimulationThreads.Virtual threads = new SimulationThreads.Virtual()) {
      return new Planning(trusting, contacts, threads, progress).run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Result run() throws IOException {
    controllers.open();
    if (contacts.isConstellation()) {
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
    return Audit.of(Result.of(scenario, contacts, bursts, null, null), missed);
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
    if ((slot + 1) * scenario.timing().slotMs() > field.killedMs(controller)) {
      return;
    }
    for (int i = 0; i < plan.bursts().size(); i++) {
      SlotPlan.Entry grant = plan.bursts().get(i);
      bursts.add(
          BurstRecord.planned(
              slot, controller, requireNonNull(indices.get(grant.terminal())), i + 1, grant));
    }
    progress.accept(slot);
  }
}
