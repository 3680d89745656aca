package evenpass.controller.scenario;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Earth;
import evenpass.controller.orbit.OrbitFile;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.Carriers;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.OrbitForecast.Parameters;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.TerminalPositions;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a scenario's {@code orbit} section, and the carriers of its satellites. */
final class OrbitSection {
  private final Section section;
  private final LinkBudget link;
  private final int slotMs;
  private final Instant start;
  private final @Nullable Duration duration;
  private final double minElevationDeg;
  private final Map<Integer, Long> carriersHz = new HashMap<>();

  /** Empty if the satellites couldn't be read. */
  private final Optional<Catalogue> catalogue;

  /** Notes any errors in the file. The orbit starts at {@code now} unless it says otherwise. */
  OrbitSection(Section root, Timing timing, LinkBudget link, Instant now) {
    this.link = link;
    section = root.section("orbit");
    section.allow(
        "file", "shell", "satellite", "start", "hours", "duration_s", "min_elevation_deg");
    slotMs = timing.slotMs();
    start = section.read("start", Value::time).orElse(now);
    duration =
        section
            .read("duration_s", value -> value.number(timing.slotS(), 86_400))
            .map(seconds -> Duration.ofMillis(Math.round(1000 * seconds)))
            .orElse(null);
    minElevationDeg = section.number("min_elevation_deg", 0, 90, 10);
    catalogue = readCatalogue();
    catalogue.ifPresent(satellites -> section.read("satellite", satellites::find));
    readCarriers(root.section("link").section("carriers_hz"));
  }

  /** Returns the forecast. Call it only if the file has no errors. */
  OrbitForecast forecast(List<Terminal> terminals, AntennaPattern pattern, @Nullable Place aim) {
    TerminalPositions sites =
        new TerminalPositions(terminals, Earth::position, link, pattern, aim, minElevationDeg);
    Carriers carriers = new Carriers(link.carrierHz(), link.bandwidthHz(), Map.copyOf(carriersHz));
    Catalogue satellites = catalogue.orElseThrow();
    boolean ages = !section.has("shell");
    Parameters orbit =
        new Parameters(satellites, ages, sites, start, duration, slotMs, carriers, section::error);
    OrbitForecast forecast = new OrbitForecast(orbit);
    return section.find("satellite").map(forecast::only).orElse(forecast);
  }

  private Optional<Catalogue> readCatalogue() {
    if (!section.has("shell")) {
      return section.require(
          "file",
          "name a file of TLEs or OMMs, or an orbit.shell",
          file -> OrbitFile.read(file.path(), start));
    }
    if (section.has("file")) {
      section.refuse("shell", "stands beside orbit.file; keep one");
      return Optional.empty();
    }
    return section.read("shell", name -> new Catalogue(Catalogue.shell(name, start), List.of()));
  }

  private void readCarriers(Section stated) {
    for (String name : stated.keys()) {
      long hz = Math.round(stated.requireNumber(name, "give its carrier", 1e6, 1e12));
      Optional<Satellite> satellite =
          catalogue.flatMap(satellites -> stated.read(stated.keyAsValue(name), satellites::find));
      if (satellite.isPresent() && carriersHz.put(satellite.get().number(), hz) != null) {
        stated.refuse(name, "is a satellite that has a carrier already; keep one");
      }
    }
  }
}
