package evenpass.simulator.cli;

import evenpass.controller.scenario.Run;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.report.SweepReport;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.Sweep;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares the schedulers over the sizes of receiver. */
@Command(
    name = "sweep",
    description = "Plans every scheduler at every N_SIC, and draws the paper's figures.",
    sortOptions = false)
final class SweepCommand extends Subcommand {
  private static final int PAPER_PASSES = 100;

  @Mixin private ScenarioArgument input;
  @Mixin private OutOption output;

  @Option(
      names = "--passes",
      paramLabel = "P",
      description = "How many passes to run. Default: the scenario's, or 100 for a strip with one.")
  private @Nullable Integer passes;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "The seed of the planner and of the random slot order.")
  private @Nullable Long seed;

  @Option(
      names = "--steps",
      paramLabel = "N",
      description = "The budget of each search by lookahead. Fewer are quicker.")
  private @Nullable Long steps;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Scenario scenario = withOptions(input.read());
    OutputFolder folder = output.folder();
    Sweep sweep;
    try (Progress progress = progress("Sweeping", 100)) {
      sweep = Sweep.run(scenario, progress);
    }
    folder.write(
        Map.of(
            "sweep.csv", sweep::writeCsv, "report.html", file -> SweepReport.write(sweep, file)));
    printTable(sweep);
    sweep.missedLimits().forEach(this::println);
    println("Wrote sweep.csv, report.html to " + folder.path());
    return 0;
  }

  private Scenario withOptions(Scenario scenario) {
    Run run = scenario.run();
    // Algorithm 1 evens out only over many passes, so one pass would not be the paper's figures.
    boolean onceOverStrip = run.passes() == 1 && !(scenario.forecast() instanceof OrbitForecast);
    if (passes != null || onceOverStrip) {
      run = run.withPasses(Objects.requireNonNullElse(passes, PAPER_PASSES));
    }
    run = run.withSeed(Objects.requireNonNullElse(seed, run.seed()));
    return scenario.with(steps == null ? run : run.withSteps(steps));
  }

  private void printTable(Sweep sweep) {
    Scenario scenario = sweep.scenario();
    boolean kilo = sweep.upperBoundBps(Sweep.N_SICS.get(0)) >= 10_000;
    double unitBps = kilo ? 1000 : 1;
    printf(
        "Least rate in %s on %s, over %s%n",
        kilo ? "kbit/s" : "bit/s", scenario.name(), Words.length(scenario.run(), sweep.contacts()));
    printRow("N_SIC", String::valueOf);
    for (String id : sweep.schedulers()) {
      printRow(id, nSic -> cell(sweep.natural(id, nSic).rates().leastBps() / unitBps));
    }
    printRow("upper bound", nSic -> cell(sweep.upperBoundBps(nSic) / unitBps));
  }

  private void printRow(String label, IntFunction<String> cells) {
    printf("  %-17s", label);
    Sweep.N_SICS.forEach(nSic -> printf(" %8s", cells.apply(nSic)));
    println("");
  }

  private static String cell(double rate) {
    return String.format(Locale.ROOT, "%.1f", rate);
  }
}
