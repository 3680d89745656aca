package evenpass.controller.page;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.ScenarioFile;
import evenpass.controller.session.FlightObserver;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecentBurstsTest {
  @Test
  void forgetsATerminalThatHasLeftTheRoster() {
    Scenario whole = ScenarioFile.paper();
    String leaves = whole.terminals().get(0).id();
    String stays = whole.terminals().get(1).id();
    RecentBursts bursts = new RecentBursts(false, 100, () -> 0, id -> 0);
    bursts.decided(frame(whole, 0, leaves));
    bursts.decided(frame(whole, 1, stays));
    assertThat(bursts.history(leaves).energyJ()).isPositive();

    bursts.decided(frame(whole.with(whole.terminals().subList(1, 3), whole.forecast()), 2));

    assertThat(bursts.history(leaves)).isEqualTo(RecentBursts.BurstHistory.NONE);
    assertThat(bursts.history(stays).energyJ()).isPositive();
  }

  private static FlightObserver.Frame frame(Scenario scenario, long slot, String... granted) {
    List<SlotPlan.Entry> entries =
        Stream.of(granted).map(id -> new SlotPlan.Entry(id, 40, 0, 10, 1000, 0)).toList();
    return new FlightObserver.Frame(
        scenario,
        0,
        slot,
        slot + 1,
        List.of(),
        List.of(new SlotPlan(slot, Instant.EPOCH, entries)));
  }
}
