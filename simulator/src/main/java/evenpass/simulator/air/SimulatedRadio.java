package evenpass.simulator.air;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.simulator.field.DeviceLoop;
import evenpass.simulator.field.Field;
import evenpass.simulator.field.RunClock;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One terminal's radio, with whatever the field says is wrong with it. */
public final class SimulatedRadio implements Radio {
  private final int terminal;
  private final double fullPowerDbm;
  private final Field.Devices devices;
  private final RunClock run;
  private final DeviceLoop clock;
  private final Consumer<RadioEvent> air;
  private long armedBits;

  public SimulatedRadio(
      int terminal,
      double fullPowerDbm,
      Field.Devices devices,
      RunClock run,
      DeviceLoop clock,
      Consumer<RadioEvent> air) {
    this.terminal = terminal;
    this.fullPowerDbm = fullPowerDbm;
    this.devices = devices;
    this.run = run;
    this.clock = clock;
    this.air = air;
  }

  @Override
  public String id() {
    return "simulated";
  }

  @Override
  public void arm(Burst burst) {
    air.accept(new RadioEvent.Armed(burst.slot(), run.nowUs()));
    if (devices.dead().covers(terminal, run.elapsedS())) {
      return;
    }
    armedBits += Math.min(burst.payloadBits(), backlogBits().orElse(0));
    double powerDbm =
        devices.ignoreCap().covers(terminal)
            ? fullPowerDbm + devices.overdriveDb()
            : burst.powerDbm();
    air.accept(
        new RadioEvent.Sent(
            new Transmission(terminal, powerDbm, burst.payloadBits(), burst.mode()),
            RunClock.toUs(burst.start().minusMillis(clock.errorMs())),
            TimeUnit.MICROSECONDS.convert(burst.duration())));
  }

  @Override
  public void disarm() {
    air.accept(new RadioEvent.Disarmed(terminal, run.nowUs()));
  }

  @Override
  public OptionalLong backlogBits() {
    return devices.traffic().covers(terminal)
        ? OptionalLong.of((long) (devices.trafficBps() * run.elapsedS()) - armedBits)
        : OptionalLong.empty();
  }
}
