package evenpass.controller.plan;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.visibility.Gap;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.ViewIntervals;
import java.util.List;
import org.junit.jupiter.api.Test;

class SlotWindowTest {
  /** Its terminal is in view wherever the pattern has a cross. */
  private record DrawnPass(String pattern) implements Pass {
    @Override
    public int slots() {
      return pattern.length();
    }

    @Override
    public double snr(int slot, int terminal) {
      return pattern.charAt(slot) == 'x' ? 1 : 0;
    }
  }

  @Test
  void countsViewsFromItsOwnStartAndJoinsThoseThatGoOnIntoTheNextContact() {
    Timeline timeline =
        new Timeline(
            List.of(
                new DrawnPass("xx.xx"), new DrawnPass("xx."), new Gap(2), new DrawnPass("xxxx")));
    assertThat(SlotWindow.of(timeline, 1, 12, 11, false).viewIntervals(0))
        .isEqualTo(ViewIntervals.of(0, 1, 2, 6, 9, 11));
  }
}
