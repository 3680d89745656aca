/** The controller that flies on the satellite. */
@SuppressWarnings("module") // The simulator is built after this module.
module evenpass.controller {
  requires transitive evenpass.common;
  requires californium.core;
  requires com.fasterxml.jackson.core;
  requires com.fasterxml.jackson.databind;
  requires com.fasterxml.jackson.dataformat.csv;
  requires com.fasterxml.jackson.dataformat.yaml;
  requires element.connector;
  requires hipparchus.core;
  requires hipparchus.geometry;
  requires info.picocli;
  requires io.prometheus.metrics.exporter.httpserver;
  requires io.prometheus.metrics.model;
  requires java.logging;
  requires java.xml;
  requires jdk.httpserver;
  requires org.eclipse.paho.client.mqttv3;
  requires org.orekit;
  requires org.slf4j;
  requires scandium;
  requires org.yaml.snakeyaml;

  exports evenpass.controller;
  exports evenpass.controller.receiver;
  exports evenpass.controller.schedule;
  exports evenpass.controller.session to
      evenpass.simulator;
  exports evenpass.controller.cli to
      evenpass.simulator;
  exports evenpass.controller.orbit to
      evenpass.simulator;
  exports evenpass.controller.visibility to
      evenpass.simulator;
  exports evenpass.controller.fleet to
      evenpass.simulator;
  exports evenpass.controller.dispatch to
      evenpass.simulator;
  exports evenpass.controller.ground to
      evenpass.simulator;
  exports evenpass.controller.inbox to
      evenpass.simulator;
  exports evenpass.controller.link to
      evenpass.simulator;
  exports evenpass.controller.link.coap to
      evenpass.simulator;
  exports evenpass.controller.link.keys to
      evenpass.simulator;
  exports evenpass.controller.link.radio to
      evenpass.simulator;
  exports evenpass.controller.link.mqtt to
      evenpass.simulator;
  exports evenpass.controller.merge to
      evenpass.simulator;
  exports evenpass.controller.page to
      evenpass.simulator;
  exports evenpass.controller.plan to
      evenpass.simulator;
  exports evenpass.controller.recording to
      evenpass.simulator;
  exports evenpass.controller.runtime to
      evenpass.simulator;
  exports evenpass.controller.scenario to
      evenpass.simulator;
  exports evenpass.controller.scenario.input to
      evenpass.simulator;

  opens evenpass.controller.cli to
      info.picocli;
  opens evenpass.controller.page to
      com.fasterxml.jackson.databind;

  uses evenpass.controller.receiver.Receiver;
  uses evenpass.controller.schedule.Scheduler;
}
