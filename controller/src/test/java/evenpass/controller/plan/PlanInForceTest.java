package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.plan.PlanRequest.Purpose;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PlanInForceTest {
  private final PlanInForce plan = new PlanInForce();

  @Test
  void aNewPlanReplacesOnlyTheSlotsThatItCovers() {
    adopt(10, 0, 1, 2);
    assertThat(plan.nextSlotOf(1, 10)).isEqualTo(11);

    adopt(11, 2, 1);

    assertThat(plan.picks(9, 14)).containsExactly(List.of(), only(0), only(2), only(1), List.of());
    assertThat(plan.nextSlotOf(1, 10)).isEqualTo(12);
    assertThat(plan.nextSlotOf(1, 12)).isEqualTo(Long.MAX_VALUE);
  }

  private void adopt(long firstSlot, int... terminals) {
    plan.adopt(
        new PlanRequest(Purpose.REPLAN, 0, firstSlot, firstSlot + terminals.length, 0),
        Arrays.stream(terminals).mapToObj(terminal -> Optional.of(only(terminal))).toList());
  }

  private static List<Pick> only(int terminal) {
    return List.of(Pick.atFullPower(terminal));
  }
}
