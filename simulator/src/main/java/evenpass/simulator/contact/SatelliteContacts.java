package evenpass.simulator.contact;

import evenpass.controller.visibility.ConstellationMember;
import evenpass.controller.visibility.OrbitForecast;
import evenpass.controller.visibility.Timeline;
import evenpass.controller.visibility.VisibilityForecast;

/**
 * The forecast and the contacts of one controller. Unless it flies in a constellation, it is the
 * only one.
 */
public record SatelliteContacts(VisibilityForecast forecast, Timeline timeline) {
  /** Returns its satellite, which only a constellation's controller has. */
  public ConstellationMember member() {
    return ((OrbitForecast) forecast).member().orElseThrow();
  }
}
