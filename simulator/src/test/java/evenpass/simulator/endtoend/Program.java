package evenpass.simulator.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test has started, with its output in files. Closing it ends it. */
public final class Program implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Process process;
  private final Path out;
  private final Path err;

  public Program(Path folder, List<?> command) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    process =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  public static Program start(Path folder, Object... command) throws IOException {
    return new Program(folder, List.of(command));
  }

  /** Starts the launcher, which puts the build on the module path. */
  public static Program evenpass(Path folder, Object... arguments) throws IOException {
    Path launcher = Path.of("../evenpass").toAbsolutePath();
    return new Program(folder, Stream.concat(Stream.of(launcher), Stream.of(arguments)).toList());
  }

  /** Returns the whole lines that it has printed so far. */
  public List<String> lines() throws IOException {
    String text = Files.readString(out);
    return text.substring(0, text.lastIndexOf('\n') + 1).lines().toList();
  }

  public String errors() throws IOException {
    return Files.readString(err);
  }

  public void awaitLog(String text) {
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(errors()).contains(text));
  }

  public void awaitOutput(String text) {
    await().atMost(PATIENCE).untilAsserted(() -> assertThat(Files.readString(out)).contains(text));
  }

  public long pid() {
    return process.pid();
  }

  /** Waits for the end, and returns the exit status. */
  public int exit() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as("it has ended").isTrue();
    return process.exitValue();
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int terminate() throws InterruptedException {
    process.destroy();
    return exit();
  }

  /** Sends SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
