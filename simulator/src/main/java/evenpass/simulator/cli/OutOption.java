package evenpass.simulator.cli;

import evenpass.simulator.output.OutputFolder;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** Where a desktop command writes its results. */
final class OutOption {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the result files go. Default: ${DEFAULT-VALUE}")
  private Path out = Path.of("results");

  OutputFolder folder() {
    return new OutputFolder(out);
  }
}
