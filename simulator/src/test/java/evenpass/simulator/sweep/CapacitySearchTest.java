package evenpass.simulator.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.result.Distribution;
import evenpass.simulator.result.MessageDeadlines;
import evenpass.simulator.result.MessageFigures;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CapacitySearchTest {
  @ParameterizedTest
  @ValueSource(doubles = {1.4, 2})
  void theTrueLimitLiesBetweenTwoFleetsThatWereFlownAndAreClose(double step) {
    for (int limit = 1; limit < 20_000; limit += 1 + limit / 9) {
      Capacity capacity = search(holdsUpTo(limit), 20_000, step);
      int held = capacity.largestHeld().orElseThrow().terminals();
      assertThat(held).isLessThanOrEqualTo(limit);
      assertThat(capacity.smallestNotHeld().orElseThrow().terminals())
          .isBetween(limit + 1, Math.max(held + 1, held * 6 / 5));
      assertThat(capacity.terminals()).isEqualTo("" + held);
      assertThat(capacity.fleets()).hasSizeLessThan(16).doesNotHaveDuplicates();
    }
  }

  @Test
  void aFleetThatJustFailsIsNotShownAsHeld() {
    assertThat(search(holdsUpTo(500), 600, 2).evidence())
        .isEqualTo("99% on time with 500, and 98.99% on time with 600");
  }

  @Test
  void aLimitAboveTheLargestFleetIsGivenAsABound() {
    Capacity capacity = search(holdsUpTo(9999), 1234, 2);
    assertThat(capacity.terminals()).isEqualTo("at least 1234");
    assertThat(capacity.evidence()).endsWith("no larger fleet was flown");
  }

  @Test
  void aFleetThatIsTooLargeToFlyDoesNotCountAsFailed() {
    Capacity capacity = search(size -> size > 300 ? Optional.empty() : result(100, 100), 5000, 2);
    assertThat(capacity.terminals()).isEqualTo("at least 250");
  }

  @Test
  void itSaysWhenNoFleetIsHeldOrNoneCanBeJudged() {
    assertThat(search(holdsUpTo(0), 5000, 2).terminals()).isEqualTo("none");
    assertThat(search(size -> result(0, 0), 5000, 2).terminals()).isEqualTo("unknown");
    assertThat(search(size -> result(size / 100, 0), 5000, 2).terminals()).isEqualTo("under 125");
  }

  private static Capacity search(
      IntFunction<Optional<AccessResult>> flight, int most, double step) {
    return new Capacity("any", new CapacitySearch(flight, most, step).from(500));
  }

  private static IntFunction<Optional<AccessResult>> holdsUpTo(int limit) {
    return terminals -> result(100_000, terminals <= limit ? 99_000 : 98_999);
  }

  private static Optional<AccessResult> result(long due, long onTime) {
    Distribution none = new Distribution(List.of());
    MessageDeadlines.Counts counts = new MessageDeadlines.Counts(due, due, onTime, due, onTime);
    return Optional.of(
        new AccessResult("any", new MessageFigures(counts, none, none, 0, null), null, 0));
  }
}
