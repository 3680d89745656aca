package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.Ledger;
import evenpass.controller.scenario.Scenario;
import org.junit.jupiter.api.Test;

class OtherSatellitesTest {
  private static final Scenario SCENARIO = SmallFleet.SCENARIO;
  private static final long HOUR_SLOTS = SCENARIO.timing().slotsIn(3600);
  private static final int OTHER = 7;

  private final SchedulingContext context =
      new SchedulingContext(SCENARIO, SCENARIO.timeline(), DispatchPolicy.ASSISTED, () -> 1000);
  private final Ledger ledger = new Fleet(SCENARIO).ledger();
  private final OtherSatellites others = new OtherSatellites(ledger, context);

  @Test
  void countsOnASatelliteOnlyWhileItsMergesArrive() {
    merge(0);

    assertThat(others.live(HOUR_SLOTS)).containsOnlyKeys(OTHER);
    assertThat(others.live(3 * HOUR_SLOTS)).isEmpty();
  }

  @Test
  void expectsNothingThatIsInTheLedgerWhileItsSlotsCatchUpWithTheClock() {
    merge(HOUR_SLOTS);

    assertThat(others.live(0)).containsOnly(entry(OTHER, 3_600_000L));
  }

  @Test
  void plansAgainWhenASatelliteIsFirstHeardAndThenFromTimeToTime() {
    others.planned(0);
    assertThat(others.needReplan(HOUR_SLOTS)).as("alone").isFalse();

    merge(0);
    assertThat(others.needReplan(1)).isTrue();

    others.planned(1);
    merge(2);
    assertThat(others.needReplan(2)).isFalse();
    assertThat(others.needReplan(HOUR_SLOTS)).isTrue();
  }

  private void merge(long slot) {
    ledger.noteMerged(OTHER, context.startMs(slot));
  }
}
