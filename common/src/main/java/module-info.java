/** The NOMA math and the messages, which the controller and the agent share. */
@SuppressWarnings("module") // The modules named below are built after this one.
module evenpass.common {
  requires transitive org.jspecify;
  requires static info.picocli;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.dataformat.cbor;

  exports evenpass.common.message;
  exports evenpass.common.noma;
  exports evenpass.common.broker to
      evenpass.agent,
      evenpass.controller;
  exports evenpass.common.budget to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.burst to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.disk to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.device to
      evenpass.agent,
      evenpass.controller;
  exports evenpass.common.error to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.fields to
      evenpass.agent,
      evenpass.controller;
  exports evenpass.common.geometry to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.keys to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.net to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.process to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.radiolink to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.wire to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator;
  exports evenpass.common.time to
      evenpass.agent,
      evenpass.controller,
      evenpass.simulator,
      evenpass.virtualtime;
}
