package evenpass.simulator.cli;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.controller.link.ListenAddress;
import evenpass.controller.page.PageAccess;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.BaselineRuns;
import evenpass.simulator.run.RunCheck;
import evenpass.simulator.run.Simulation;
import evenpass.simulator.run.SuggestionTrials;
import evenpass.simulator.shard.Shard;
import evenpass.simulator.transport.NetworkSettings;
import evenpass.simulator.transport.Transport;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a simulation, and fails if a safety rule was broken in it. */
@Command(
    name = "simulate",
    description =
        "Runs the real controller against a fleet of real agents, over a simulated air link.",
    sortOptions = false)
final class SimulateCommand extends Subcommand {
  @Mixin private RunArguments run;
  @Mixin private BaselinesOption baselinesOption;

  @Option(
      names = "--transport",
      paramLabel = "coap|mqtt|virtual",
      description =
          "Real sockets in real time, or simulated time. Default: coap, or mqtt with --broker. With"
              + " control.link: radio, coap and mqtt both mean real time.")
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
      names = "--shards",
      paramLabel = "N",
      description = "With --broker, leave the agents to N processes of 'evenpass fleet'.")
  private @Nullable Integer shards;

  @Option(
      names = "--http",
      paramLabel = "[HOST:]PORT",
      description =
          "Serve the operator's page while the run lasts. Beyond loopback it needs --insecure.")
  private @Nullable String http;

  @Mixin private BrokerTrust trust;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Transport chosen =
        Objects.requireNonNullElse(transport, broker == null ? Transport.COAP : Transport.MQTT);
    if (broker != null && chosen != Transport.MQTT) {
      throw new BadInputException("--broker is for --transport mqtt, not " + chosen);
    }
    FleetCommand.hushAgents();
    Scenario scenario = run.scenario();
    NetworkSettings settings = settings(chosen, scenario);

    OutputFolder folder = run.output.folder();
    RunSetup setup =
        RunCheck.forSimulation(scenario, chosen, shards != null, baselinesOption.areWanted());
    Supplier<Baselines> compare = () -> BaselineRuns.forSimulation(setup);
    // In real time they come after the run, since they would take a processor and make grants late.
    CompletableFuture<Baselines> alongside =
        chosen == Transport.VIRTUAL ? baselinesOption.start(compare) : null;
    Result result;
    String task =
        Words.count(scenario.terminals().size(), "agent")
            + " over "
            + (scenario.usesRadioLink() ? "the radio" : chosen)
            + ", slots";
    try (Progress progress = progress(task, setup.timeline().slots())) {
      result = Simulation.run(setup, chosen, settings, progress);
      progress.finish();
    }
    result = SuggestionTrials.tried(result, setup);
    Baselines baselines = (alongside == null ? baselinesOption.start(compare) : alongside).join();
    new ResultPrinter(result, baselines, out()).present(folder);
    return requireNonNull(result.simulation()).violations() == 0 ? 0 : 1;
  }

  private @Nullable PageAccess page(Transport chosen) {
    if (http == null) {
      return null;
    }
    if (chosen == Transport.VIRTUAL) {
      throw new BadInputException("--http needs a run in real time; use --transport coap or mqtt");
    }
    return PageAccess.of(ListenAddress.parse("--http", http), null, trust.isInsecure());
  }

  private NetworkSettings settings(Transport chosen, Scenario scenario) {
    if (secure && chosen == Transport.VIRTUAL && !scenario.usesRadioLink()) {
      throw new BadInputException(
          "--secure is for --transport coap or mqtt, not virtual, unless control.link is radio");
    }
    if (shards != null && (shards < 1 || shards > Shard.MOST)) {
      throw new BadInputException(
          "--shards must be from 1 to " + Shard.MOST + ", but is " + shards);
    }
    if (broker == null) {
      if (trust.hasKeys()) {
        throw new BadInputException("--keys needs --broker; without one, --secure makes its own");
      }
      if (shards != null) {
        throw new BadInputException("--shards needs --broker, the one that the shards use");
      }
      return new NetworkSettings(null, secure, 0, page(chosen));
    }
    if (secure && !trust.hasKeys()) {
      throw new BadInputException(
          "--secure with --broker needs --keys, those that the broker knows");
    }
    return new NetworkSettings(
        trust.broker(broker, scenario), false, Objects.requireNonNullElse(shards, 0), page(chosen));
  }
}
