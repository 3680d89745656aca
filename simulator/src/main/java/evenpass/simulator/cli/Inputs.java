package evenpass.simulator.cli;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.field.Field;
import evenpass.simulator.result.OutputFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The scenario and the output folder, which the desktop commands all take. */
final class Inputs {
  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description = "A scenario file. Default: the paper's scenario.")
  private @Nullable Path file;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the result files go. Default: ${DEFAULT-VALUE}")
  private Path out = Path.of("results");

  boolean hasScenario() {
    return file != null;
  }

  /** Reads the scenario, and checks the part that the controller leaves unread. */
  Scenario scenario() {
    Scenario scenario = file == null ? ScenarioFile.paper() : ScenarioFile.read(file);
    Field.of(scenario);
    return scenario;
  }

  OutputFolder folder() {
    return new OutputFolder(out);
  }
}
