package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class SearchEffortTest {
  private static final OptionalLong NO_LIMIT = OptionalLong.empty();

  @Test
  void spendsLessTheMoreOfThePlanCanBeReused() {
    assertThat(effort(0, 0.5, NO_LIMIT).steps())
        .isLessThan(effort(0, 0, NO_LIMIT).steps())
        .isGreaterThan(effort(0, 1, NO_LIMIT).steps());
  }

  @Test
  void spendsLessAsTheLedgerGrowsDownToAFloor() {
    SearchEffort late = effort(1e6, 0, NO_LIMIT);
    SearchEffort later = effort(1e9, 0, NO_LIMIT);

    assertThat(effort(9, 0, NO_LIMIT).steps())
        .isLessThan(effort(0, 0, NO_LIMIT).steps())
        .isGreaterThan(late.steps());
    assertThat(later.steps()).isEqualTo(late.steps()).isPositive();
    assertThat(later.sharpness()).isEqualTo(late.sharpness()).isGreaterThan(1);
  }

  @Test
  void takesTheOperatorsLimitForAFirstPlan() {
    assertThat(effort(9, 0, OptionalLong.of(1234)).steps()).isEqualTo(1234);
  }

  private static SearchEffort effort(double ledgerWindows, double reusedShare, OptionalLong limit) {
    TestOutlook outlook = TestOutlook.paperPass(4);
    outlook.steps = limit;
    return SearchEffort.of(outlook.input(), ledgerWindows, reusedShare);
  }
}
