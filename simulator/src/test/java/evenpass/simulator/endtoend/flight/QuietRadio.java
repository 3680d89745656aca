package evenpass.simulator.endtoend.flight;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;

/** A radio that always has data, and sends to nobody. */
class QuietRadio implements Radio {
  @Override
  public String id() {
    return "quiet";
  }

  @Override
  public void arm(Burst burst) {}

  @Override
  public void disarm() {}
}
