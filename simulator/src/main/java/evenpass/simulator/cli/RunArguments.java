package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.cli.RunOptions;
import evenpass.controller.scenario.Scenario;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The scenario of a command that makes runs, the options that change it, and where the results go.
 */
final class RunArguments {
  @Mixin private RunOptions options;

  @Option(
      names = "--hours",
      paramLabel = "H",
      description =
          "Fly this many hours from orbit.start, with every satellite at once and the gaps between"
              + " the passes.")
  private @Nullable Double hours;

  @Mixin ScenarioArgument input;
  @Mixin OutOption output;

  /** Returns a scenario with the options that were given. */
  Scenario applyTo(Scenario read) {
    if (hours != null && options.hasPasses()) {
      throw new BadInputException("give --hours or --passes, not both");
    }
    Scenario scenario = options.applyTo(read);
    return hours == null ? scenario : scenario.with(scenario.run().withHours(hours));
  }

  Scenario scenario() {
    return applyTo(input.read());
  }
}
