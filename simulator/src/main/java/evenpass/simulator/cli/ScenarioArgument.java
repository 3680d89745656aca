package evenpass.simulator.cli;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.field.Field;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Parameters;

/** The scenario that a desktop command is given. */
final class ScenarioArgument {
  @Parameters(
      arity = "0..1",
      paramLabel = "SCENARIO",
      description = "A scenario file. Default: the paper's scenario.")
  private @Nullable Path file;

  boolean isGiven() {
    return file != null;
  }

  /** Reads the scenario, and checks the part that the controller leaves unread. */
  Scenario read() {
    return file == null
        ? ScenarioFile.paper()
        : ScenarioFile.read(
            file,
            Subcommand.now(),
            (root, terminals) -> Field.read(root.section("field"), terminals));
  }
}
