package evenpass.simulator.endtoend.flight;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.common.disk.DurableFiles;
import evenpass.controller.receiver.SlotPlan;
import evenpass.simulator.result.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Scenarios on the made-up orbits of the examples. */
public final class Missions {
  public static final Instant START = Instant.parse("2026-03-01T06:00:00Z");

  private static final Path EXAMPLES = Path.of("../examples").toAbsolutePath();
  private static final String LINK =
      "link: {carrier_hz: 402e6, bandwidth_hz: 100e3}\nbeam: {gain_dbi: 6, beamwidth_deg: 110}\n";

  private Missions() {}

  /** Writes a scenario over a roster, with more keys for its orbit and at its top level. */
  public static Path write(Path folder, String roster, String orbit, String more)
      throws IOException {
    Files.writeString(folder.resolve("roster.csv"), roster);
    return Files.writeString(
        folder.resolve("mission.yaml"),
        LINK + "terminals: {file: roster.csv, max_power_dbm: 30}\norbit: {" + orbit + "}\n" + more);
  }

  /** Returns the keys of an orbit for the first example satellite. */
  public static String exampleOrbit(Instant start) {
    return "file: '"
        + EXAMPLES.resolve("satellites.tle")
        + "', satellite: EXAMPLE 1, start: "
        + start;
  }

  /** Returns the keys of an orbit for the six satellites of the example constellation. */
  public static String exampleConstellation(String start, double hours) {
    return "file: '%s', start: %s, hours: %s"
        .formatted(EXAMPLES.resolve("constellation.tle"), start, hours);
  }

  /**
   * Returns a made-up satellite as a line of an orbit file. At this time it crosses the equator at
   * longitude 0, going north.
   */
  public static String satellite(
      int number, Instant overhead, double turnsADay, double inclinationDeg) {
    double days =
        (double) Duration.between(Instant.parse("2000-01-01T12:00:00Z"), overhead).toMillis()
            / 86_400_000;
    double siderealDeg = (280.46061837 + 360.98564736629 * days) % 360;
    return String.format(
        Locale.ROOT,
        "SAT %d,%d,%s,%s,0,%s,%.4f,0,0,0",
        number,
        number,
        overhead.toString().replace("Z", ""),
        turnsADay,
        inclinationDeg,
        siderealDeg);
  }

  /** Writes {@code orbit.csv}, or replaces it in one step. */
  public static void writeOrbit(Path folder, String... satellites) throws IOException {
    DurableFiles.write(
        folder.resolve("orbit.csv"),
        ("OBJECT_NAME,NORAD_CAT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,MEAN_ANOMALY,BSTAR\n"
                + String.join("\n", satellites)
                + "\n")
            .getBytes(UTF_8));
  }

  /** Returns terminals across Europe, of which every second one has this demand, if any. */
  public static String europe(int terminals, String demandBps) {
    return IntStream.range(0, terminals)
        .mapToObj(
            t ->
                "t"
                    + t
                    + ","
                    + (42 + t * 7 % 13)
                    + ","
                    + (t * 5 % 23 - 4)
                    + ","
                    + (t % 2 == 0 ? demandBps : ""))
        .collect(Collectors.joining("\n", "id,lat,lon,demand_bps\n", "\n"));
  }

  /** Returns a line for each grant of a result, with its slot counted from this one. */
  static List<String> grants(Result result, long firstSlot) {
    return result.bursts().stream()
        .map(
            burst ->
                grant(
                    firstSlot + burst.slot(),
                    result.scenario().terminals().get(burst.terminal()).id(),
                    burst.capDbm(),
                    burst.payloadBits()))
        .toList();
  }

  static List<String> grants(List<SlotPlan> plans) {
    return plans.stream()
        .flatMap(
            plan ->
                plan.bursts().stream()
                    .map(
                        burst ->
                            grant(
                                plan.slot(),
                                burst.terminal(),
                                burst.capDbm(),
                                burst.payloadBits())))
        .toList();
  }

  static String grant(long slot, String terminal, double capDbm, long bits) {
    return slot + " " + terminal + " " + capDbm + " dBm " + bits + " bits";
  }
}
