package evenpass.controller.schedule.lookahead;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.OptionalLong;
import org.junit.jupiter.api.Test;

class SearchEffortTest {
  private static final OptionalLong NO_LIMIT = OptionalLong.empty();

  @Test
  void spendsATenthOnAPlanThatCanStillBeUsedAndMoreOnOneThatCannot() {
    assertThat(SearchEffort.of(paperPass(0, 0), NO_LIMIT).steps()).isEqualTo(2_700_000);
    assertThat(SearchEffort.of(paperPass(0, 0.5), NO_LIMIT).steps()).isEqualTo(1_485_000);
    assertThat(SearchEffort.of(paperPass(0, 1), NO_LIMIT).steps()).isEqualTo(270_000);
  }

  @Test
  void spendsLessAsTheLedgerGrowsButNeverGoesSlack() {
    assertThat(SearchEffort.of(paperPass(9, 0), NO_LIMIT).steps()).isEqualTo(270_000);
    assertThat(SearchEffort.of(paperPass(1e6, 0), NO_LIMIT).steps()).isEqualTo(162_000);
    assertThat(SearchEffort.of(paperPass(1e6, 0), NO_LIMIT).sharpness()).isEqualTo(4);
  }

  @Test
  void takesTheOperatorsLimitForAColdStart() {
    assertThat(SearchEffort.of(paperPass(9, 0), OptionalLong.of(1234)).steps()).isEqualTo(1234);
  }

  private static SearchEffort.Problem paperPass(double ledgerWindows, double reusedShare) {
    return new SearchEffort.Problem(100, 4, 256, ledgerWindows, reusedShare, false, false);
  }
}
