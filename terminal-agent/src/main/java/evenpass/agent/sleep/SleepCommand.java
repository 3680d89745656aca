package evenpass.agent.sleep;

import evenpass.common.error.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Consumer;

/** Runs the command of {@code --sleep-hook}, which may suspend the host or switch it off. */
public record SleepCommand(String command) implements Consumer<Instant> {
  public SleepCommand {
    if (command.isBlank()) {
      throw new BadInputException("--sleep-hook needs a command");
    }
  }

  /**
   * Returns once the command has ended, and throws if it failed. Its standard error joins the log.
   */
  @Override
  public void accept(Instant wake) {
    ProcessBuilder shell =
        new ProcessBuilder("/bin/sh", "-c", command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    long sleepS = Math.max(0, Duration.between(Instant.now(), wake).toSeconds());
    shell.environment().put("EVENPASS_WAKE_S", Long.toString(wake.getEpochSecond()));
    shell.environment().put("EVENPASS_SLEEP_S", Long.toString(sleepS));
    try {
      Process process = shell.start();
      process.getOutputStream().close();
      if (process.waitFor() != 0) {
        throw new IOException("it exited with status " + process.exitValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt(); // The agent is stopping, perhaps because of the command.
    }
  }
}
