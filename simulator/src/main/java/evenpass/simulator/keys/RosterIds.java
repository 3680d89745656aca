package evenpass.simulator.keys;

import evenpass.controller.scenario.RosterFile;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** The ids of the terminals that need keys. */
public final class RosterIds {
  private RosterIds() {}

  public static List<String> of(Scenario scenario) {
    return scenario.terminals().stream().map(Terminal::id).toList();
  }

  /** Reads a scenario, or a table of which only the id column matters. */
  public static List<String> read(Path file) {
    return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.(csv|tsv|txt|geojson)")
        ? RosterFile.ids(file)
        : of(ScenarioFile.read(file));
  }
}
