package evenpass.simulator.run;

import evenpass.common.time.Loop;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.fleet.LocalFleet;
import evenpass.simulator.transport.FleetLinks;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Holds a simulation's first slot back until the fleet is in touch and the first plans are ready,
 * so that with no faults the result is that of {@link Planning}. It runs on the slot thread.
 */
final class FirstSlotGate {
  static final int POLL_MS = 50;

  private static final Logger LOG = LoggerFactory.getLogger(FirstSlotGate.class);

  /** How long to go on waiting for the rest of the fleet after the last agent got in touch. */
  private static final int PATIENCE_MS = 10_000;

  private static final int FIRST_PLAN_PATIENCE_MS = 60_000;

  private final Controllers controllers;
  private final Loop loop;
  private final int[] awaited;
  private final Runnable begin;
  private long leastMissing = Long.MAX_VALUE;
  private long patientUntilMs;

  FirstSlotGate(
      RunSetup setup, FleetLinks links, Controllers controllers, Loop loop, Runnable begin) {
    this.controllers = controllers;
    this.loop = loop;
    this.begin = begin;
    Field field = setup.field();
    awaited =
        IntStream.range(0, setup.terminals())
            // On the radio link nobody can get in touch until the satellite has risen.
            .filter(t -> !setup.scenario().usesRadioLink() && field.devices().isOn(t, 0))
            .filter(t -> !LocalFleet.awaitsAppointments(setup, links, t))
            .filter(t -> !field.controlLink().inViewOnly() || setup.timeline().snr(0, t) > 0)
            .toArray();
  }

  void awaitFleet() {
    long missing = IntStream.of(awaited).filter(controllers.present().negate()).count();
    if (missing < leastMissing) {
      leastMissing = missing;
      patientUntilMs = loop.steadyMs() + PATIENCE_MS;
    }
    if (missing > 0 && loop.steadyMs() < patientUntilMs) {
      loop.after(POLL_MS, this::awaitFleet);
      return;
    }
    if (missing > 0) {
      LOG.warn("starting without {} agents that have not got in touch", missing);
    }
    controllers.prepareFirstPlans();
    patientUntilMs = loop.steadyMs() + FIRST_PLAN_PATIENCE_MS;
    awaitPlans();
  }

  private void awaitPlans() {
    if (controllers.arePlanning() && loop.steadyMs() < patientUntilMs) {
      loop.after(POLL_MS, this::awaitPlans);
    } else {
      begin.run();
    }
  }
}
