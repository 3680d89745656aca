package evenpass.simulator.transport;

import java.util.Locale;

/** What carries a simulation's control messages. */
public enum Transport {
  COAP,
  MQTT,
  VIRTUAL;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
