package evenpass.common.process;

import evenpass.common.error.BadInputException;
import evenpass.common.error.OutOfMemory;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.ToIntFunction;

/** What the three programs share in starting up. Each parses its own command line. */
public final class Launch {
  public static final int HELP_WIDTH = 100;

  /** The end of each program's help. */
  public static final String SETTINGS_HELP =
      "%nAn argument @FILE stands for the options in that file. Write @@ for a plain leading @.";

  private Launch() {}

  /**
   * Runs a program and exits with its status, unless a settings file can't be read.
   *
   * @param program gets the arguments with the settings files read, and must not read any itself
   */
  public static void run(String[] args, ToIntFunction<String[]> program) {
    OutOfMemory.endsTheProcess();
    int status;
    try {
      status = program.applyAsInt(SettingsFiles.expand(args));
    } catch (BadInputException e) {
      status = Exit.explain(e, new PrintWriter(System.err, true, Charset.defaultCharset()));
    }
    System.exit(status);
  }

  /** Says what is wrong with a call and where the help is, and returns the exit status. */
  public static int usageError(Exception fault, String command, PrintWriter err) {
    return Exit.explain(
        new BadInputException(fault.getMessage() + "; see '" + command + " --help'"), err);
  }

  /** Returns the version that the build gave this module. */
  public static String version() {
    return Optional.ofNullable(Launch.class.getModule().getDescriptor())
        .flatMap(module -> module.rawVersion())
        .orElse("(unpackaged)");
  }
}
