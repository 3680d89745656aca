package evenpass.simulator.mission;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.OrbitFile;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.RosterFile;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.Value;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The files of a first scenario. The user's own files are read before anything is written. */
public final class FirstScenario {
  public static final String SCENARIO_FILE = "scenario.yaml";
  private static final String SCHEMA_FILE = "scenario.schema.json";
  private static final Place USUAL_CENTRE = new Place(48, 10, 0);
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{(\\w+)}");
  private static final Pattern EXTENSION = Pattern.compile("\\.[a-z0-9]{1,8}$");

  /**
   * What the user has chosen. Null files are made up.
   *
   * @param satellite a name or catalogue number, or null for the first of the orbit file
   */
  public record Choices(
      Preset preset, @Nullable Path orbit, @Nullable String satellite, @Nullable Path terminals) {}

  private final Map<String, byte[]> files = new LinkedHashMap<>();

  /** The values of the template's placeholders. */
  private final Map<String, String> values = new HashMap<>();

  public FirstScenario(Choices choices, Instant now) throws IOException {
    boolean isStrip =
        choices.preset() == Preset.KU && choices.orbit() == null && choices.terminals() == null;
    if (!isStrip) {
      addOrbitAndTerminals(choices, now.truncatedTo(ChronoUnit.HOURS));
    }
    String template =
        resource((isStrip ? "strip" : choices.preset().name().toLowerCase(Locale.ROOT)) + ".yaml");
    files.put(SCHEMA_FILE, resource(SCHEMA_FILE).getBytes(UTF_8));
    files.put(
        SCENARIO_FILE,
        PLACEHOLDER
            .matcher(template)
            .replaceAll(key -> Matcher.quoteReplacement(requireNonNull(values.get(key.group(1)))))
            .getBytes(UTF_8));
  }

  /**
   * Writes the files and returns their names. It replaces none, but accepts one that is there
   * already with the same content.
   */
  public List<String> writeTo(Path folder) throws IOException {
    try {
      List<String> missing = new ArrayList<>();
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        Path path = folder.resolve(file.getKey());
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
          missing.add(file.getKey());
        } else if (!Files.isRegularFile(path)
            || !Arrays.equals(Files.readAllBytes(path), file.getValue())) {
          throw new BadInputException(
              path + " exists already, and nothing was written; name another folder");
        }
      }
      writeAllOrNone(Files.createDirectories(folder), missing);
    } catch (IOException e) {
      throw new BadInputException(
          folder + " is not a folder that can be written: " + Text.reason(e));
    }
    return List.copyOf(files.keySet());
  }

  /**
   * Removes what it wrote if it fails, since the next attempt would refuse to replace half a file.
   */
  private void writeAllOrNone(Path folder, List<String> names) throws IOException {
    List<Path> made = new ArrayList<>();
    try {
      for (String name : names) {
        Path file = Files.createFile(folder.resolve(name));
        made.add(file);
        Files.write(file, requireNonNull(files.get(name)));
      }
    } catch (IOException e) {
      for (Path file : made) {
        Files.deleteIfExists(file);
      }
      throw e;
    }
  }

  private void addOrbitAndTerminals(Choices choices, Instant now) throws IOException {
    Path terminals = choices.terminals();
    Path orbit = choices.orbit();
    Errors errors = new Errors();
    Place centre =
        Optional.ofNullable(terminals)
            .flatMap(file -> errors.read(() -> centre(RosterFile.places(file))))
            .orElse(USUAL_CENTRE);
    Optional<Catalogue> catalogue =
        Optional.ofNullable(orbit).flatMap(file -> errors.read(() -> OrbitFile.read(file, now)));
    errors.throwIfAny();
    if (orbit == null) {
      boolean isGeo = choices.preset() == Preset.GEO;
      String elements =
          isGeo
              ? MadeUpFiles.geostationaryOrbit(now, centre.lonDeg())
              : MadeUpFiles.polarOrbit(now);
      add("orbit", ".json", elements.getBytes(UTF_8));
      values.put("satellite", "90001");
      values.put("start", now.toString());
    } else {
      Place nadir = addOwnOrbit(orbit, catalogue.orElseThrow(), choices.satellite(), now);
      centre = terminals == null ? nadir : centre;
    }
    if (terminals == null) {
      add("terminals", ".csv", MadeUpFiles.terminals(choices.preset(), centre).getBytes(UTF_8));
    } else {
      add("terminals", extension(terminals), Files.readAllBytes(terminals));
    }
    values.put(
        "aim",
        String.format(Locale.ROOT, "{lat: %.4f, lon: %.4f}", centre.latDeg(), centre.lonDeg()));
  }

  /**
   * The scenario starts at the epoch of the elements, where they are best. Returns the place below
   * the satellite then.
   */
  private Place addOwnOrbit(Path file, Catalogue catalogue, @Nullable String name, Instant now)
      throws IOException {
    Satellite satellite =
        name == null
            ? catalogue.satellites().get(0)
            : catalogue.find(Value.ofOption("--satellite", name));
    Instant start = satellite.elementsAt(now).epoch().truncatedTo(ChronoUnit.MINUTES);
    add("orbit", extension(file), Files.readAllBytes(file));
    // Names need not differ, but numbers do.
    values.put(
        "satellite",
        satellite.number() > 0
            ? satellite.number() + " # " + satellite.name()
            : "'" + satellite.name().replace("'", "''") + "'");
    values.put("start", start.toString());
    Optional<Viewpoint> viewpoint = satellite.at(start);
    if (viewpoint.isEmpty()) {
      throw new BadInputException(
          file + ": " + satellite.name() + " has decayed; name another in --satellite");
    }
    return viewpoint.get().nadir();
  }

  private void add(String kind, String extension, byte[] content) {
    files.put(kind + extension, content);
    values.put(kind, kind + extension);
  }

  private static String extension(Path file) {
    Matcher extension = EXTENSION.matcher(file.toString().toLowerCase(Locale.ROOT));
    return extension.find() ? extension.group() : ".txt";
  }

  /**
   * Returns the place that is nearest to the mean of them all, so that a beam aimed there has a
   * terminal in it.
   */
  private static Place centre(List<Place> places) {
    double latDeg = places.stream().mapToDouble(Place::latDeg).average().orElseThrow();
    double sines = places.stream().mapToDouble(p -> Math.sin(Math.toRadians(p.lonDeg()))).sum();
    double cosines = places.stream().mapToDouble(p -> Math.cos(Math.toRadians(p.lonDeg()))).sum();
    double lonDeg = Math.toDegrees(Math.atan2(sines, cosines));
    ToDoubleFunction<Place> distanceDeg =
        p -> Math.hypot(p.latDeg() - latDeg, Math.IEEEremainder(p.lonDeg() - lonDeg, 360));
    return Collections.min(places, Comparator.comparingDouble(distanceDeg));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(FirstScenario.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
