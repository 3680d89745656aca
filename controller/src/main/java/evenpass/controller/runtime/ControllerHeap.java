package evenpass.controller.runtime;

import evenpass.controller.scenario.Scenario;

/** The heap that a flying controller takes. docs/performance.md has the method. */
final class ControllerHeap {
  private static final int LEAST_BYTES_A_TERMINAL = 1200;
  private static final int AMPLE_BYTES_A_TERMINAL = 3000;
  private static final int AMPLE_BYTES_TO_PLAN = 128 << 20;

  private ControllerHeap() {}

  /** Refuses a roster that can't fit. */
  static void require(Scenario scenario) {
    long terminals = scenario.terminals().size();
    Heap.require(
        scenario.name() + ": a controller of " + terminals + " terminals",
        terminals * LEAST_BYTES_A_TERMINAL,
        AMPLE_BYTES_TO_PLAN + terminals * AMPLE_BYTES_A_TERMINAL);
  }
}
