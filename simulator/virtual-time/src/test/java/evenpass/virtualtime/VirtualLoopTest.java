package evenpass.virtualtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class VirtualLoopTest {
  private final VirtualLoop loop = new VirtualLoop(Instant.EPOCH);
  private final List<String> ran = new ArrayList<>();

  @Test
  void runsTasksThatAreDueTogetherInTheOrderInWhichTheyCame() {
    loop.after(10, () -> loop.execute(note("third")));
    loop.after(10, note("second"));
    loop.after(11, note("later"));
    loop.execute(note("first"));
    loop.advance(10);
    assertThat(ran).containsExactly("first at 0", "second at 10", "third at 10");
  }

  @Test
  void runsTheTasksThatItJumpedOverLateAndInTheirOrder() {
    loop.after(30, note("second"));
    loop.after(20, note("first"));
    loop.after(10, () -> loop.jump(1000));
    loop.advance(15);
    assertThat(ran).containsExactly("first at 1010", "second at 1010");
    assertThat(loop.wallMs()).isEqualTo(1010);
  }

  @Test
  void runsUnsuspendedTimersOnTimeDuringAJump() {
    loop.after(20, note("late"));
    loop.unsuspended().after(30, () -> loop.execute(note("on time")));
    loop.after(10, () -> loop.jump(1000));
    loop.advance(15);
    assertThat(ran).containsExactly("on time at 30", "late at 1010");
  }

  private Runnable note(String name) {
    return () -> ran.add(name + " at " + loop.steadyMs());
  }
}
