package evenpass.agent.sleep;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.wire.Appointment;
import evenpass.common.wire.SleepState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SleepScheduleTest {
  private static final long T0_S = 1_800_000_000;
  private static final long DAY_S = 86_400;

  /** Passes of ten minutes, every six hours for four days. */
  private static final List<Appointment> PASSES =
      LongStream.range(0, 16)
          .map(i -> T0_S + 1000 + i * DAY_S / 4)
          .mapToObj(s -> new Appointment(s, s + 100, s + 600))
          .toList();

  private final List<SleepState> stored = new ArrayList<>();
  private final SleepSchedule schedule = schedule(SleepState.of(T0_S, T0_S + 4 * DAY_S, PASSES));

  @Test
  void theNeedDecidesWhenItCalls() {
    assertThat(nextCallS(Urgency.AT_ONCE, 0)).isEqualTo(1000);
    assertThat(nextCallS(Urgency.ORDINARY, 0)).isEqualTo(1100);
    assertThat(nextCallS(Urgency.NONE, 0)).isEqualTo(2 * DAY_S + 1100);
  }

  @Test
  void aMessageLateInThePassKeepsTheTerminalsOwnDelayAsFarAsItFits() {
    schedule.noteFirstMessage(ms(1200));
    assertThat(nextCallS(Urgency.ORDINARY, 1200)).isEqualTo(1300);
    schedule.noteFirstMessage(ms(1560));
    assertThat(nextCallS(Urgency.ORDINARY, 1560)).isEqualTo(1580);
    schedule.noteFirstMessage(ms(1599));
    assertThat(nextCallS(Urgency.ORDINARY, 1599)).isEqualTo(DAY_S / 4 + 1100);
  }

  @Test
  void onlyAnUrgentMessageFollowsACallAtOnce() {
    schedule.noteCall(SleepSchedule.CallResult.DONE, ms(1100), ms(1102));
    assertThat(nextCallS(Urgency.ORDINARY, 1102)).isEqualTo(1132);
    assertThat(nextCallS(Urgency.AT_ONCE, 1102)).isEqualTo(1103);
    assertThat(stored).as("a call that changes nothing writes nothing").isEmpty();
  }

  @Test
  void failedCallsThatNobodyAnswersLeadToASearchAfterAFewPasses() {
    List<Long> callsS = new ArrayList<>();
    for (long nowS = 0; !schedule.isSearching(ms(nowS)); nowS += 5) {
      nowS = nextCallS(Urgency.ORDINARY, nowS);
      callsS.add(nowS);
      schedule.noteCall(SleepSchedule.CallResult.UNANSWERED, ms(nowS), ms(nowS + 5));
    }
    assertThat(callsS)
        .hasSize(7)
        .allMatch(s -> schedule.current(ms(s)).isPresent())
        .startsWith(1100L);
    assertThat(callsS.get(6)).isBetween(DAY_S / 4, DAY_S);

    schedule.noteCall(SleepSchedule.CallResult.DONE, ms(DAY_S), ms(DAY_S + 1));
    assertThat(schedule.isSearching(ms(DAY_S + 1))).isFalse();
  }

  /** As under a geostationary satellite. The count of the calls outlasts a restart. */
  @ParameterizedTest
  @EnumSource(names = {"UNSERVED", "UNANSWERED"})
  void failedCallsInAnEndlessAppointmentComeEverMoreRarely(SleepSchedule.CallResult result) {
    long endS = T0_S + 20 * DAY_S;
    SleepSchedule failing =
        schedule(SleepState.of(T0_S, endS, List.of(new Appointment(T0_S, T0_S, endS))));
    int[] calls = new int[10];
    for (long nowMs = ms(0); nowMs < ms(10 * DAY_S); ) {
      calls[(int) ((nowMs - ms(0)) / 1000 / DAY_S)]++;
      failing.noteCall(result, nowMs, nowMs + 5000);
      nowMs = failing.nextCallMs(Urgency.AT_ONCE, nowMs + 5000);
    }
    assertThat(calls[0]).isBetween(20, 25);
    assertThat(calls[1]).isBetween(8, 11);
    assertThat(calls[9]).isBetween(3, 4);
    assertThat(schedule(stored.get(stored.size() - 1)).isFailing()).isTrue();
  }

  /** Near the rise its signal may be too weak in every pass. */
  @Test
  void afterFailedPassesItCallsNearTheMiddleOfOneUntilItIsServed() {
    SleepSchedule failing =
        schedule(SleepState.of(T0_S, T0_S + 4 * DAY_S, PASSES).withFailedCalls(9));
    assertThat(failing.nextCallMs(Urgency.AT_ONCE, ms(0))).isEqualTo(ms(1275));
    failing.noteCall(SleepSchedule.CallResult.DONE, ms(1275), ms(1277));
    assertThat(failing.nextCallMs(Urgency.ORDINARY, ms(2000))).isEqualTo(ms(DAY_S / 4 + 1100));
  }

  @Test
  void aClockThatWasResetMeansASearchAndNotDecadesOfSleep() {
    assertThat(schedule.nextCallMs(Urgency.NONE, 60_000)).isEqualTo(60_000);
  }

  @Test
  void theOnlyPassAheadIsUsedToRenewTheAppointmentsOnce() {
    Appointment end = new Appointment(T0_S + 4 * DAY_S, T0_S + 4 * DAY_S, T0_S + 4 * DAY_S);
    schedule.take(List.of(PASSES.get(0), end), ms(0), ms(0));
    assertThat(nextCallS(Urgency.NONE, 0)).isEqualTo(1100);
    schedule.take(
        List.of(new Appointment(T0_S + 1100, T0_S + 1100, T0_S + 1600), end), ms(1100), ms(1100));
    assertThat(nextCallS(Urgency.NONE, 1101)).isEqualTo(4 * DAY_S);
  }

  @Test
  void aTerminalWithNoPassAheadSleepsUntilThatKnowledgeEnds() {
    SleepSchedule unseen = schedule(SleepState.of(T0_S, T0_S + 4 * DAY_S, List.of()));
    assertThat(unseen.nextCallMs(Urgency.AT_ONCE, ms(0))).isEqualTo(ms(4 * DAY_S));
  }

  /** Each of these periods divides an hour, at which calls with a fixed gap could stay in step. */
  @ParameterizedTest
  @ValueSource(ints = {1200, 1800, 3600})
  void aLongSearchDoesNotKeepMissingAPeriodicPass(int periodS) {
    SleepSchedule searching = schedule(SleepState.NONE.withSearch(8, T0_S - 100 * DAY_S, T0_S));
    Set<Long> minutesHit = new HashSet<>();
    for (long nowMs = ms(0); nowMs < ms(30 * DAY_S); ) {
      nowMs = searching.nextCallMs(Urgency.ORDINARY, nowMs);
      minutesHit.add(nowMs / 1000 % periodS / 60);
      searching.noteCall(SleepSchedule.CallResult.UNANSWERED, nowMs, nowMs);
    }
    assertThat(minutesHit).hasSize(periodS / 60);
  }

  @ParameterizedTest
  @ValueSource(longs = {30, T0_S - 40 * DAY_S})
  void aSearchBeginsAgainAfterTheClockWasSetOrTheTerminalWasStored(long beforeS) {
    SleepSchedule searching = schedule(SleepState.NONE.withSearch(8, beforeS, beforeS));
    searching.noteCall(SleepSchedule.CallResult.UNANSWERED, ms(0), ms(2));
    assertThat(searching.nextCallMs(Urgency.NONE, ms(2))).isLessThanOrEqualTo(ms(7));
  }

  @Test
  void aMessageThatWasQueuedByAFastClockGoesInTheNextPass() {
    schedule.noteFirstMessage(ms(3 * DAY_S));
    assertThat(nextCallS(Urgency.ORDINARY, 0)).isEqualTo(1100);
  }

  @Test
  void whereOnlyFallbacksAreLeftItSearches() {
    schedule.take(
        List.of(
            PASSES.get(0), PASSES.get(5), new Appointment(T0_S + 1600, T0_S + 1600, T0_S + 1600)),
        ms(0),
        ms(0));
    assertThat(nextCallS(Urgency.AT_ONCE, 5000)).isEqualTo(5000);
  }

  private SleepSchedule schedule(SleepState state) {
    return new SleepSchedule(state, true, stored::add, new SplittableRandom(1));
  }

  private long nextCallS(Urgency urgency, long nowS) {
    return schedule.nextCallMs(urgency, ms(nowS)) / 1000 - T0_S;
  }

  private static long ms(long seconds) {
    return 1000 * (T0_S + seconds);
  }
}
