/** The simulator and the desktop commands. It exports nothing. */
module evenpass.simulator {
  requires HdrHistogram;
  requires com.fasterxml.jackson.databind;
  requires echarts;
  requires evenpass.agent;
  requires evenpass.controller;
  requires evenpass.virtualtime;
  requires info.picocli;
  requires me.tongfei.progressbar;
  requires moquette.broker;
  requires org.bouncycastle.pkix;
  requires org.bouncycastle.provider;
  requires org.slf4j;

  opens evenpass.simulator.cli to
      info.picocli;
  opens evenpass.simulator.air to
      com.fasterxml.jackson.databind;
  opens evenpass.simulator.field to
      com.fasterxml.jackson.databind;
  opens evenpass.simulator.shard to
      com.fasterxml.jackson.databind;
}
