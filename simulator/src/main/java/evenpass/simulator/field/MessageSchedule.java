package evenpass.simulator.field;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Timeline;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * When each message of a run is made, and what it holds. It follows from the scenario and the seed,
 * so the terminals and the receiver each know it, even in different processes. Times are in
 * milliseconds from the first slot. A terminal's messages are indexed from 0.
 */
public final class MessageSchedule {

  private static final int MOST_MESSAGES = 10_000_000;

  private final MessageTraffic traffic;
  private final long seed;
  private final long[][] createdMs;

  /**
   * Each terminal has a seeded phase unless they are aligned, and makes no message while it is
   * switched off.
   */
  public MessageSchedule(Scenario scenario, Timeline timeline, MessageTraffic traffic) {
    this.traffic = traffic;
    seed = scenario.run().seed();
    long endMs = timeline.slots() * scenario.timing().slotMs();
    double everyMs = traffic.everyS() * 1000;
    checkCount(scenario, timeline.slots(), traffic);
    Field.Devices devices = Field.of(scenario).devices();
    createdMs = new long[scenario.terminals().size()][0];
    for (int terminal : traffic.terminals().stream().toArray()) {
      double phase =
          traffic.isAligned()
              ? 0.5
              : RandomStream.MESSAGE_PHASE.generator(seed, terminal, 0).nextDouble();
      createdMs[terminal] =
          LongStream.iterate(0, n -> n + 1)
              .map(n -> (long) ((phase + (double) n) * everyMs))
              .takeWhile(ms -> ms < endMs)
              .filter(ms -> devices.isOn(terminal, (double) ms / 1000))
              .toArray();
    }
  }

  /** Returns about how many messages a run of so many slots makes. */
  public static double count(Scenario scenario, long slots, MessageTraffic traffic) {
    double runS = (double) slots * scenario.timing().slotS();
    return runS / traffic.everyS() * traffic.terminals().cardinality();
  }

  /** Throws if a run of so many slots makes more messages than the limit. */
  public static void checkCount(Scenario scenario, long slots, MessageTraffic traffic) {
    long expected = Math.round(count(scenario, slots, traffic));
    if (expected > MOST_MESSAGES) {
      throw new BadInputException(
          "%s: this run makes %s messages, and the limit is %s; raise field.messages.every_s, or lower the passes, the hours or the load"
              .formatted(scenario.name(), expected, MOST_MESSAGES));
    }
  }

  public MessageTraffic traffic() {
    return traffic;
  }

  /** Returns the size of the roster, which includes the terminals that make no messages. */
  public int terminals() {
    return createdMs.length;
  }

  public int count(int terminal) {
    return createdMs[terminal].length;
  }

  public long total() {
    return Arrays.stream(createdMs).mapToLong(own -> own.length).sum();
  }

  public long createdMs(int terminal, int index) {
    return createdMs[terminal][index];
  }

  public byte[] content(int terminal, int index) {
    byte[] content = new byte[traffic.bytes()];
    RandomStream.MESSAGE_CONTENT.generator(seed, terminal, index).nextBytes(content);

    return content;
  }

  /** Returns the bits of the messages that a terminal makes before a time. */
  public double bitsBefore(int terminal, long timeMs) {
    long count = Arrays.stream(createdMs[terminal]).filter(ms -> ms < timeMs).count();
    return 8.0 * traffic.bytes() * (double) count;
  }
}
