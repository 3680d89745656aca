package evenpass.controller.visibility;

import evenpass.controller.orbit.Satellite;
import java.time.Duration;
import java.time.Instant;

/** A stretch of time in which a satellite is over the terminals. */
public record Overpass(Satellite satellite, Instant start, Instant end) {
  public Duration duration() {
    return Duration.between(start, end);
  }
}
