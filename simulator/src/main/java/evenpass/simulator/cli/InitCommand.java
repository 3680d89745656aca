package evenpass.simulator.cli;

import evenpass.common.error.BadInputException;
import evenpass.simulator.mission.FirstScenario;
import evenpass.simulator.mission.Preset;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes a first scenario. */
@Command(
    name = "init",
    description = "Writes a commented scenario that runs as it is.",
    sortOptions = false)
final class InitCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "The folder for scenario.yaml and its files.")
  private Path folder = Path.of("");

  @Option(
      names = "--preset",
      paramLabel = "NAME",
      description =
          "sensors (UHF battery sensors), radio (the same with no other link), ku (the paper's Ku"
              + " band) or geo (a geostationary spot). Default: sensors")
  private Preset preset = Preset.SENSORS;

  @Option(
      names = "--terminals",
      paramLabel = "FILE",
      description = "Your terminals, as CSV or GeoJSON. Default: made-up ones.")
  private @Nullable Path terminals;

  @Option(
      names = "--orbit",
      paramLabel = "FILE",
      description = "Your TLEs or OMMs. Default: a made-up satellite.")
  private @Nullable Path orbit;

  @Option(
      names = "--satellite",
      paramLabel = "NAME",
      description = "A name or catalogue number in --orbit. Default: the first.")
  private @Nullable String satellite;

  @Override
  public Integer call() throws IOException {
    if (satellite != null && orbit == null) {
      throw new BadInputException(
          "--satellite names one of the satellites of --orbit; give that too");
    }
    FirstScenario.Choices choices = new FirstScenario.Choices(preset, orbit, satellite, terminals);
    List<String> names = new FirstScenario(choices, Instant.now()).writeTo(folder);
    Path scenario = folder.resolve(FirstScenario.SCENARIO_FILE);
    println("Wrote " + String.join(", ", names) + " to " + folder + ". Next:");
    println("  evenpass check " + scenario);
    println("  evenpass simulate " + scenario + " --transport virtual");
    return 0;
  }
}
