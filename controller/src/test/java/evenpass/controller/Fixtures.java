package evenpass.controller;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Files for tests. */
public final class Fixtures {
  private static final Path SHARED = Path.of("../../shared");

  private Fixtures() {}

  /** Returns a file of public data, which is not part of the project, or skips the test. */
  public static Path shared(String name) {
    Path file = SHARED.resolve(name).toAbsolutePath();
    assumeTrue(Files.exists(file), "needs the public data in " + file);
    return file;
  }

  public static Path write(Path folder, String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Scenario scenario(Path folder, String yaml) {
    return ScenarioFile.read(write(folder, "s.yaml", yaml));
  }
}
