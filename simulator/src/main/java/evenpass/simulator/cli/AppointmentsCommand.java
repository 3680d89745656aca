package evenpass.simulator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.net.Topics;
import evenpass.common.wire.AppointmentsFormat;
import evenpass.common.wire.SleepState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.session.AppointmentPlanner;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.simulator.keys.RosterIds;
import evenpass.simulator.output.OutputFolder;
import evenpass.simulator.result.Words;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes the first appointments of sleeping terminals, for their installer. */
@Command(
    name = "appointments",
    description =
        "Writes the first appointments of sleeping terminals, so that they need not search.",
    sortOptions = false)
final class AppointmentsCommand extends Subcommand {
  @Parameters(
      paramLabel = "SCENARIO",
      description = "The controller's scenario file, with an orbit.")
  private Path file = Path.of("");

  @Option(
      names = "--id",
      paramLabel = "ID",
      description = "A terminal. May be repeated. Default: all of the roster.")
  private List<String> ids = new ArrayList<>();

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description =
          "When the terminals are switched on. They reach up to four days from then. Default: now.")
  private @Nullable String from;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Gets a file for each terminal. Default: ${DEFAULT-VALUE}")
  private Path out = Path.of("appointments");

  @Override
  public Integer call() throws IOException {
    Instant start = startTime(Objects.requireNonNullElse(from, "now"));
    Scenario scenario = ScenarioFile.read(file, start);
    if (!(scenario.forecast() instanceof OrbitForecast forecast)) {
      throw new BadInputException(file + ": has no orbit, so its passes have no time of day");
    }
    forecast.coming(start, 1); // It says why, if the orbit can't be flown then.
    Map<String, Integer> indices = scenario.indices();
    for (String id : ids) {
      if (!indices.containsKey(id)) {
        throw new BadInputException("--id " + Text.quote(id) + " is not in the roster of " + file);
      }
    }
    List<String> chosen = ids.isEmpty() ? RosterIds.of(scenario) : ids.stream().distinct().toList();
    long startMs = start.toEpochMilli();
    AppointmentPlanner planner =
        new AppointmentPlanner(scenario, forecast.eachSatellite().get(0).views(start), startMs);
    OutputFolder folder = new OutputFolder(out);
    Map<String, OutputFolder.FileContent> files = new LinkedHashMap<>();
    List<String> unseen = new ArrayList<>();
    long untilS = Long.MAX_VALUE;
    for (String id : chosen) {
      SleepState state = planner.plan(requireNonNull(indices.get(id)), startMs);
      byte[] content = AppointmentsFormat.write(id, state);
      files.put(Topics.encode(id) + ".json", text -> text.write(new String(content, UTF_8)));
      untilS = Math.min(untilS, state.validUntilS());
      if (state.appointments().isEmpty()) {
        unseen.add(id);
      }
    }
    folder.write(files);
    printf(
        "Wrote the appointments of %s until %s to %s.%n",
        Words.count(chosen.size(), "terminal"), Instant.ofEpochSecond(untilS), out);
    println("Copy each to its terminal, as appointments.json in the folder of --queue.");
    if (!unseen.isEmpty()) {
      warn(
          "the satellite doesn't rise in that time for %s, such as %s"
              .formatted(Words.count(unseen.size(), "terminal"), Text.quote(unseen.get(0))));
    }
    return 0;
  }
}
