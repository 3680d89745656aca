package evenpass.simulator.endtoend.radio;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.burst.BurstFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** A radio that notes what it is armed with, and hears what a test gives it. */
public final class RecordingRadio implements Radio {
  /** A burst with its bytes. */
  public record ArmedBurst(Burst burst, byte[] payload) {}

  private final List<ArmedBurst> armed = new CopyOnWriteArrayList<>();
  private volatile Consumer<ReceivedPacket> listener = packet -> {};

  /** Returns every burst so far, also those that were disarmed. */
  public List<ArmedBurst> armed() {
    return armed;
  }

  public void hear(ReceivedPacket packet) {
    listener.accept(packet);
  }

  @Override
  public String id() {
    return "recording";
  }

  @Override
  public int maxPayloadBytes() {
    return BurstFormat.MAX_BURST_BYTES;
  }

  @Override
  public void listen(long carrierHz, Consumer<ReceivedPacket> packets) {
    listener = packets;
  }

  @Override
  public void tune(long carrierHz) {}

  @Override
  public void arm(Burst burst) {
    arm(burst, new byte[0]);
  }

  @Override
  public void arm(Burst burst, byte[] payload) {
    armed.add(new ArmedBurst(burst, payload));
  }

  @Override
  public void disarm() {}
}
