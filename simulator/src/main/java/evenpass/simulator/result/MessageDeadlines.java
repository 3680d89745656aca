package evenpass.simulator.result;

import static evenpass.simulator.result.MessageArrivals.NEVER;

import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.contact.Span;
import evenpass.simulator.field.MessageSchedule;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** What the orbit allows each message: when it could first be sent, and by when it is due. */
public final class MessageDeadlines {
  /** A message is due by the end of the first pass this long that begins after it was made. */
  private static final int LONG_PASS_MS = 120_000;

  /**
   * How many messages there are of each kind.
   *
   * @param reachable those whose terminal is in view at some time after they were made
   * @param due those that have a deadline within the run
   * @param onTime those that are due and met their deadline
   */
  public record Counts(long made, long reachable, long delivered, long due, long onTime) {
    /** Returns NaN if no message was made. */
    public double deliveredShare() {
      return (double) delivered / (double) made;
    }

    /** Returns the most that the delivered share can be. */
    public double reachableShare() {
      return (double) reachable / (double) made;
    }

    /** Returns NaN if no message is due. */
    public double onTimeShare() {
      return (double) onTime / (double) due;
    }
  }

  private final MessageSchedule schedule;
  private final long[][] earliestMs;
  private final long[][] dueMs;

  public MessageDeadlines(MessageSchedule schedule, RunVisibility visibility, int slotMs) {
    this.schedule = schedule;
    earliestMs = new long[schedule.terminals()][];
    dueMs = new long[schedule.terminals()][];
    for (int terminal = 0; terminal < schedule.terminals(); terminal++) {
      List<Span> views = visibility.views(terminal);
      // A pass that the end of the run cuts short is not inside the run.
      List<Span> passes =
          views.stream()
              .filter(v -> v.slots() * slotMs >= LONG_PASS_MS && v.untilSlot() < visibility.slots())
              .toList();
      earliestMs[terminal] = new long[schedule.count(terminal)];
      dueMs[terminal] = new long[schedule.count(terminal)];
      int view = 0;
      int pass = 0;
      for (int i = 0; i < schedule.count(terminal); i++) {
        long createdMs = schedule.createdMs(terminal, i);
        while (view < views.size() && views.get(view).untilSlot() * slotMs <= createdMs) {
          view++;
        }
        while (pass < passes.size() && passes.get(pass).fromSlot() * slotMs <= createdMs) {
          pass++;
        }
        earliestMs[terminal][i] =
            view < views.size() ? Math.max(createdMs, views.get(view).fromSlot() * slotMs) : NEVER;
        dueMs[terminal][i] = pass < passes.size() ? passes.get(pass).untilSlot() * slotMs : NEVER;
      }
    }
  }

  /** Tells whether any of a terminal's messages has a deadline within the run. */
  public boolean hasDue(int terminal) {
    return dueMs[terminal].length > 0 && dueMs[terminal][0] != NEVER;
  }

  public long dueMs(int terminal, int index) {
    return dueMs[terminal][index];
  }

  /** Returns those of a terminal's messages that were due, and had not arrived by then. */
  public int[] late(int terminal, MessageArrivals arrivals) {
    return IntStream.range(0, dueMs[terminal].length)
        .filter(index -> arrivals.deliveredMs(terminal, index) > dueMs[terminal][index])
        .toArray();
  }

  public Counts count(MessageArrivals arrivals) {
    long reachable = 0;
    long delivered = 0;
    long due = 0;
    long onTime = 0;
    for (int terminal = 0; terminal < dueMs.length; terminal++) {
      for (int i = 0; i < dueMs[terminal].length; i++) {
        long atMs = arrivals.deliveredMs(terminal, i);
        reachable += earliestMs[terminal][i] == NEVER ? 0 : 1;
        delivered += atMs == NEVER ? 0 : 1;
        if (dueMs[terminal][i] != NEVER) {
          due++;
          onTime += atMs <= dueMs[terminal][i] ? 1 : 0;
        }
      }
    }
    return new Counts(schedule.total(), reachable, delivered, due, onTime);
  }

  /** Returns how long the delivered messages took, in seconds. */
  Distribution delaysS(MessageArrivals arrivals) {
    return sinceCreation(arrivals, arrivals::deliveredMs);
  }

  /** Returns how long the same messages had to wait for a satellite, in seconds. */
  Distribution leastDelaysS(MessageArrivals arrivals) {
    return sinceCreation(arrivals, (terminal, index) -> earliestMs[terminal][index]);
  }

  private interface MessageTime {
    long ms(int terminal, int index);
  }

  private Distribution sinceCreation(MessageArrivals arrivals, MessageTime time) {
    DoubleStream.Builder seconds = DoubleStream.builder();
    for (int terminal = 0; terminal < dueMs.length; terminal++) {
      for (int i = 0; i < dueMs[terminal].length; i++) {
        if (arrivals.deliveredMs(terminal, i) != NEVER) {
          seconds.add((double) (time.ms(terminal, i) - schedule.createdMs(terminal, i)) / 1000);
        }
      }
    }
    return Distribution.of(seconds.build());
  }
}
