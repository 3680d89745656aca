package evenpass.common.wire;

import evenpass.common.fields.Range;
import java.util.function.LongUnaryOperator;

/**
 * A time in which a satellite is in view of a terminal that sleeps. Times are in seconds from the
 * Unix epoch.
 *
 * @param fromS from when the terminal may call, if it has an urgent message or much to send
 * @param wakeS when it calls otherwise, which differs from terminal to terminal
 * @param untilS when the satellite sets, or hands the terminal over
 * @param satellite its catalogue number in a constellation, and otherwise 0
 * @param carrierHz that satellite's, which a terminal on the radio link must listen to; otherwise 0
 */
public record Appointment(long fromS, long wakeS, long untilS, int satellite, long carrierHz) {
  /** Makes an appointment that needs no carrier. */
  public Appointment(long fromS, long wakeS, long untilS, int satellite) {
    this(fromS, wakeS, untilS, satellite, 0);
  }

  /** Makes an appointment with a satellite that flies alone. */
  public Appointment(long fromS, long wakeS, long untilS) {
    this(fromS, wakeS, untilS, 0);
  }

  public Appointment {
    Range.check("satellite", satellite, 0, Integer.MAX_VALUE);
    Range.check("from_s", fromS, 0, Range.LAST_MS / 1000);
    Range.check("wake_s", wakeS, fromS, Range.LAST_MS / 1000);
    Range.check("until_s", untilS, wakeS, Range.LAST_MS / 1000);
    Range.check("carrier_hz", carrierHz, 0, Long.MAX_VALUE);
  }

  /** Returns the same by a clock that is this far ahead. No time comes before the Unix epoch. */
  public Appointment shifted(long aheadS) {
    LongUnaryOperator shift = s -> Math.max(0, Math.min(Range.LAST_MS / 1000, s + aheadS));
    return new Appointment(
        shift.applyAsLong(fromS),
        shift.applyAsLong(wakeS),
        shift.applyAsLong(untilS),
        satellite,
        carrierHz);
  }
}
