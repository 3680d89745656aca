package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.simulator.contact.SnrFile;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.result.Baselines;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Words;
import evenpass.simulator.run.BaselineRuns;
import evenpass.simulator.run.Planning;
import evenpass.simulator.run.RunCheck;
import evenpass.simulator.run.SuggestionTrials;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Computes a schedule. */
@Command(
    name = "plan",
    description = "Computes the schedule alone, in simulated time and with no fleet.",
    sortOptions = false)
final class PlanCommand extends Subcommand {
  @Mixin private RunArguments run;
  @Mixin private BaselinesOption baselinesOption;

  @Option(
      names = "--snr",
      paramLabel = "FILE",
      description =
          "In place of a scenario: a CSV of SNRs in dB, a row a slot and a column a terminal.")
  private @Nullable Path snrFile;

  @Option(names = "--slot-ms", paramLabel = "MS", description = "With --snr. Default: 50")
  private @Nullable Integer slotMs;

  @Option(names = "--bandwidth-hz", paramLabel = "HZ", description = "With --snr. Default: 10e6")
  private @Nullable Double bandwidthHz;

  @Option(names = "--max-power-dbm", paramLabel = "P", description = "With --snr. Default: 40")
  private @Nullable Double maxPowerDbm;

  @Override
  public Integer call() throws IOException {
    Scenario scenario = run.applyTo(scenario());
    OutputFolder folder = run.output.folder();
    RunSetup setup = RunCheck.forPlan(scenario, baselinesOption.areWanted());
    CompletableFuture<Baselines> baselines =
        baselinesOption.start(() -> BaselineRuns.forPlan(setup));
    Result result;
    try (Progress progress = progress("Planning slots", setup.timeline().slots())) {
      result = Planning.run(setup, progress);
      progress.finish();
    }
    result = SuggestionTrials.tried(result, setup);
    new ResultPrinter(result, baselines.join(), out()).present(folder);
    if (!setup.field().isIdeal() || scenario.targetErrorRate().isPresent()) {
      println("A plan trusts the forecast. 'evenpass simulate' also applies field and adapt.");
    }
    if (setup.field().messages() != null || scenario.consumption().draw().isPresent()) {
      println(
          "It makes no messages and charges no batteries: every terminal is awake and has data.");
    }
    return 0;
  }

  private Scenario scenario() {
    if (snrFile == null) {
      if (slotMs != null || bandwidthHz != null || maxPowerDbm != null) {
        throw new BadInputException(
            "--slot-ms, --bandwidth-hz and --max-power-dbm go with --snr; a scenario states its"
                + " own");
      }
      return run.input.read();
    }
    if (run.input.isGiven()) {
      throw new BadInputException("give a scenario or --snr, not both");
    }
    Scenario paper = ScenarioFile.paper();
    return SnrFile.scenario(
        snrFile,
        (int) inRange("--slot-ms", slotMs, 1, 60_000, paper.timing().slotMs()),
        inRange("--bandwidth-hz", bandwidthHz, 100, 1e10, paper.bandwidthHz()),
        inRange("--max-power-dbm", maxPowerDbm, -60, 80, paper.terminals().get(0).maxPowerDbm()));
  }

  private static double inRange(
      String option, @Nullable Number given, double least, double most, double otherwise) {
    double value = given == null ? otherwise : given.doubleValue();
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "%s must be from %s to %s, but is %s"
              .formatted(option, Words.digits(least), Words.digits(most), given));
    }
    return value;
  }
}
