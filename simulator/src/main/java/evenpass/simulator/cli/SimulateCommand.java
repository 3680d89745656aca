package evenpass.simulator.cli;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.net.ListenAddress;
import evenpass.common.time.Daemons;
import evenpass.controller.cli.RunOptions;
import evenpass.controller.page.PageAccess;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.RunContacts;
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
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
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
  @Mixin private HoursOption hours;
  @Mixin private ScenarioArgument input;
  @Mixin private OutOption output;
  @Mixin private BaselinesOption comparison;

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
    Scenario scenario = hours.applyTo(input.read(), run);
    NetworkSettings settings = settings(chosen, scenario);
    if (http != null) {
      settings = settings.withPage(page(http, chosen));
    }
    OutputFolder folder = output.folder();
    RunContacts contacts =
        RunCheck.forSimulation(scenario, chosen, shards != null, comparison.areWanted());
    FutureTask<Baselines> baselines =
        new FutureTask<>(
            () ->
                comparison.areWanted()
                    ? BaselineRuns.forSimulation(scenario, contacts)
                    : Baselines.NONE);
    // In real time it would take a processor from the run, and make grants late.
    if (chosen == Transport.VIRTUAL) {
      Daemons.named("evenpass-comparison").newThread(baselines).start();
    }
    Result result;
    String task = Words.count(scenario.terminals().size(), "agent") + " over " + chosen + ", slots";
    try (Progress progress =
        new Progress(task, contacts.timeline().slots(), spec.commandLine().getErr())) {
      result = Simulation.run(scenario, contacts, chosen, settings, progress);
      progress.finish();
    }
    result = SuggestionTrials.tried(result, contacts);
    baselines.run(); // This does nothing if it has been started.
    new ResultPrinter(spec.commandLine().getOut()).present(result, await(baselines), folder);
    return requireNonNull(result.simulation()).violations() == 0 ? 0 : 1;
  }

  private static Baselines await(Future<Baselines> baselines) throws InterruptedException {
    try {
      return baselines.get();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  private PageAccess page(String address, Transport chosen) {
    if (chosen == Transport.VIRTUAL) {
      throw new BadInputException("--http needs a run in real time; use --transport coap or mqtt");
    }
    return PageAccess.of(ListenAddress.parse("--http", address), null, trust.isInsecure());
  }

  private NetworkSettings settings(Transport chosen, Scenario scenario) {
    if (secure && chosen == Transport.VIRTUAL) {
      throw new BadInputException("--secure is for --transport coap or mqtt, not virtual");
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
      return new NetworkSettings(null, secure, 0);
    }
    if (secure && !trust.hasKeys()) {
      throw new BadInputException(
          "--secure with --broker needs --keys, those that the broker knows");
    }
    return new NetworkSettings(
        trust.broker(broker, scenario), false, Objects.requireNonNullElse(shards, 0));
  }
}
