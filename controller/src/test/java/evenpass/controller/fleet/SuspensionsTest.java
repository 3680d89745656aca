package evenpass.controller.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SuspensionsTest {
  private final Suspensions<Integer> suspensions = new Suspensions<>();

  @Test
  void probesOftenWhileAPoorLinkIsTheLikelierCauseAndThenEverMoreRarely() {
    suspensions.suspend(0, 0);
    assertThat(probesBetween(0, 200))
        .containsExactly(1, 4, 7, 10, 13, 16, 19, 22, 25, 28, 31, 40, 67, 148);
  }

  @Test
  void probesAtOnceATerminalThatIsBackInTouch() {
    suspensions.suspend(0, 0);
    probesBetween(0, 200);
    suspensions.probeSoon(0, 200);
    assertThat(probesBetween(200, 205)).containsExactly(200, 203);
  }

  private List<Integer> probesBetween(int fromS, int untilS) {
    List<Integer> probes = new ArrayList<>();
    for (int nowS = fromS; nowS < untilS; nowS++) {
      if (suspensions.takeProbe(nowS, false, terminal -> true).isPresent()) {
        probes.add(nowS);
      }
    }
    return probes;
  }
}
