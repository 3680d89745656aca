package evenpass.controller.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.scenario.input.Value;
import java.time.Instant;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class SatelliteTest {
  private static final Instant EPOCH = Instant.parse("2031-05-02T00:00:00Z");

  /** A multiple of the time for which the Earth's rotations are kept, and more than a week. */
  private static final long FAR_S = 4096 * 150;

  private final Satellite satellite =
      Catalogue.shell(Value.ofOption("shell", "starlink-2"), EPOCH).get(0);

  @Test
  void aPositionDoesNotDependOnWhichTimeWasAskedForFirst() {
    Instant time = EPOCH.plusSeconds(5000);
    Optional<Viewpoint> askedFirst = satellite.at(time);
    // The caches forget a week once several others have been asked for.
    for (int i = 1; i <= 8; i++) {
      assertThat(satellite.at(time.plusSeconds(FAR_S * i))).isPresent();
    }
    assertThat(satellite.at(time.minusSeconds(1234))).isPresent();
    assertThat(satellite.at(time)).isPresent().isEqualTo(askedFirst);
  }
}
