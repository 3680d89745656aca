/** The controller that flies on the satellite. */
@SuppressWarnings("module") // The simulator is built after this module.
module evenpass.controller {
  requires transitive evenpass.common;
  requires hipparchus.core;

  exports evenpass.controller.schedule;
}
