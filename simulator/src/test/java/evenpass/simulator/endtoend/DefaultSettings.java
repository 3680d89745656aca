package evenpass.simulator.endtoend;

import evenpass.agent.session.AgentSettings;
import evenpass.common.message.TerminalStatus;

/** The settings of a program that was given no further options. */
public final class DefaultSettings {
  private DefaultSettings() {}

  public static AgentSettings agent(String id, String beam, Double maxPowerDbm) {
    return new AgentSettings(
        id,
        beam,
        maxPowerDbm,
        AgentSettings.DEFAULT_CLOCK_TOLERANCE_MS,
        TerminalStatus.DEFAULT_INTERVAL_MS);
  }
}
