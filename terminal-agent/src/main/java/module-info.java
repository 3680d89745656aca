/** The agent that runs on each terminal. */
@SuppressWarnings("module") // The simulator is built after this module.
module evenpass.agent {
  requires transitive evenpass.common;
  requires com.fazecast.jSerialComm;
  requires info.picocli;
  requires java.logging;
  requires californium.core;
  requires element.connector;
  requires org.eclipse.paho.client.mqttv3;
  requires org.slf4j;
  requires scandium;

  exports evenpass.agent;
  exports evenpass.agent.radio;
  exports evenpass.agent.cli to
      evenpass.simulator;
  exports evenpass.agent.core to
      evenpass.simulator;
  exports evenpass.agent.link to
      evenpass.simulator;
  exports evenpass.agent.link.coap to
      evenpass.simulator;
  exports evenpass.agent.link.radio to
      evenpass.simulator;
  exports evenpass.agent.link.mqtt to
      evenpass.simulator;
  exports evenpass.agent.queue to
      evenpass.simulator;
  exports evenpass.agent.session to
      evenpass.simulator;
  exports evenpass.agent.transmit to
      evenpass.simulator;
  exports evenpass.agent.sleep to
      evenpass.simulator;

  opens evenpass.agent.cli to
      info.picocli;

  uses evenpass.agent.radio.Radio;
}
