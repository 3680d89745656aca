package evenpass.controller.visibility;

import evenpass.common.error.WarningLog;
import evenpass.controller.orbit.Satellite;
import java.time.Duration;
import java.time.Instant;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells when a satellite's elements are too far from their epoch to be trusted. */
final class StaleElementsCheck {
  private static final Logger LOG = LoggerFactory.getLogger(StaleElementsCheck.class);

  /** By then a low orbit's elements are off by tens of kilometres. */
  private static final Duration STALE = Duration.ofDays(14);

  private final boolean ages;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Made-up elements, such as those of a shell, don't age. */
  StaleElementsCheck(boolean ages) {
    this.ages = ages;
  }

  boolean isStale(Satellite satellite, Instant time) {
    return ages && satellite.elementsAge(time).compareTo(STALE) > 0;
  }

  void warnIfStale(Satellite satellite, Instant time) {
    if (isStale(satellite, time)) {
      warnings.warn(
          "stale elements",
          "those of "
              + satellite.name()
              + " are "
              + satellite.elementsAge(time).toDays()
              + " days from their epoch, so the forecast may be far off; get newer ones");
    }
  }
}
