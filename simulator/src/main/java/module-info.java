/** The simulator and the desktop commands. It exports nothing. */
module evenpass.simulator {
  requires HdrHistogram;
  requires com.fasterxml.jackson.core;
  requires echarts;
  requires evenpass.agent;
  requires evenpass.controller;
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires moquette.broker;
  requires org.slf4j;

  opens evenpass.simulator.cli to
      info.picocli;
}
