package evenpass.simulator.cli;

import evenpass.controller.scenario.input.Value;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** A command of {@code evenpass}, which returns its exit status. */
abstract class Subcommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  /** Returns the standard output, which each whole line is flushed to. */
  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Returns the time to a whole second. */
  static Instant now() {
    return Instant.now().truncatedTo(ChronoUnit.SECONDS);
  }

  /** Reads the value of {@code --from}, which is a time or "now". */
  static Instant startTime(String from) {
    return from.equalsIgnoreCase("now") ? now() : Value.ofOption("--from", from).time();
  }

  void println(String line) {
    out().println(line);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The module does not depend on the annotations.
  void printf(String format, Object... values) {
    out().printf(format, values);
  }

  void warn(String text) {
    spec.commandLine().getErr().println("warning: " + text);
  }

  Progress progress(String task, long total) {
    return new Progress(task, total, spec.commandLine().getErr());
  }
}
