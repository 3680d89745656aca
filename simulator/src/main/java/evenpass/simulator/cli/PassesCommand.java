package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import evenpass.controller.visibility.TerminalPositions;
import evenpass.simulator.output.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Lists passes. */
@Command(
    name = "passes",
    description = "Lists the coming passes over the terminals.",
    sortOptions = false)
final class PassesCommand extends Subcommand {
  private record Listed(Overpass pass, double maxElevationDeg, int terminals) {}

  @Parameters(paramLabel = "SCENARIO", description = "A scenario file with an orbit.")
  private Path file = Path.of("");

  @Option(names = "--passes", paramLabel = "P", description = "How many to list. Default: 10")
  private int count = 10;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "Where to start: a time, or 'now'. Default: the scenario's orbit.start.")
  private @Nullable String from;

  @Option(
      names = "--satellite",
      paramLabel = "NAME",
      description = "A name or catalogue number. Default: the scenario's.")
  private @Nullable String satellite;

  @Option(names = "--all", description = "List the passes of every satellite in the orbit file.")
  private boolean all;

  @Option(names = "--json", description = "Print JSON in place of a table.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    if (count < 1 || count > Limits.LISTED_PASSES) {
      throw new BadInputException(
          "--passes must be from 1 to " + Limits.LISTED_PASSES + ", but is " + count);
    }
    OrbitForecast forecast = forecast();
    Instant start = from == null ? forecast.start() : startTime(from);
    List<Listed> passes =
        forecast.coming(start, count).stream().map(p -> survey(forecast.sites(), p)).toList();
    if (json) {
      Json.print(passes.stream().map(PassesCommand::fields).toList(), out());
    } else {
      printTable(passes);
    }
    return 0;
  }

  private OrbitForecast forecast() {
    if (all && satellite != null) {
      throw new BadInputException("give --satellite or --all, not both");
    }
    if (!(ScenarioFile.read(file).forecast() instanceof OrbitForecast forecast)) {
      throw new BadInputException(file + ": has no orbit, and a strip is one pass that repeats");
    }
    if (satellite != null) {
      return forecast.only(Value.ofOption("--satellite", satellite));
    }
    return all ? forecast.all() : forecast;
  }

  private static Listed survey(TerminalPositions sites, Overpass pass) {
    BitSet seen = new BitSet();
    double highestDeg = 0;
    for (Instant time = pass.start(); time.isBefore(pass.end()); time = time.plusSeconds(1)) {
      Viewpoint viewpoint = pass.satellite().at(time).orElseThrow();
      for (int terminal = 0; terminal < sites.terminals(); terminal++) {
        if (sites.inView(viewpoint, terminal)) {
          seen.set(terminal);
          highestDeg = Math.max(highestDeg, sites.look(viewpoint, terminal).elevationDeg());
        }
      }
    }
    return new Listed(pass, Math.rint(highestDeg * 10) / 10, seen.cardinality());
  }

  private void printTable(List<Listed> passes) {
    int width = passes.stream().mapToInt(p -> p.pass().satellite().name().length()).max().orElse(0);
    String format = "%-" + Math.max(width, 9) + "s  %-20s  %-20s  %10s  %17s  %9s%n";
    printf(format, "satellite", "start", "end", "duration_s", "max_elevation_deg", "terminals");
    for (Listed listed : passes) {
      Overpass pass = listed.pass();
      printf(
          format,
          pass.satellite().name(),
          pass.start(),
          pass.end(),
          pass.duration().toSeconds(),
          listed.maxElevationDeg(),
          listed.terminals());
    }
  }

  private static Json.Fields fields(Listed listed) {
    Overpass pass = listed.pass();
    return new Json.Fields()
        .put("satellite", pass.satellite().name())
        .put("catalogue_number", pass.satellite().number())
        .put("start", pass.start().toString())
        .put("end", pass.end().toString())
        .put("duration_s", pass.duration().toSeconds())
        .put("max_elevation_deg", listed.maxElevationDeg())
        .put("terminals", listed.terminals());
  }
}
