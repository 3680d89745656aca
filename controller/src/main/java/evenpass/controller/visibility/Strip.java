package evenpass.controller.visibility;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.controller.orbit.Viewpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The paper's geometry: a region around (0, 0) on a sphere, which the nadir crosses evenly from the
 * south-west corner to the north-east one.
 */
public record Strip(double altitudeKm, double halfLatDeg, double halfLonDeg, int slots) {
  public static final Strip PAPER = new Strip(550, 0.1, 0.13270448, 100);

  private static final double EARTH_RADIUS_M = 6_371_000;

  /** Returns a square grid with the edges, row by row from the south, each from the west. */
  public List<Place> grid(int side) {
    List<Place> places = new ArrayList<>();
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        places.add(side == 1 ? at(0.5, 0.5, 0) : at(row / (side - 1.0), column / (side - 1.0), 0));
      }
    }
    return places;
  }

  public Pass pass(
      List<Terminal> terminals, LinkBudget link, AntennaPattern beam, @Nullable Place aim) {
    return new GeometricPass(
        new TerminalPositions(terminals, Strip::position, link, beam, aim, 0),
        slots,
        slot -> {
          double progress = (slot + 0.5) / slots;
          Place nadir = at(progress, progress, altitudeKm * 1000);
          return Optional.of(new Viewpoint(position(nadir), Vec.ZERO, nadir));
        });
  }

  private Place at(double north, double east, double altitudeM) {
    return new Place((2 * north - 1) * halfLatDeg, (2 * east - 1) * halfLonDeg, altitudeM);
  }

  private static Vec position(Place place) {
    return Vec.up(place).times(EARTH_RADIUS_M + place.altitudeM());
  }
}
