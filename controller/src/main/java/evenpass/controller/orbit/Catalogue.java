package evenpass.controller.orbit;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.controller.orbit.ElementSet.Elements;
import evenpass.controller.scenario.input.Spelling;
import evenpass.controller.scenario.input.Value;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.orekit.propagation.analytical.tle.TLEConstants;
import org.orekit.utils.Constants;

/**
 * The satellites that a scenario can name: those of a file, or of a Starlink shell.
 *
 * @param unusable the sets of the satellites that can't be flown
 */
public record Catalogue(List<Satellite> satellites, List<UnusableSet> unusable) {
  private record Shell(double altitudeKm, double inclinationDeg, int planes, int perPlane) {}

  /** The paper's Table 1. */
  private static final Map<String, Shell> SHELLS =
      new TreeMap<>(
          Map.of(
              "starlink-1", new Shell(540, 53.3, 72, 22),
              "starlink-2", new Shell(550, 53.0, 72, 22),
              "starlink-3", new Shell(560, 97.6, 6, 58),
              "starlink-4", new Shell(560, 97.6, 4, 43),
              "starlink-5", new Shell(570, 70.0, 36, 20)));

  /** The letters that stand for 10 to 33 in an Alpha-5 catalogue number. */
  private static final String ALPHA_5 = "ABCDEFGHJKLMNPQRSTUVWXYZ";

  /** An element set that was left out. Its number is 0 if it states none, and -1 if garbled. */
  public record UnusableSet(String name, int number, String cause) {}

  /**
   * Returns a shell as a Walker constellation of circular orbits with no drag. At the epoch, its
   * first satellite is at the ascending node of a plane whose right ascension is 0.
   */
  public static List<Satellite> shell(Value name, Instant epoch) {
    String id = name.text().toLowerCase(Locale.ROOT);
    Shell shell = SHELLS.get(id);
    if (shell == null) {
      throw name.expected("one of " + String.join(", ", SHELLS.keySet()));
    }
    double radiusM = Earth.RADIUS_M + shell.altitudeKm() * 1000;
    double revolutions =
        Math.sqrt(TLEConstants.MU / radiusM) / radiusM * Constants.JULIAN_DAY / (2 * Math.PI);
    List<Satellite> satellites = new ArrayList<>();
    for (int plane = 0; plane < shell.planes(); plane++) {
      double turn = (double) plane / shell.planes();
      for (int place = 0; place < shell.perPlane(); place++) {
        double anomalyDeg = 360 * (place + turn) / shell.perPlane();
        Elements elements =
            new Elements(revolutions, 0, shell.inclinationDeg(), 360 * turn, 0, anomalyDeg, 0);
        ElementSet set = ElementSet.of(satellites.size() + 1, epoch, elements);
        satellites.add(new Satellite(id + "/" + (plane + 1) + "/" + (place + 1), List.of(set)));
      }
    }
    return satellites;
  }

  /** Returns how many satellites there are, including those that can't be flown. */
  public long size() {
    return satellites.size()
        + unusable.stream().map(set -> List.of(set.name(), set.number())).distinct().count();
  }

  /** Returns the satellite with a name or catalogue number. */
  public Satellite find(Value wanted) {
    String name = plain(wanted.text());
    int number = number(name);
    for (UnusableSet set : unusable) {
      if (plain(set.name()).equals(name) || (number > 0 && set.number() == number)) {
        throw new BadInputException(set.cause());
      }
    }
    List<Satellite> named = satellites.stream().filter(s -> plain(s.name()).equals(name)).toList();
    if (named.size() > 1) {
      throw wanted.expected(
          "a catalogue number, since several have that name: "
              + named.stream().limit(10).map(Satellite::number).toList());
    }
    Optional<Satellite> found =
        Stream.concat(named.stream(), satellites.stream().filter(s -> s.number() == number))
            .findFirst();
    if (found.isPresent()) {
      return found.get();
    }
    String nearest = Spelling.nearest(name, satellites.stream().map(Satellite::name).toList());
    throw wanted.expected(
        "the name or catalogue number of one of the %s satellites there, such as %s"
            .formatted(satellites.size(), Text.quote(nearest)));
  }

  private static String plain(String name) {
    return name.replaceAll("\\h+", " ").toUpperCase(Locale.ROOT);
  }

  /** Reads a catalogue number, or returns -1. */
  static int number(String text) {
    if (text.matches("[" + ALPHA_5 + "]\\d{4}")) {
      return (10 + ALPHA_5.indexOf(text.charAt(0))) * 10_000 + Integer.parseInt(text.substring(1));
    }
    return text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
  }
}
