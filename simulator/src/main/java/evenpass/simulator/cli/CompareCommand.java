package evenpass.simulator.cli;

import static java.util.Objects.requireNonNullElse;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.input.Limits;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.report.LoadReport;
import evenpass.simulator.result.MessageFigures;
import evenpass.simulator.result.Words;
import evenpass.simulator.sweep.AccessResult;
import evenpass.simulator.sweep.Capacity;
import evenpass.simulator.sweep.FleetSweep;
import evenpass.simulator.sweep.LoadSweep;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * Compares scheduling with random access by load and by fleet, and fails if a safety rule was
 * broken.
 */
@Command(
    name = "compare",
    description =
        "Carries field.messages by Evenpass, slotted ALOHA and CRDSA at several loads, and finds"
            + " how many terminals each holds.",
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

  @Option(
      names = "--most-terminals",
      paramLabel = "N",
      description =
          "The largest fleet to fly in the search for the most terminals at 99%% on time, or 0 for"
              + " no search. Default: ten times the roster, or three times unless all terminals"
              + " sleep, up to 5000.")
  private @Nullable Integer mostTerminals;

  @Option(
      names = "--fleet-hours",
      paramLabel = "H",
      description = "Fly those fleets for at most this many of the run's hours. Default: 24")
  private double fleetHours = 24;

  @Override
  public Integer call() throws IOException, InterruptedException {
    FleetCommand.hushAgents();
    SortedSet<Double> chosen = checkedLoads();
    checkFleetOptions();
    Scenario scenario = run.scenario();
    OutputFolder folder = run.output.folder();
    int most = requireNonNullElse(mostTerminals, FleetSweep.usualMostTerminals(scenario));
    FleetSweep fleets = new FleetSweep(scenario, most, fleetHours);
    LoadSweep sweep;
    try (Progress progress = progress("Comparing", 100)) {
      sweep = LoadSweep.run(scenario, chosen, fleets, progress);
    }
    Map<String, OutputFolder.FileContent> files = new LinkedHashMap<>();
    files.put("compare.csv", sweep::writeCsv);
    files.put("report.html", file -> LoadReport.write(sweep, file));
    files.put("capacity.csv", fleets::writeCsv);
    folder.write(files);
    printTable(sweep);
    printCapacities(fleets);
    sweep.missedLimits().forEach(this::println);
    if (sweep.violations() > 0) {
      println(Words.count(sweep.violations(), "violation") + "; 'evenpass simulate' names them.");
    }
    if (fleets.violations() > 0) {
      println(Words.count(fleets.violations(), "violation") + " in the fleets of other sizes.");
    }
    println("Wrote " + String.join(", ", files.keySet()) + " to " + folder.path());
    return sweep.violations() + fleets.violations() == 0 ? 0 : 1;
  }

  private void checkFleetOptions() {
    if (mostTerminals != null && (mostTerminals < 0 || mostTerminals > Limits.TERMINALS)) {
      throw new BadInputException(
          "--most-terminals must be from 0 to " + Limits.TERMINALS + ", but is " + mostTerminals);
    }
    if (!(fleetHours >= 0.001 && fleetHours <= Limits.HOURS)) {
      throw new BadInputException(
          "--fleet-hours must be from 0.001 to " + Limits.HOURS + ", but is " + fleetHours);
    }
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
      String load = Words.digits(point.load());
      for (AccessResult result : point.results()) {
        printRow(load, result.access(), result.figures());
        load = "";
      }
    }
    println("Energy is for each message delivered, and the battery is the median one.");
  }

  private void printCapacities(FleetSweep fleets) {
    List<Capacity> all = fleets.capacities();
    if (!all.isEmpty()) {
      println("Most terminals at 99% on time, from " + fleets.describe());
    }
    all.forEach(own -> printf("  %-9s %15s   %s%n", own.access(), own.terminals(), own.evidence()));
    if (all.stream()
        .anyMatch(own -> own.largestHeld().isPresent() && own.smallestNotHeld().isEmpty())) {
      println("A higher --most-terminals flies larger fleets, and takes longer.");
    }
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
