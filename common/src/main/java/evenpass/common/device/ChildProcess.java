package evenpass.common.device;

import evenpass.common.error.BadInputException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** The standard input and output of a shell command. Its standard error is ours. */
public final class ChildProcess implements Pipe {
  public static final String PREFIX = "exec:";

  /** Time for a child to take its last lines and switch its hardware off. */
  private static final int GRACE_MS = 150;

  private final Process process;
  private volatile List<ProcessHandle> earlierDescendants = List.of();

  private ChildProcess(String command) throws IOException {
    process =
        new ProcessBuilder("/bin/sh", "-c", command)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
  }

  /** Returns what starts the command in {@code exec:COMMAND}. */
  public static Pipe.Opener opener(String name) {
    String command = name.substring(PREFIX.length());
    if (command.isBlank()) {
      throw new BadInputException("exec: needs a command, as in 'exec:python3 driver.py'");
    }
    return () -> new ChildProcess(command);
  }

  @Override
  public int read(byte[] buffer) throws IOException {
    int count = process.getInputStream().read(buffer);
    if (count < 0 && endsWithinGrace()) {
      throw new IOException("it exited with status " + process.exitValue());
    }
    return count;
  }

  @Override
  public void write(byte[] bytes) throws IOException {
    process.getOutputStream().write(bytes);
    process.getOutputStream().flush();
  }

  @Override
  public void endOutput() throws IOException {
    // They are listed now, since a process that outlives the child is no longer its descendant.
    earlierDescendants = process.descendants().toList();
    process.getOutputStream().close();
  }

  @Override
  public void close() {
    List<ProcessHandle> latest = process.descendants().toList();
    endsWithinGrace();
    // Process.destroy would wait for the lock that a blocked write holds.
    process.toHandle().destroyForcibly();
    latest.forEach(ProcessHandle::destroyForcibly);
    earlierDescendants.forEach(ProcessHandle::destroyForcibly);
  }

  private boolean endsWithinGrace() {
    try {
      return process.waitFor(GRACE_MS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
