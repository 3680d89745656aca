package evenpass.simulator.result;

import evenpass.simulator.field.MessageSchedule;
import java.util.Arrays;

/** When each message of a run arrived, in milliseconds from the first slot. */
public final class MessageArrivals {
  public static final long NEVER = Long.MAX_VALUE;

  private final MessageSchedule schedule;
  private final long[][] deliveredMs;

  /** At first no message has arrived. */
  public MessageArrivals(MessageSchedule schedule) {
    this.schedule = schedule;
    deliveredMs = new long[schedule.terminals()][];
    for (int terminal = 0; terminal < deliveredMs.length; terminal++) {
      deliveredMs[terminal] = new long[schedule.count(terminal)];
      Arrays.fill(deliveredMs[terminal], NEVER);
    }
  }

  public MessageSchedule schedule() {
    return schedule;
  }

  /** Tells whether a terminal sends messages, and no other data. */
  public boolean covers(int terminal) {
    return schedule.traffic().terminals().get(terminal);
  }

  /** Returns how many of a terminal's messages arrived. */
  public long delivered(int terminal) {
    return Arrays.stream(deliveredMs[terminal]).filter(ms -> ms != NEVER).count();
  }

  public void record(int terminal, int index, long atMs) {
    deliveredMs[terminal][index] = atMs;
  }

  public long deliveredMs(int terminal, int index) {
    return deliveredMs[terminal][index];
  }
}
