package evenpass.common.process;

import evenpass.common.error.BadInputException;
import evenpass.common.error.OutOfMemory;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.ToIntFunction;
import picocli.CommandLine;

/** What the three programs share in starting up. */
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

  /** Runs one command of {@code evenpass} as a program of its own, which has this name. */
  public static void runAlone(String name, Object command, String[] args) {
    CommandLine line = commandLine(command).setCommandName(name);
    line.getCommandSpec()
        .mixinStandardHelpOptions(true)
        .version(name + " " + version())
        .usageMessage()
        .width(HELP_WIDTH)
        .footer(SETTINGS_HELP);
    run(args, line::execute);
  }

  /** Returns a command line that reports each error in one message, and reads no settings file. */
  public static CommandLine commandLine(Object command) {
    return new CommandLine(command)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((fault, args) -> usageError(fault))
        .setExecutionExceptionHandler(
            (fault, failed, parsed) -> Exit.explain(fault, failed.getErr()));
  }

  /** Returns the version that the build gave this module. */
  public static String version() {
    return Optional.ofNullable(Launch.class.getModule().getDescriptor())
        .flatMap(module -> module.rawVersion())
        .orElse("(unpackaged)");
  }

  private static int usageError(CommandLine.ParameterException fault) {
    CommandLine failed = fault.getCommandLine();
    String help = "; see '" + failed.getCommandSpec().qualifiedName() + " --help'";
    return Exit.explain(new BadInputException(fault.getMessage() + help), failed.getErr());
  }
}
