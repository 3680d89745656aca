package evenpass.controller.cli;

import evenpass.controller.Controller;
import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that override a scenario. */
public final class RunOptions {
  @Option(
      names = "--scheduler",
      paramLabel = "ID",
      description =
          "lookahead (default), paper, paper-moderated, round-robin or proportional-fair.")
  private @Nullable String scheduler;

  @Option(names = "--n-sic", paramLabel = "K", description = "The most bursts in one slot.")
  private @Nullable Integer nSic;

  @Option(names = "--passes", paramLabel = "P", description = "How many passes to run.")
  private @Nullable Integer passes;

  @Option(names = "--seed", paramLabel = "S", description = "The seed of every random choice.")
  private @Nullable Long seed;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The planner's budget for one search. Default: by the size of the pass.")
  private @Nullable Long steps;

  /** Returns the scenario with the options that were given. */
  public Scenario applyTo(Scenario scenario) {
    Run run = scenario.run();
    run = scheduler == null ? run : run.withScheduler(scheduler);
    run = nSic == null ? run : run.withNSic(nSic);
    run = passes == null ? run : run.withPasses(passes);
    run = seed == null ? run : run.withSeed(seed);
    return scenario.with(steps == null ? run : run.withSteps(steps));
  }

  public boolean hasPasses() {
    return passes != null;
  }

  void applyTo(Controller.Builder builder) {
    Optional.ofNullable(scheduler).ifPresent(builder::scheduler);
    Optional.ofNullable(nSic).ifPresent(builder::nSic);
    Optional.ofNullable(passes).ifPresent(builder::passes);
    Optional.ofNullable(seed).ifPresent(builder::seed);
    Optional.ofNullable(steps).ifPresent(builder::steps);
  }
}
