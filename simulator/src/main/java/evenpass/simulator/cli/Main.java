package evenpass.simulator.cli;

import evenpass.agent.cli.AgentCommand;
import evenpass.common.fault.BadInputException;
import evenpass.common.fault.Exit;
import evenpass.controller.cli.ControllerCommand;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code evenpass} command. */
@Command(
    name = "evenpass",
    description = "A fair uplink scheduler for satellite IoT.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpWidth = 100,
    versionProvider = Main.Version.class,
    subcommands = {
      SimulateCommand.class,
      PlanCommand.class,
      SweepCommand.class,
      PassesCommand.class,
      ControllerCommand.class,
      AgentCommand.class,
      KeysCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(
            (fault, args) -> {
              String name = fault.getCommandLine().getCommandSpec().qualifiedName();
              return Exit.explain(
                  new BadInputException(fault.getMessage() + "; see '" + name + " --help'"),
                  fault.getCommandLine().getErr());
            })
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> Exit.explain(fault, command.getErr()));
  }

  /** Reads the version that the build gave this module. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "evenpass "
            + Optional.ofNullable(Main.class.getModule().getDescriptor())
                .flatMap(module -> module.rawVersion())
                .orElse("(unpackaged)")
      };
    }
  }
}
