package evenpass.simulator.fleet;

import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.message.GrantMessage;
import evenpass.simulator.field.Field;
import evenpass.simulator.time.RunClock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * The receiving half of one radio. It loses packets at random, and is deaf while the radio sends.
 */
final class Reception {
  /** A burst, in true microseconds. */
  private record Sending(long startUs, long endUs) {}

  private final int terminal;
  private final SimulatedDownlink downlink;
  private final Field.ControlLink faults;
  private final RunClock run;
  private final DeviceLoop clock;
  private final RandomGenerator random;
  private final List<Sending> bursts = new ArrayList<>();
  private Consumer<ReceivedPacket> packets = packet -> {};
  private long carrierHz;
  private long listeningSinceUs;

  /** It rises whenever the radio stops or is tuned, which loses any packet that is under way. */
  private int interruptions;

  Reception(
      int terminal, SimulatedTerminal.FleetParts shared, DeviceLoop clock, RandomGenerator random) {
    this.terminal = terminal;
    this.clock = clock;
    this.random = random;
    downlink = shared.downlink();
    faults = shared.setup().field().controlLink();
    run = shared.clock();
  }

  long carrierHz() {
    return carrierHz;
  }

  void start(long hz, Consumer<ReceivedPacket> listener) {
    carrierHz = hz;
    packets = listener;
    listeningSinceUs = run.nowUs();
    interruptions++;
    downlink.startListening(terminal, this);
  }

  void stop() {
    interruptions++;
    downlink.stopListening(terminal);
  }

  void noteBurst(long startUs, long durationUs) {
    bursts.removeIf(burst -> burst.endUs() < run.nowUs() - 1000L * GrantMessage.HORIZON_MS);
    bursts.add(new Sending(startUs, startUs + durationUs));
  }

  void noteDisarming() {
    bursts.removeIf(burst -> burst.startUs() > run.nowUs());
  }

  /**
   * Takes a packet that will pass the antenna between these true times. A shard may learn of it
   * late.
   */
  void arrive(byte[] bytes, long startUs, long endUs) {
    if (random.nextDouble() < faults.loss() || startUs < listeningSinceUs) {
      return;
    }
    int before = interruptions;
    long delayMs =
        Math.max(0, endUs - run.nowUs() + 999) / 1000
            + faults.delayMs()
            + random.nextInt(faults.jitterMs() + 1);
    clock.after(
        delayMs,
        () -> {
          if (interruptions == before
              && bursts.stream().noneMatch(b -> b.startUs() < endUs && startUs < b.endUs())) {
            packets.accept(
                new ReceivedPacket(
                    Instant.EPOCH.plus(startUs + clock.errorUs(), ChronoUnit.MICROS), bytes));
          }
        });
  }
}
