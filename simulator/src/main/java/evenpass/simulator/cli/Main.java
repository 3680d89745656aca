package evenpass.simulator.cli;

import evenpass.agent.cli.AgentCommand;
import evenpass.common.process.Launch;
import evenpass.controller.cli.ControllerCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code evenpass} command. */
@Command(
    name = "evenpass",
    description = "A fair uplink scheduler for satellite IoT.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    usageHelpWidth = Launch.HELP_WIDTH,
    footer = Launch.SETTINGS_HELP,
    versionProvider = Main.Version.class,
    subcommands = {
      InitCommand.class,
      CheckCommand.class,
      SimulateCommand.class,
      PlanCommand.class,
      SweepCommand.class,
      CompareCommand.class,
      PassesCommand.class,
      ControllerCommand.class,
      AgentCommand.class,
      FleetCommand.class,
      CollectCommand.class,
      ReportCommand.class,
      KeysCommand.class,
      AppointmentsCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Launch.run(args, expanded -> commandLine().execute(expanded));
  }

  static CommandLine commandLine() {
    return Launch.commandLine(new Main()).setCaseInsensitiveEnumValuesAllowed(true);
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"evenpass " + Launch.version()};
    }
  }
}
