package evenpass.controller.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import evenpass.controller.Fixtures;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Overpass;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** Made-up files of the kinds that users bring, and a scenario into which to put them. */
public final class Cases {
  public static final Instant FROM = Instant.parse("2026-04-28T00:00:00Z");

  /** The first pass of the clean files after {@link #FROM}, by Skyfield. */
  public static final String CLEAN_PASS = "2026-04-28T01:57:50Z to 2026-04-28T02:00:52Z";

  private static final Path FOLDER = Path.of("src/test/resources/cases");

  private Cases() {}

  public static String text(String name) {
    try {
      return Files.readString(FOLDER.resolve(name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the scenario with the text of these terminals and this orbit. */
  public static Scenario scenario(Path folder, String terminals, String orbit) {
    Fixtures.write(folder, "clean.csv", terminals);
    Fixtures.write(folder, "clean.tle", orbit);
    return Fixtures.scenario(folder, text("case.yaml"));
  }

  public static String firstPass(Scenario scenario) {
    Overpass pass = ((OrbitForecast) scenario.forecast()).coming(FROM, 1).get(0);
    return pass.start() + " to " + pass.end();
  }

  /** Returns the lines that an action logs. */
  public static List<String> logOf(Runnable action) {
    PrintStream standardError = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      action.run();
    } finally {
      System.setErr(standardError);
    }
    return log.toString(UTF_8).lines().toList();
  }
}
