package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.Pick;
import evenpass.controller.visibility.Contacts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class PlanningProblemTest {
  private static final Scenario SCENARIO = SmallFleet.SCENARIO;

  private final Fleet fleet = new Fleet(SCENARIO);

  @Test
  void beginsWhereThePlanInForceWillLeaveTheTerminals() {
    PlanningProblem problem = problem();

    assertThat(problem.creditBits(0)).isPositive();
    assertThat(problem.waitedSlots(0)).isEqualTo(1);
    assertThat(problem.creditBits(1)).as("planned only within the window").isZero();
    assertThat(problem.waitedSlots(1)).isEqualTo(2);
    assertThat(problem.planned(0)).containsExactly(Pick.atFullPower(1));
    assertThat(fleet.terminals()[0].account().creditBits()).as("the real ledger").isZero();
  }

  @Test
  void addedCreditLeavesTheOriginalAsItWas() {
    PlanningProblem problem = problem();

    PlanningProblem credited = problem.plusCredit(new double[] {0, 500, 0, 0});

    assertThat(credited.creditBits(0)).isEqualTo(problem.creditBits(0));
    assertThat(credited.creditBits(1)).isEqualTo(500);
    assertThat(problem.creditBits(1)).isZero();
  }

  /** Returns the problem of slot 2, as it is asked for in slot 0. */
  private PlanningProblem problem() {
    SmallFleet.arrive(fleet, 0, Double.POSITIVE_INFINITY);
    SmallFleet.arrive(fleet, 1, Double.POSITIVE_INFINITY);
    Contacts contacts = SCENARIO.timeline();
    return new ProblemBuilder(
            new SchedulingContext(SCENARIO, contacts, DispatchPolicy.ASSISTED, () -> 0),
            Arrays.stream(fleet.terminals())
                .map(SchedulingState::copy)
                .toArray(SchedulingState[]::new),
            SlotWindow.of(contacts, 0, 2, 0, false),
            SlotWindow.of(contacts, 2, 3, 3, false),
            List.of(List.of(Pick.atFullPower(0)), List.of(), List.of(Pick.atFullPower(1))),
            OptionalLong.of(100),
            Map.of())
        .build();
  }
}
