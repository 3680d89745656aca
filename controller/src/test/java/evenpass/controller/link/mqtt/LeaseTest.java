package evenpass.controller.link.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.GrantMessage;
import evenpass.controller.scenario.Timing;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LeaseTest {
  private static final long START_MS = Lease.FIRST_LISTEN_MS;

  private final Lease a = connected("a");
  private final Lease b = connected("b");

  @Test
  void listensBeforeItClaims() {
    assertThat(a.claims(START_MS - 1)).isFalse();
    assertThat(a.claims(START_MS)).isTrue();
  }

  @Test
  void aNewcomerThatWasPausedListensAgain() {
    a.tick(START_MS);
    assertThat(firstClaimMs(a, START_MS)).isEqualTo(START_MS + Lease.FIRST_LISTEN_MS);
  }

  @Test
  void aPauseOfTheOneThatStandsByIsNotTakenForTheSilenceOfTheHolder() {
    a.heardRival("b", 0);
    long resumedMs = 60_000;
    a.tick(resumedMs);
    assertThat(a.claims(resumedMs)).isFalse();
    a.heardRival("b", resumedMs);
    assertThat(firstClaimMs(a, resumedMs)).isGreaterThanOrEqualTo(resumedMs + Lease.TAKEOVER_MS);
  }

  @Test
  void theHolderGoesOnClaimingAfterAPause() {
    assertThat(firstClaimMs(a, 0)).isEqualTo(START_MS);
    a.tick(60_000);
    assertThat(a.claims(60_000)).isTrue();
  }

  @Test
  void isHeldOnlyForATermAfterTheMakingOfAClaimThatCameBack() {
    a.claims(START_MS);
    assertThat(a.isHeld(START_MS)).isFalse();
    a.heardOwn(START_MS, START_MS);
    assertThat(a.isHeld(START_MS + Lease.TERM_MS - 1)).isTrue();
    assertThat(a.isHeld(START_MS + Lease.TERM_MS)).isFalse();
  }

  @Test
  void aNewcomerLeavesTheBeamAloneUntilEveryGrantOfTheHolderHasRunOut() {
    a.heardRival("b", 0);
    assertThat(a.claims(Lease.TERM_MS + GrantMessage.HORIZON_MS)).isFalse();
    assertThat(a.claims(Lease.TAKEOVER_MS)).isTrue();
  }

  @Test
  void ofTwoThatClaimBothStopAndTheFirstIdGoesOnLater() {
    for (Lease lease : List.of(a, b)) {
      lease.claims(START_MS);
      lease.heardOwn(START_MS, START_MS);
    }
    a.heardRival("b", START_MS);
    b.heardRival("a", START_MS);
    assertThat(List.of(a, b)).noneMatch(lease -> lease.isHeld(START_MS));
    assertThat(List.of(a, b)).filteredOn(lease -> lease.claims(START_MS)).containsExactly(a);

    long laterMs = START_MS + Lease.TAKEOVER_MS;
    echo(a, START_MS, laterMs);
    assertThat(a.isHeld(laterMs - 1)).isFalse();
    assertThat(a.isHeld(laterMs)).isTrue();
  }

  @Test
  void afterAnOutageBothListenAgainAndTheHolderClaimsFirst() {
    b.claims(START_MS);
    a.heardRival("b", START_MS);
    long backMs = 60_000;
    a.connected(backMs);
    b.connected(backMs);
    assertThat(b.claims(backMs + GrantMessage.HORIZON_MS)).isFalse();
    assertThat(b.claims(backMs + Timing.HOLD_OFF_MS)).isTrue();
    assertThat(a.claims(backMs + Timing.HOLD_OFF_MS)).isFalse();
  }

  @Test
  void onceItsClaimsComeBackAgainItWaitsOutTheGrantsOfARivalThatItCouldNotHear() {
    a.claims(START_MS);
    a.heardOwn(START_MS, START_MS);
    long backMs = 60_000;
    long safeMs = backMs + Timing.HOLD_OFF_MS;
    echo(a, backMs, safeMs);
    assertThat(a.isHeld(safeMs - 1)).isFalse();
    assertThat(a.isHeld(safeMs)).isTrue();
  }

  /** Ticks on time until the lease claims. */
  private static long firstClaimMs(Lease lease, long fromMs) {
    return LongStream.iterate(fromMs, nowMs -> nowMs + Lease.CLAIM_PERIOD_MS)
        .limit(100)
        .filter(
            nowMs -> {
              lease.tick(nowMs);
              return lease.claims(nowMs);
            })
        .findFirst()
        .orElseThrow();
  }

  private static void echo(Lease lease, long fromMs, long untilMs) {
    for (long nowMs = fromMs; nowMs < untilMs; nowMs += Lease.CLAIM_PERIOD_MS) {
      lease.heardOwn(nowMs, nowMs);
    }
  }

  private static Lease connected(String id) {
    Lease lease = new Lease(id);
    lease.connected(0);
    return lease;
  }
}
