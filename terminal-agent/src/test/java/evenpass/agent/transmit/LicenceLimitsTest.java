package evenpass.agent.transmit;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import evenpass.common.error.WarningLog;
import evenpass.common.time.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The test plays the radio and the host of a terminal that may send for 36 s an hour, at 27 dBm.
 */
class LicenceLimitsTest implements Radio, Loop {
  private static final long HOUR_MS = 3_600_000;
  private static final Duration SECOND = Duration.ofSeconds(1);

  /** A burst by the true time. */
  private record SentBurst(long startMs, long endMs, double powerDbm) {}

  private final List<SentBurst> sent = new ArrayList<>();
  private long trueMs = 1_800_000_000_000L;
  private long clockErrorMs;
  private long steadyMs;
  private Airtime stored = Airtime.NONE;
  private int writes;
  private Transmitter transmitter;

  @BeforeEach
  void start() {
    steadyMs = 0;
    LicenceSettings settings =
        new LicenceSettings(
            new Licence(0.01, 30),
            3,
            stored,
            airtime -> {
              stored = airtime;
              writes++;
            });
    transmitter = new Transmitter(this, 33.0, settings, this, new WarningLog(text -> {}));
    transmitter.poll();
  }

  @Test
  void lowersThePowerByTheAntennasGainAndReportsThatLimit() {
    sendFor(1);
    assertThat(sent).extracting(SentBurst::powerDbm).containsExactly(27.0);
    assertThat(transmitter.limitDbm()).isEqualTo(27);
  }

  @Test
  void sendsItsWholeAirtimeAndThenTellsWhenItMayGoOn() {
    long beganMs = trueMs;
    assertThat(transmitter.earliestStartMs(SECOND)).isEqualTo(beganMs);
    assertThat(sendFor(100)).isEqualTo(36);
    assertThat(transmitter.isHeldBack()).isTrue();
    assertThat(transmitter.airtimeLeftMs()).isZero();
    assertThat(transmitter.earliestStartMs(Duration.ofSeconds(37))).isEqualTo(Long.MAX_VALUE);

    long earliestMs = transmitter.earliestStartMs(SECOND);
    assertThat(earliestMs - beganMs).isBetween(HOUR_MS, HOUR_MS + 31_000);
    elapse(earliestMs - 1 - trueMs);
    assertThat(transmitter.allows(burst(SECOND))).isFalse();
    elapse(1);
    assertThat(transmitter.isHeldBack()).isFalse();
    assertThat(sendFor(1)).isOne();
  }

  @ParameterizedTest
  @ValueSource(longs = {-50 * HOUR_MS, -5000, 5000, 50 * HOUR_MS})
  void aStepOfTheClockNeitherFreesNorHoldsAirtime(long stepMs) {
    sendFor(36);
    clockErrorMs = stepMs;
    assertThat(sendFor(3500)).isZero();
    assertThat(sendFor(200)).isEqualTo(36);
  }

  @Test
  void aSleepCountsEvenIfTheSteadyClockStandsStill() {
    sendFor(36);
    suspend(HOUR_MS / 2);
    assertThat(sendFor(10)).isZero();
    suspend(HOUR_MS / 2);
    assertThat(sendFor(100)).isEqualTo(36);
  }

  @ParameterizedTest
  @ValueSource(longs = {-1_800_000_000_000L, 0, 50 * HOUR_MS})
  void aRestartKeepsTheCountWhateverTheClockShowsUntilItIsSet(long errorMs) {
    sendFor(30);
    transmitter.close();
    clockErrorMs = errorMs;
    start();
    transmitter.earliestStartMs(SECOND);
    clockErrorMs = 0;
    assertThat(sendFor(100)).isEqualTo(6);
  }

  @Test
  void aCrashCostsAtMostAnEighthOfAnHoursAirtime() {
    sendFor(10);
    start();
    assertThat(sendFor(100)).isBetween(21, 26);
  }

  @Test
  void aTerminalThatSendsAllItMayWritesRarely() {
    assertThat(sendFor(10 * 3600)).isEqualTo(360);
    assertThat(writes).isLessThanOrEqualTo(10 * 17);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noHourHasMoreThanItsAirtimeThroughSleepsStepsAndCrashes(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < 20_000; i++) {
      switch (random.nextInt(1000)) {
        case 0 -> start();
        case 1 -> suspend(random.nextLong(HOUR_MS));
        case 2 -> {
          clockErrorMs = random.nextLong(-9 * HOUR_MS, 9 * HOUR_MS);
          elapse(random.nextLong(HOUR_MS));
          transmitter.airtimeLeftMs();
          clockErrorMs = 0;
        }
        default -> {
          Duration length = Duration.ofMillis(random.nextInt(50, 1500));
          transmitter.arm(burst(length), null);
          elapse(length.toMillis() + random.nextInt(20_000));
        }
      }
    }
    long mostMs = 0;
    for (int first = 0; first < sent.size(); first++) {
      long untilMs = sent.get(first).startMs() + HOUR_MS;
      long sumMs = 0;
      for (int i = first; i < sent.size() && sent.get(i).startMs() < untilMs; i++) {
        sumMs += Math.min(untilMs, sent.get(i).endMs()) - sent.get(i).startMs();
      }
      mostMs = Math.max(mostMs, sumMs);
    }
    assertThat(mostMs).isBetween(35_000L, 36_000L);
  }

  /** Is told to send without a break for so many seconds, and returns for how many it did. */
  private int sendFor(int seconds) {
    int before = sent.size();
    for (int i = 0; i < seconds; i++) {
      transmitter.arm(burst(SECOND), null);
      elapse(1000);
    }
    return sent.size() - before;
  }

  private Burst burst(Duration length) {
    return new Burst(0, Instant.ofEpochMilli(wallMs()), length, 40, 100, 0, 0);
  }

  private void elapse(long ms) {
    trueMs += ms;
    steadyMs += ms;
  }

  private void suspend(long ms) {
    transmitter.sleep(Instant.ofEpochMilli(wallMs() + ms));
    trueMs += ms;
    transmitter.wake();
    transmitter.poll();
  }

  @Override
  public String id() {
    return "test";
  }

  @Override
  public void arm(Burst burst) {
    sent.add(new SentBurst(trueMs, trueMs + burst.duration().toMillis(), burst.powerDbm()));
  }

  @Override
  public void disarm() {}

  @Override
  public long wallMs() {
    return trueMs + clockErrorMs;
  }

  @Override
  public long steadyMs() {
    return steadyMs;
  }

  @Override
  public void after(long delayMs, Runnable task) {
    throw new AssertionError("a transmitter sets no timers");
  }
}
