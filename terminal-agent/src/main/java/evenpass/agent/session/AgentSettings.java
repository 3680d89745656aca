package evenpass.agent.session;

import evenpass.agent.transmit.Transmitter;
import evenpass.common.error.BadInputException;
import evenpass.common.net.Ids;
import org.jspecify.annotations.Nullable;

/**
 * Who an agent is and what its device can do.
 *
 * @param maxPowerDbm the device's own limit, or null if only the cap limits it
 */
public record AgentSettings(
    String id, String beam, @Nullable Double maxPowerDbm, int clockToleranceMs, int intervalMs) {

  public static final int DEFAULT_CLOCK_TOLERANCE_MS = 10;

  public AgentSettings {
    Ids.check("the terminal id", id);
    Ids.check("the beam id", beam);
    if (maxPowerDbm != null && !Transmitter.isPowerLimit(maxPowerDbm)) {
      throw new BadInputException(
          "the power limit must be from -60 to 80 dBm, but is " + maxPowerDbm);
    }
    if (clockToleranceMs < 1 || clockToleranceMs > 1000) {
      throw new BadInputException(
          "the clock tolerance must be from 1 to 1000 ms, but is " + clockToleranceMs);
    }
    if (intervalMs < 100 || intervalMs > 3_600_000) {
      throw new BadInputException(
          "the status interval must be from 100 to 3600000 ms, but is " + intervalMs);
    }
  }
}
