package evenpass.simulator.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine;

/** A command of {@code evenpass}, which returns its exit status. */
abstract class Subcommand implements Callable<Integer> {
  @CommandLine.Spec private CommandLine.Model.CommandSpec spec;

  /** Returns the standard output, which each whole line is flushed to. */
  PrintWriter out() {
    return spec.commandLine().getOut();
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
