package evenpass.controller.visibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

/** Holds the intervals to a list that says for each slot whether the terminal is in view. */
class ViewIntervalsTest {
  private record ListedPass(List<Boolean> seen) implements Pass {
    @Override
    public int slots() {
      return seen.size();
    }

    @Override
    public double snr(int slot, int terminal) {
      return seen.get(slot) ? 1 : 0;
    }
  }

  @Property(tries = 300, seed = "1")
  void answersAsASearchFromEachSlotWould(@ForAll @Size(max = 24) List<Boolean> seen) {
    ViewIntervals intervals = new ListedPass(seen).viewIntervals(0);
    for (int slot = 0; slot < seen.size(); slot++) {
      assertThat(intervals.contains(slot)).isEqualTo(seen.get(slot));
      assertThat(intervals.nextInView(slot, seen.size())).isEqualTo(next(seen, slot, true));
      assertThat(intervals.nextOutOfView(slot)).isEqualTo(next(seen, slot, false));
    }
  }

  @Property(tries = 300, seed = "1")
  void aPartHasTheIntervalsOfItsOwnSlots(
      @ForAll @Size(24) List<Boolean> seen,
      @ForAll @IntRange(max = 11) int from,
      @ForAll @IntRange(min = 12, max = 24) int until) {
    assertThat(new ListedPass(seen).viewIntervals(0).between(from, until))
        .isEqualTo(new ListedPass(seen.subList(from, until)).viewIntervals(0));
  }

  private static int next(List<Boolean> seen, int from, boolean wanted) {
    return IntStream.range(from, seen.size())
        .filter(slot -> seen.get(slot) == wanted)
        .findFirst()
        .orElse(seen.size());
  }
}
