package evenpass.controller.visibility;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.controller.orbit.Viewpoint;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GeometricPassTest {
  private static final int SLOTS = 2000;
  private static final int GAP = 900;
  private static final List<Terminal> TERMINALS =
      new Strip(550, 12, 12, 1)
          .grid(7).stream()
              .map(place -> new Terminal("t", place, 40, 0, 1, Double.POSITIVE_INFINITY))
              .toList();

  @ParameterizedTest
  @ValueSource(doubles = {0, 10, 45, 80})
  void theIntervalsAreThoseThatLookingAtEverySlotFinds(double minElevationDeg) {
    Pass pass = toAndFro(minElevationDeg);
    List<ViewIntervals> expected =
        IntStream.range(0, TERMINALS.size())
            .mapToObj(t -> ViewIntervals.search(pass, t, slot -> slot + 1))
            .toList();
    assertThat(expected).anyMatch(intervals -> intervals.count() > 1);
    // The first request searches, on several threads at once, and the second finds what was kept.
    for (int request = 0; request < 2; request++) {
      assertThat(
              IntStream.range(0, TERMINALS.size())
                  .parallel()
                  .mapToObj(pass::viewIntervals)
                  .toList())
          .isEqualTo(expected);
    }
    assertThat(
            IntStream.range(0, TERMINALS.size())
                .mapToObj(t -> ViewIntervals.search(pass, t, slot -> slot + 1))
                .toList())
        .isEqualTo(expected);
  }

  /** The satellite swings along the equator, and for some slots its position is unknown. */
  private static Pass toAndFro(double minElevationDeg) {
    TerminalPositions sites =
        new TerminalPositions(
            TERMINALS,
            GeometricPassTest::position,
            new LinkBudget(14e9, 10e6, 290, 0),
            offAxisDeg -> 0,
            null,
            minElevationDeg);
    return new GeometricPass(
        sites,
        SLOTS,
        slot -> {
          Place nadir = new Place(0, 40 * Math.sin(slot / 300.0), 550e3);
          return slot >= GAP && slot < GAP + 100
              ? Optional.empty()
              : Optional.of(new Viewpoint(position(nadir), Vec.ZERO, nadir));
        });
  }

  private static Vec position(Place place) {
    return Vec.up(place).times(6_371_000 + place.altitudeM());
  }
}
