/** The NOMA math and the messages, which the controller and the agent share. */
@SuppressWarnings("module") // The modules named below are built after this one.
module evenpass.common {
  requires transitive org.jspecify;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;

  exports evenpass.common.message;
  exports evenpass.common.noma;
  exports evenpass.common.address to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.budget to
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.fault to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.keys to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.line to
      evenpass.agent,
      evenpass.controller;
  exports evenpass.common.time to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
}
