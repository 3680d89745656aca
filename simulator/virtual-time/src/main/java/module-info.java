/** The simulator's clock. The flight modules use it only in their tests. */
@SuppressWarnings("module") // The simulator is built after this module.
module evenpass.virtualtime {
  requires evenpass.common;

  exports evenpass.virtualtime to
      evenpass.simulator;
}
