package evenpass.common.wire;

import evenpass.common.fields.Range;
import java.util.List;

/**
 * What a sleeping agent remembers across a restart. Times are in seconds from the Unix epoch.
 *
 * @param madeS when the appointments were made
 * @param validUntilS until when every pass is listed; any later ones are fallbacks
 * @param failedCalls how many calls in a row have got nothing through, apart from those of a search
 *     that nobody answered
 * @param unansweredCalls how many calls in a row the controller has not answered
 * @param searchingSinceS since when the agent has been searching, or 0 if it isn't
 * @param searchedUntilS when it last searched, to within an hour
 */
public record SleepState(
    long madeS,
    long validUntilS,
    List<Appointment> appointments,
    int failedCalls,
    int unansweredCalls,
    long searchingSinceS,
    long searchedUntilS) {
  /** That of an agent which has never had an appointment. */
  public static final SleepState NONE = of(0, 0, List.of());

  public SleepState {
    Range.check("made_s", madeS, 0, Range.LAST_MS / 1000);
    Range.check("valid_until_s", validUntilS, 0, Range.LAST_MS / 1000);
    Range.check("failed_calls", failedCalls, 0, Integer.MAX_VALUE);
    Range.check("unanswered_calls", unansweredCalls, 0, Integer.MAX_VALUE);
    Range.check("searching_since_s", searchingSinceS, 0, Range.LAST_MS / 1000);
    Range.check("searched_until_s", searchedUntilS, 0, Range.LAST_MS / 1000);
    appointments = List.copyOf(appointments);
  }

  /** Returns the state of an agent that has just been given these appointments. */
  public static SleepState of(long madeS, long validUntilS, List<Appointment> appointments) {
    return new SleepState(madeS, validUntilS, appointments, 0, 0, 0, 0);
  }

  public SleepState withSearch(int unanswered, long sinceS, long untilS) {
    return new SleepState(
        madeS, validUntilS, appointments, failedCalls, unanswered, sinceS, untilS);
  }

  public SleepState withFailedCalls(int failed) {
    return new SleepState(
        madeS, validUntilS, appointments, failed, unansweredCalls, searchingSinceS, searchedUntilS);
  }
}
