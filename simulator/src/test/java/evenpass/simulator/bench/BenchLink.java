package evenpass.simulator.bench;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.endtoend.Mosquitto;
import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.result.Result;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.run.TestRuns;
import evenpass.simulator.transport.Broker;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A transport on real sockets, ready for runs. MQTT goes through a Mosquitto of its own. */
record BenchLink(Transport transport, @Nullable Mosquitto broker) implements AutoCloseable {
  /** Measures something over one link. */
  interface Measure {
    List<BenchResult> rows(BenchLink link) throws Exception;
  }

  /** Returns the rows of CoAP, and then those of MQTT. */
  static List<BenchResult> overEach(Measure measure) throws Exception {
    List<BenchResult> rows = new ArrayList<>(measure.rows(new BenchLink(Transport.COAP, null)));
    try (BenchLink mqtt =
        new BenchLink(Transport.MQTT, new Mosquitto(Command.folder().toAbsolutePath()))) {
      rows.addAll(measure.rows(mqtt));
    }
    return rows;
  }

  /** Runs the real command on a scenario. */
  Command simulate(String yaml) throws IOException, InterruptedException {
    System.err.println("  " + yaml.replace("\n", ", "));
    Files.writeString(Command.folder().resolve("s.yaml"), yaml);
    return Command.run("", "simulate s.yaml" + (broker == null ? "" : " --broker " + broker.url()));
  }

  /** Runs a scenario in this process, whose code is warm from the runs before. */
  Result simulateHere(String yaml, LongConsumer slotsDone)
      throws IOException, InterruptedException {
    Scenario scenario = Tools.scenario(Command.folder(), yaml);
    NetworkSettings settings =
        broker == null
            ? NetworkSettings.PLAIN
            : new NetworkSettings(new Broker(URI.create(broker.url()), null), false, 0, null);
    return Simulation.run(TestRuns.setup(scenario), transport, settings, slotsDone);
  }

  @Override
  public void close() {
    if (broker != null) {
      broker.close();
    }
  }

  @Override
  public String toString() {
    return broker == null ? "CoAP" : "MQTT";
  }
}
