package evenpass.controller.page;

import static java.util.Objects.requireNonNull;

import evenpass.common.geometry.Place;
import evenpass.controller.visibility.Contacts;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * What the page's map draws. Each position is a longitude and a latitude.
 *
 * @param terminals a position and a state for each
 * @param track that of this pass, or else of the next
 * @param satellite the point below it, or nothing in a gap
 */
record MapJson(List<List<Object>> terminals, List<double[]> track, List<double[]> satellite) {
  /** The map is sent each second, and more points could not be told apart. */
  private static final int MAX_TERMINALS = 2000;

  private static final int TRACK_POINTS = 40;

  static MapJson of(FleetSnapshot snapshot) {
    List<List<Object>> terminals = new ArrayList<>();
    int step = (snapshot.terminals().size() + MAX_TERMINALS - 1) / MAX_TERMINALS;
    for (int terminal = 0; terminal < snapshot.terminals().size(); terminal += step) {
      Place place = snapshot.terminals().get(terminal).terminal().place();
      if (place != null) {
        String state = snapshot.explain(terminal).state().word();
        terminals.add(List.of(rounded(place.lonDeg()), rounded(place.latDeg()), state));
      }
    }
    Optional<Contacts.Segment> current = snapshot.currentContact();
    Optional<Contacts.Segment> shown = current.or(snapshot::nextContact);
    List<Place> track = shown.map(c -> c.pass().track(TRACK_POINTS)).orElse(List.of());
    Optional<Place> nadir =
        current.flatMap(c -> c.pass().nadir(c.local(requireNonNull(snapshot.position()).slot())));
    return new MapJson(terminals, positions(track), positions(nadir.stream().toList()));
  }

  static Iterator<List<double[]>> coasts() {
    return WorldMap.outlines().stream().map(MapJson::positions).iterator();
  }

  private static List<double[]> positions(List<Place> places) {
    return places.stream()
        .map(place -> new double[] {rounded(place.lonDeg()), rounded(place.latDeg())})
        .toList();
  }

  /** Rounds to about ten metres. */
  private static double rounded(double degrees) {
    return Math.rint(degrees * 1e4) / 1e4;
  }
}
