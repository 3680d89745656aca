package evenpass.simulator.cli;

import evenpass.controller.scenario.input.Value;
import evenpass.simulator.recording.FlightRecords;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Turns flight records into the files that a run writes. */
@Command(
    name = "report",
    description = "Writes the result files of a flight from its record.",
    sortOptions = false)
final class ReportCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "DIR",
      description = "The folder of 'controller --record', or one for each satellite.")
  private List<Path> records = new ArrayList<>();

  @Mixin private OutOption output;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Leave out the slots before this time.")
  private @Nullable String from;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "Leave out the slots from this time on.")
  private @Nullable String until;

  @Override
  public Integer call() throws IOException {
    Result result = FlightRecords.read(records, time("--from", from), time("--until", until));
    new ResultPrinter(result, Baselines.NONE, out()).present(output.folder());
    return 0;
  }

  private static @Nullable Instant time(String option, @Nullable String text) {
    return text == null ? null : Value.ofOption(option, text).time();
  }
}
