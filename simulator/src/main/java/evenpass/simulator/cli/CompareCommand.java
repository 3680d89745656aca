package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.report.LoadReport;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.LoadSweep;
import java.io.IOException;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares scheduling with random access over the load, and fails if a safety rule was broken. */
@Command(
    name = "compare",
    description = "Carries field.messages by Evenpass and by slotted ALOHA, at several loads.",
    sortOptions = false)
final class CompareCommand extends Subcommand {
  private static final int MOST_LOADS = 32;
  private static final String COLUMNS = "  %6s  %-9s %10s %8s %10s %10s %12s%n";

  @Mixin private RunArguments run;

  @Option(
      names = "--loads",
      paramLabel = "X",
      split = ",",
      description = "How many times as many messages as the scenario has. Default: 0.3,1,3,10")
  private double[] loads = {0.3, 1, 3, 10};

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetCommand.hushAgents();
    SortedSet<Double> chosen = checkedLoads();
    Scenario scenario = run.scenario();
    OutputFolder folder = run.output.folder();
    LoadSweep sweep;
    try (Progress progress = progress("Comparing", 100)) {
      sweep = LoadSweep.run(scenario, chosen, progress);
    }
    folder.write(
        Map.of(
            "compare.csv", sweep::writeCsv, "report.html", file -> LoadReport.write(sweep, file)));
    printTable(sweep);
    sweep.missedLimits().forEach(this::println);
    if (sweep.violations() > 0) {
      println(Words.count(sweep.violations(), "violation") + "; 'evenpass simulate' names them.");
    }
    println("Wrote compare.csv, report.html to " + folder.path());
    return sweep.violations() == 0 ? 0 : 1;
  }

  private SortedSet<Double> checkedLoads() {
    SortedSet<Double> chosen = new TreeSet<>();
    for (double load : loads) {
      if (!(load >= 0.001 && load <= 1e6)) {
        throw new BadInputException(
            "each of --loads must be from 0.001 to 1000000, but one is " + load);
      }
      chosen.add(load);
    }
    if (chosen.isEmpty() || chosen.size() > MOST_LOADS) {
      throw new BadInputException("--loads must have from 1 to " + MOST_LOADS + " values");
    }
    return chosen;
  }

  private void printTable(LoadSweep sweep) {
    Scenario scenario = sweep.scenario();
    printf(
        "Messages on %s, over %s%n",
        scenario.name(), Words.length(scenario.run(), sweep.contacts()));
    printf(COLUMNS, "Load", "", "Delivered", "On time", "Radiated", "Drawn", "Battery");
    for (LoadSweep.LoadResult point : sweep.points()) {
      printRow(Words.digits(point.load()), "Evenpass", point.evenpass());
      printRow("", "ALOHA", point.aloha().figures());
    }
    println("Energy is for each message delivered, and the battery is the median one.");
  }

  private void printRow(String load, String access, MessageFigures figures) {
    printf(
        COLUMNS,
        load,
        access,
        Words.share(figures.counts().deliveredShare()),
        Words.share(figures.counts().onTimeShare()),
        Words.amount(figures.radiatedJPerMessage(), "J"),
        Words.amount(figures.drawnJPerMessage(), "J"),
        Words.time(figures.medianBatteryDays() * 86_400));
  }
}
