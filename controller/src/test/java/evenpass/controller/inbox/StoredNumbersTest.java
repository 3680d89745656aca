package evenpass.controller.inbox;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.wire.Receipt;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class StoredNumbersTest {
  private static final QueueId QUEUE = new QueueId("a", 1);

  @Property(tries = 200, seed = "1")
  void holdsExactlyWhatWasAddedInTheFewestRanges(
      @ForAll @Size(max = 40) List<@IntRange(max = 60) Integer> added,
      @ForAll @IntRange(max = 20) int lowest) {
    StoredNumbers numbers = new StoredNumbers();
    BitSet expected = new BitSet();
    for (int number : added) {
      numbers.add(new WholeMessage(QUEUE, number, lowest, 0, new byte[0]));
      expected.set(0, lowest);
      expected.set(number);
    }

    List<Receipt.NumberRange> runs = new ArrayList<>();
    for (int first = expected.nextSetBit(0); first >= 0; ) {
      int end = expected.nextClearBit(first);
      runs.add(new Receipt.NumberRange(first, end - first));
      first = expected.nextSetBit(end);
    }
    assertThat(numbers.of(QUEUE)).isEqualTo(runs);
    for (int number = 0; number <= 61; number++) {
      assertThat(numbers.contains(QUEUE, number)).isEqualTo(expected.get(number));
    }
  }
}
