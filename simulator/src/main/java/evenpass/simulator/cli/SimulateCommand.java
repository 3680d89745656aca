package evenpass.simulator.cli;

import static java.util.Objects.requireNonNull;

import evenpass.common.address.Urls;
import evenpass.common.fault.BadInputException;
import evenpass.controller.cli.RunOptions;
import evenpass.controller.forecast.Timeline;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.OutputFolder;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.Measuring;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.run.Transport;
import java.io.IOException;
import java.net.URI;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a simulation, and fails if a safety rule was broken in it. */
@Command(
    name = "simulate",
    description =
        "Runs the real controller against a fleet of real agents, over a simulated air link.",
    sortOptions = false)
final class SimulateCommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
  @Mixin private RunOptions run;
  @Mixin private Inputs inputs;

  @Option(
      names = "--transport",
      paramLabel = "coap|mqtt|virtual",
      description =
          "Real sockets in real time, or simulated time. Default: coap, or mqtt with --broker.")
  private @Nullable Transport transport;

  @Option(
      names = "--broker",
      paramLabel = "URL",
      description = "An MQTT broker, such as tcp://127.0.0.1:1883. Default: an embedded one.")
  private @Nullable String broker;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Transport chosen =
        Objects.requireNonNullElse(transport, broker == null ? Transport.COAP : Transport.MQTT);
    if (broker != null && chosen != Transport.MQTT) {
      throw new BadInputException("--broker is for --transport mqtt, not " + chosen);
    }
    // Each of hundreds of agents would report every fault that the field was told to cause.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.evenpass.agent", "error");
    URI brokerUrl = broker == null ? null : Urls.broker(broker);
    Scenario scenario = run.applyTo(inputs.scenario());
    OutputFolder folder = inputs.folder();
    Timeline timeline = scenario.timeline();
    Result result;
    String task = Words.count(scenario.terminals().size(), "agent") + " over " + chosen + ", slots";
    try (Progress progress = new Progress(task, timeline.slots(), spec.commandLine().getErr())) {
      result = Simulation.run(scenario, timeline, chosen, brokerUrl, progress);
      progress.finish();
    }
    new Closing(spec.commandLine().getOut())
        .present(result, Measuring.forSimulation(scenario, timeline), folder);
    return requireNonNull(result.delivery()).violations() == 0 ? 0 : 1;
  }
}
