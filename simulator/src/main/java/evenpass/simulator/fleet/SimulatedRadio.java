package evenpass.simulator.fleet;

import static java.util.Objects.requireNonNull;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.burst.BurstFormat;
import evenpass.simulator.air.BurstBytes;
import evenpass.simulator.air.RadioEvent;
import evenpass.simulator.air.Transmission;
import evenpass.simulator.field.ActivityMeter;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.time.RunClock;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One terminal's radio, with whatever the field says is wrong with it. */
public final class SimulatedRadio implements Radio {
  private final int terminal;
  private final double fullPowerDbm;
  private final ActivityMeter meter;
  private final Field.Devices devices;
  private final RunClock run;
  private final DeviceLoop clock;
  private final Consumer<RadioEvent> air;

  /** It is null unless the radio link is used. */
  private final @Nullable Reception reception;

  private long armedBits;

  SimulatedRadio(
      SimulatedTerminal owner,
      SimulatedTerminal.FleetParts shared,
      DeviceLoop clock,
      int occasion) {
    terminal = owner.index();
    fullPowerDbm = owner.entry().maxPowerDbm();
    meter = owner.meter();
    devices = shared.setup().field().devices();
    run = shared.clock();
    air = shared.air().get();
    this.clock = clock;
    reception =
        shared.setup().scenario().usesRadioLink()
            ? new Reception(terminal, shared, clock, owner.random(RandomStream.DOWNLINK, occasion))
            : null;
  }

  @Override
  public String id() {
    return "simulated";
  }

  @Override
  public void open() {
    meter.wake();
  }

  @Override
  public void sleep(Instant until) {
    meter.sleep();
    close();
  }

  @Override
  public void close() {
    if (reception != null) {
      reception.stop();
    }
  }

  @Override
  public void listen(long carrierHz, Consumer<ReceivedPacket> packets) {
    requireNonNull(reception).start(carrierHz, packets);
  }

  @Override
  public void wake() {
    meter.wake();
  }

  @Override
  public int maxPayloadBytes() {
    return BurstFormat.MAX_BURST_BYTES;
  }

  @Override
  public void arm(Burst burst) {
    arm(burst, new byte[0]);
  }

  @Override
  public void arm(Burst burst, byte[] payload) {
    air.accept(new RadioEvent.Armed(burst.slot(), run.nowUs()));
    if (devices.dead().covers(terminal, run.elapsedS())) {
      return;
    }
    armedBits +=
        Math.min(burst.payloadBits() - (long) Byte.SIZE * payload.length, backlogBits().orElse(0));
    double powerDbm =
        devices.ignoreCap().covers(terminal)
            ? fullPowerDbm + devices.overdriveDb()
            : burst.powerDbm();
    long startUs =
        RunClock.toUs(burst.start())
            - (reception == null ? 1000 * clock.errorMs() : clock.errorUs());
    long durationUs = TimeUnit.MICROSECONDS.convert(burst.duration());
    if (reception != null) {
      reception.noteBurst(startUs, durationUs);
      meter.sent(BurstBytes.of(payload).controlBytes());
    }
    air.accept(
        new RadioEvent.Sent(
            new Transmission(
                terminal, powerDbm, burst.payloadBits(), burst.mode(), burst.dopplerHz()),
            startUs,
            durationUs));
    if (payload.length > 0) {
      air.accept(new RadioEvent.Payload(terminal, startUs, payload));
    }
  }

  @Override
  public void tune(long carrierHz) {
    air.accept(new RadioEvent.Tuned(carrierHz));
  }

  @Override
  public void disarm() {
    air.accept(new RadioEvent.Disarmed(terminal, run.nowUs()));
    if (reception != null) {
      reception.noteDisarming();
    }
  }

  @Override
  public OptionalLong backlogBits() {
    return devices.traffic().covers(terminal)
        ? OptionalLong.of((long) (devices.trafficBps() * run.elapsedS()) - armedBits)
        : OptionalLong.empty();
  }
}
