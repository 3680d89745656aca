package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.report.LoadReport;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.LoadSweep;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Compares scheduling with random access over the load, and fails if a safety rule was broken. */
@Command(
    name = "compare",
    description = "Carries field.messages by Evenpass and by slotted ALOHA, at several loads.",
    sortOptions = false)
final class CompareCommand implements Callable<Integer> {
  private static final int MOST_LOADS = 32;
  private static final String COLUMNS = "  %6s  %-9s %10s %8s %10s %10s %12s%n";

  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;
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
    try (Progress progress = new Progress("Comparing", 100, spec.commandLine().getErr())) {
      sweep = LoadSweep.run(scenario, chosen, progress);
    }
    folder.write(
        Map.of(
            "compare.csv", sweep::writeCsv, "report.html", file -> LoadReport.write(sweep, file)));
    PrintWriter out = spec.commandLine().getOut();
    printTable(sweep, out);
    sweep.missedLimits().forEach(out::println);
    if (sweep.violations() > 0) {
      out.println(
          Words.count(sweep.violations(), "violation") + "; 'evenpass simulate' names them.");
    }
    out.println("Wrote compare.csv, report.html to " + folder.path());
    out.flush();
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

  private static void printTable(LoadSweep sweep, PrintWriter out) {
    Scenario scenario = sweep.scenario();
    out.printf(
        "Messages on %s, over %s%n",
        scenario.name(), Words.length(scenario.run(), sweep.contacts()));
    out.printf(COLUMNS, "Load", "", "Delivered", "On time", "Radiated", "Drawn", "Battery");
    for (LoadSweep.LoadResult point : sweep.points()) {
      printRow(Words.digits(point.load()), "Evenpass", point.evenpass(), out);
      printRow("", "ALOHA", point.aloha().figures(), out);
    }
    out.println("Energy is for each message delivered, and the battery is the median one.");
  }

  private static void printRow(
      String load, String access, MessageFigures figures, PrintWriter out) {
    out.printf(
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
