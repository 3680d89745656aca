package evenpass.simulator.air;

import evenpass.common.time.Loop;
import evenpass.simulator.time.RunClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Hands what each radio sends to the satellite that listens on its carrier. Carriers don't disturb
 * each other. It runs on the fleet's loop.
 *
 * @param firstReceiver notes the violations that belong to no one satellite
 */
record CarrierRouter(
    Map<Long, Air> byCarrier, Loop loop, RunClock clock, SimulatedReceiver firstReceiver) {
  private record ArmedBurst(RadioEvent.Sent burst, long carrierHz) {
    long endUs() {
      return burst.startUs() + burst.durationUs();
    }

    boolean clashesWith(ArmedBurst other) {
      return carrierHz != other.carrierHz
          && burst.startUs() < other.endUs()
          && other.burst.startUs() < endUs();
    }
  }

  /** Returns what takes the events of one radio, which has not been tuned yet. */
  Consumer<RadioEvent> connectRadio() {
    return new Antenna();
  }

  private final class Antenna implements Consumer<RadioEvent> {
    private final List<ArmedBurst> armed = new ArrayList<>();
    private long carrierHz;

    @Override
    public void accept(RadioEvent event) {
      if (event instanceof RadioEvent.Tuned tuned) {
        carrierHz = tuned.carrierHz();
      } else if (event instanceof RadioEvent.Disarmed disarmed) {
        armed.stream().map(ArmedBurst::carrierHz).distinct().forEach(hz -> deliver(hz, event));
        armed.removeIf(each -> each.burst().startUs() > disarmed.atUs());
      } else {
        if (event instanceof RadioEvent.Sent burst) {
          arm(new ArmedBurst(burst, carrierHz));
        }
        deliver(carrierHz, event);
      }
    }

    private void deliver(long hz, RadioEvent event) {
      Air air = byCarrier.get(hz);
      if (air != null) {
        air.take(event);
      }
    }

    private void arm(ArmedBurst next) {
      armed.removeIf(each -> each.endUs() < clock.nowUs());
      if (!byCarrier.containsKey(next.carrierHz())) {
        noteUnlessDisarmed(Violation.WRONG_CARRIER, next, next);
      }
      armed.stream()
          .filter(next::clashesWith)
          .forEach(other -> noteUnlessDisarmed(Violation.TWO_AT_ONCE, next, other));
      armed.add(next);
    }

    /** A burst that is withdrawn before it begins does no harm. */
    private void noteUnlessDisarmed(Violation violation, ArmedBurst one, ArmedBurst other) {
      long startUs = Math.max(one.burst().startUs(), other.burst().startUs());
      loop.after(
          (startUs - clock.nowUs()) / 1000,
          () -> {
            if (armed.contains(one) && armed.contains(other)) {
              firstReceiver.note(
                  violation, clock.currentSlot(), one.burst().transmission().terminal());
            }
          });
    }
  }
}
