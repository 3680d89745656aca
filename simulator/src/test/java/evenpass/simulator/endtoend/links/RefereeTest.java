package evenpass.simulator.endtoend.links;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.controller.receiver.SlotPlan;
import evenpass.controller.scenario.Timing;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The other tests are only as good as the referee's eyes. */
class RefereeTest {
  private static final Timing TIMING = new Timing(50, 0, 4, 500);

  private final Referee referee = new Referee(2, TIMING, 39);
  private final long slot = Instant.now().plusSeconds(3600).toEpochMilli() / TIMING.slotMs();

  @Test
  void noticesEachBreach() throws IOException {
    List<SlotPlan.Entry> grants =
        List.of(new SlotPlan.Entry("a", 30, 0, 0, 1, 0), new SlotPlan.Entry("b", 40, 0, 0, 1, 0));
    referee.receiver().expect(new SlotPlan(slot, startOf(slot), grants));
    arm("a", slot, 30);
    arm("a", slot, 31);
    arm("b", slot, 40);
    arm("c", slot, 30);
    arm("d", 1, 30);
    assertThat(referee.finalViolations())
        .containsExactlyInAnyOrder(
            "slot " + slot + " has 4 bursts",
            "a sent twice in slot " + slot,
            "a sent too loud in slot " + slot,
            "b sent too loud in slot " + slot,
            "c sent without a grant in slot " + slot,
            "d obeyed an old grant for slot 1",
            "d sent without a grant in slot 1");
  }

  private void arm(String terminal, long number, double powerDbm) throws IOException {
    referee
        .radio(terminal)
        .arm(new Burst(number, startOf(number), Duration.ofMillis(50), powerDbm, 1, 0, 0));
  }

  private static Instant startOf(long number) {
    return Instant.ofEpochMilli(number * TIMING.slotMs());
  }
}
