package evenpass.common.wire;

import evenpass.common.fields.Range;

/**
 * A time in which a satellite is in view of a terminal that sleeps. Times are in seconds from the
 * Unix epoch.
 *
 * @param fromS from when the terminal may call, if it has an urgent message or much to send
 * @param wakeS when it calls otherwise, which differs from terminal to terminal
 * @param untilS when the satellite sets, or hands the terminal over
 * @param satellite its catalogue number in a constellation, and otherwise 0
 */
public record Appointment(long fromS, long wakeS, long untilS, int satellite) {
  /** Makes an appointment with a satellite that flies alone. */
  public Appointment(long fromS, long wakeS, long untilS) {
    this(fromS, wakeS, untilS, 0);
  }

  public Appointment {
    Range.check("satellite", satellite, 0, Integer.MAX_VALUE);
    Range.check("from_s", fromS, 0, Range.LAST_MS / 1000);
    Range.check("wake_s", wakeS, fromS, Range.LAST_MS / 1000);
    Range.check("until_s", untilS, wakeS, Range.LAST_MS / 1000);
  }
}
