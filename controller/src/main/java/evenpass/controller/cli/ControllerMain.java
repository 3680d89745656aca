package evenpass.controller.cli;

import evenpass.common.process.Exit;
import evenpass.common.process.Launch;
import picocli.CommandLine;

/**
 * The {@code evenpass-controller} command, which is {@code evenpass controller} without the rest.
 */
final class ControllerMain {
  private static final String NAME = "evenpass-controller";

  private ControllerMain() {}

  public static void main(String[] args) {
    CommandLine command =
        new CommandLine(new ControllerCommand())
            .setCommandName(NAME)
            .setExpandAtFiles(false)
            .setParameterExceptionHandler(
                (fault, all) -> Launch.usageError(fault, NAME, fault.getCommandLine().getErr()))
            .setExecutionExceptionHandler(
                (fault, failed, parsed) -> Exit.explain(fault, failed.getErr()));
    command
        .getCommandSpec()
        .mixinStandardHelpOptions(true)
        .version(NAME + " " + Launch.version())
        .usageMessage()
        .width(Launch.HELP_WIDTH)
        .footer(Launch.SETTINGS_HELP);
    Launch.run(args, command::execute);
  }
}
