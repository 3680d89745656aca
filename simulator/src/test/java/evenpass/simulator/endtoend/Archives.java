package evenpass.simulator.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The three archives, unpacked outside the checkout and started through symbolic links. */
public final class Archives {
  /** An archive, and the command in it. */
  public enum Part {
    AGENT("agent", "evenpass-agent"),
    CONTROLLER("controller", "evenpass-controller"),
    TOOLS("tools", "evenpass");

    private final String archive;
    public final String command;

    Part(String archive, String command) {
      this.archive = archive;
      this.command = command;
    }
  }

  private final Path folder;

  public Archives(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    for (Part part : Part.values()) {
      String name = "evenpass-" + part.archive + "-" + System.getProperty("evenpass.version");
      Path archive = Path.of("../target", name + ".tar.gz").toAbsolutePath();
      Path home = Files.createDirectory(home(part));
      try (Program tar =
          Program.start(folder, "tar", "-xzf", archive, "-C", home, "--strip-components", 1)) {
        assertThat(tar.exit()).as(tar.errors()).isZero();
      }
      Files.createSymbolicLink(link(part), folder.relativize(home).resolve("bin/" + part.command));
    }
  }

  public Path home(Part part) {
    return folder.resolve("the " + part.archive);
  }

  /** Returns the shell command that runs one of an archive's examples. */
  public String example(Part part, String script) {
    return Tools.require("python3") + " '" + home(part).resolve("examples/" + script) + "'";
  }

  /** Starts a part with the plug-ins that are in the folder {@code plug ins}, if there is one. */
  public Program start(Part part, Object... arguments) throws IOException {
    Stream<Object> launcher = Stream.of("env", "EVENPASS_PLUGINS=" + plugins(), link(part));
    return new Program(folder, Stream.concat(launcher, Stream.of(arguments)).toList());
  }

  public Path plugins() {
    return folder.resolve("plug ins");
  }

  private Path link(Part part) {
    return folder.resolve("link to " + part.archive);
  }
}
