package evenpass.simulator.endtoend.chaos;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.session.AgentSettings;
import java.io.IOException;
import java.util.HashSet;
import java.util.OptionalLong;
import java.util.Set;

/**
 * A radio that times its bursts by a steady clock of its own. When it fails it takes no orders, not
 * even to disarm, but still sends what it was armed with.
 */
class FallibleRadio implements Radio {
  private final World world;
  private final Host host;
  private final AgentSettings device;
  private final Set<Object> armed = new HashSet<>();
  private long mendedMs;

  FallibleRadio(World world, Host host, AgentSettings device) {
    this.world = world;
    this.host = host;
    this.device = device;
  }

  void fail(long durationMs) {
    mendedMs = Math.max(mendedMs, world.time().wallMs() + durationMs);
  }

  @Override
  public String id() {
    return "fallible";
  }

  @Override
  public void open() throws IOException {
    answer();
  }

  @Override
  public int maxPayloadBytes() {
    return Integer.MAX_VALUE;
  }

  @Override
  public void arm(Burst burst) throws IOException {
    arm(burst, new byte[0]);
  }

  @Override
  public void arm(Burst burst, byte[] payload) throws IOException {
    answer();
    long nowMs = world.time().wallMs();
    long startMs = burst.start().toEpochMilli() - host.errorMs();
    Checker.Emission emission = new Checker.Emission(device, burst, payload, nowMs, startMs);
    unlessDisarmed(startMs - nowMs, () -> world.checker().sent(emission));
  }

  @Override
  public void disarm() throws IOException {
    answer();
    armed.clear();
  }

  @Override
  public OptionalLong backlogBits() throws IOException {
    answer();
    return OptionalLong.empty();
  }

  void unlessDisarmed(long delayMs, Runnable send) {
    Object order = new Object();
    armed.add(order);
    world
        .time()
        .after(
            delayMs,
            () -> {
              if (armed.remove(order)) {
                send.run();
              }
            });
  }

  boolean hasFailed() {
    return world.time().wallMs() < mendedMs;
  }

  void answer() throws IOException {
    if (hasFailed()) {
      throw new IOException("no answer");
    }
  }
}
