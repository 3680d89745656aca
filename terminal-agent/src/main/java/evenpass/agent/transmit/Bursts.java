package evenpass.agent.transmit;

import evenpass.agent.radio.Burst;
import java.time.Duration;
import java.time.Instant;

/** Makes changed copies of a burst. */
public final class Bursts {
  private Bursts() {}

  public static Burst moved(Burst burst, Duration later) {
    return copy(burst, burst.start().plus(later), burst.powerDbm());
  }

  static Burst atPower(Burst burst, double powerDbm) {
    return copy(burst, burst.start(), powerDbm);
  }

  private static Burst copy(Burst burst, Instant start, double powerDbm) {
    return new Burst(
        burst.slot(),
        start,
        burst.duration(),
        powerDbm,
        burst.payloadBits(),
        burst.mode(),
        burst.dopplerHz());
  }
}
