package evenpass.controller.session;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.DrawnFleet;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class GapFramesTest {
  private static final int GAP_SLOTS = 8000;

  @Property(seed = "1", tries = 10, shrinking = ShrinkingMode.OFF)
  void leavesTheFleetAsIfEachFrameHadBeenDecided(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    DrawnFleet drawn =
        DrawnFleet.draw(random, OptionalDouble.empty(), () -> Double.POSITIVE_INFINITY, GAP_SLOTS);
    Dispatcher thorough = drawn.dispatcher("lookahead");
    Dispatcher lazy = drawn.dispatcher("lookahead");
    GapFrames gap = new GapFrames(lazy, drawn.contacts(), drawn.scenario().timing());
    int idleFrames = 0;
    for (long slot = 0; slot < 2 * GAP_SLOTS + 600; slot++) {
      if (random.nextInt(1000) == 0) {
        gap.interrupt();
        int terminal = random.nextInt(drawn.scenario().terminals().size());
        double backlogBits = random.nextBoolean() ? 0 : 1e6;
        SmallFleet.arrive(thorough.fleet(), terminal, backlogBits);
        SmallFleet.arrive(lazy.fleet(), terminal, backlogBits);
      }
      List<Allocation> frame = thorough.frame(slot, 1);
      if (drawn.contacts().at(slot).isGap()) {
        gap.pass(slot, 1);
        idleFrames += gap.isIdle() ? 1 : 0;
      } else {
        assertThat(lazy.frame(slot, 1)).isEqualTo(frame);
      }
    }
    assertThat(lazy.fleet().save()).isEqualTo(thorough.fleet().save());
    assertThat(idleFrames).as("most frames of the two gaps").isGreaterThan(GAP_SLOTS);
  }
}
