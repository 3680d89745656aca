package evenpass.simulator.cli;

import static java.util.Objects.requireNonNull;

import evenpass.common.address.Exposure;
import evenpass.common.address.Urls;
import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Text;
import evenpass.controller.cli.RunOptions;
import evenpass.controller.forecast.Timeline;
import evenpass.controller.keys.FleetKeys;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.keys.RosterIds;
import evenpass.simulator.result.OutputFolder;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.Measuring;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.run.Transport;
import evenpass.simulator.transport.Wiring;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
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

  @Option(
      names = "--secure",
      description = "Use DTLS or TLS, with keys that are made for this run alone.")
  private boolean secure;

  @Option(
      names = "--keys",
      paramLabel = "PATH",
      description = "With an ssl:// broker, the controller.keys that it goes with, or its folder.")
  private @Nullable Path keys;

  @Option(names = "--insecure", description = "Allow plain traffic beyond loopback.")
  private boolean insecure;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Transport chosen =
        Objects.requireNonNullElse(transport, broker == null ? Transport.COAP : Transport.MQTT);
    if (broker != null && chosen != Transport.MQTT) {
      throw new BadInputException("--broker is for --transport mqtt, not " + chosen);
    }
    // Each of hundreds of agents would report every fault that the field was told to cause.
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.evenpass.agent", "error");
    Scenario scenario = run.applyTo(inputs.scenario());
    Wiring wiring = wiring(chosen, scenario);
    OutputFolder folder = inputs.folder();
    Timeline timeline = scenario.timeline();
    Result result;
    String task = Words.count(scenario.terminals().size(), "agent") + " over " + chosen + ", slots";
    try (Progress progress = new Progress(task, timeline.slots(), spec.commandLine().getErr())) {
      result = Simulation.run(scenario, timeline, chosen, wiring, progress);
      progress.finish();
    }
    new Closing(spec.commandLine().getOut())
        .present(result, Measuring.forSimulation(scenario, timeline), folder);
    return requireNonNull(result.delivery()).violations() == 0 ? 0 : 1;
  }

  private Wiring wiring(Transport chosen, Scenario scenario) {
    if (secure && chosen == Transport.VIRTUAL) {
      throw new BadInputException("--secure is for --transport coap or mqtt, not virtual");
    }
    if (broker == null) {
      if (keys != null) {
        throw new BadInputException("--keys needs --broker; without one, --secure makes its own");
      }
      return new Wiring(null, secure, null);
    }
    if (secure && keys == null) {
      throw new BadInputException(
          "--secure with --broker needs --keys, those that the broker knows");
    }
    URI url = Urls.broker(broker);
    Exposure.check(url, "--keys", keys != null, insecure);
    if (keys == null) {
      return new Wiring(url, false, null);
    }
    FleetKeys known = FleetKeys.read(FleetKeys.fileAt(keys));
    for (String id : RosterIds.of(scenario)) {
      if (!known.admits(id)) {
        throw new BadInputException(
            keys + " has no key in force for " + Text.quote(id) + "; 'evenpass keys' makes one");
      }
    }
    return new Wiring(url, true, known);
  }
}
