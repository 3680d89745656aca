package evenpass.simulator.cli;

import evenpass.common.process.Exit;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.Words;
import evenpass.simulator.shard.Shard;
import evenpass.simulator.shard.ShardRun;
import evenpass.simulator.transport.Broker;
import java.io.Closeable;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a shard until its simulation is over or the process is told to stop. */
@Command(
    name = "fleet",
    description = {
      "Runs a share of a simulated fleet, for a controller in another process or host.",
      "It ends with a run of 'simulate --shards N', and serves any other controller until stopped."
    },
    sortOptions = false)
final class FleetCommand extends Subcommand {
  @Mixin private ScenarioArgument input;

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Run every Nth terminal, beginning with the Kth. Default: ${DEFAULT-VALUE}")
  private String share = Shard.WHOLE.toString();

  @Option(
      names = "--broker",
      paramLabel = "URL",
      required = true,
      description = "The MQTT broker, such as tcp://127.0.0.1:1883.")
  private String url = "";

  @Mixin private BrokerTrust trust;

  /** Each of hundreds of agents would report every fault that the field was told to cause. */
  static void hushAgents() {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.evenpass.agent", "error");
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    hushAgents();
    Shard shard = Shard.parse(share);
    Scenario scenario = input.read();
    Broker broker = trust.broker(url, scenario);
    CompletableFuture<Boolean> stop = new CompletableFuture<>();
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    try (Closeable signals =
        Exit.onSignal(
            () -> {
              stop.complete(true);
              stopped.join();
            })) {
      ShardRun.Totals totals = ShardRun.run(scenario, shard, broker, stop);
      printf(
          "Shard %s of %s: %s, %s, %s%n",
          shard,
          scenario.name(),
          Words.count(shard.terminals(scenario).length, "agent"),
          Words.count(totals.bursts(), "burst"),
          Words.count(totals.lateGrants(), "late grant"));
      return 0;
    } finally {
      stopped.complete(true);
    }
  }
}
