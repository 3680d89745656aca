package evenpass.controller.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import evenpass.common.geometry.Place;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** The outlines of the world's countries, which give a map its coasts and borders. */
public final class WorldMap {
  private static final String OUTLINES =
      "/META-INF/resources/webjars/echarts/4.1.0/map/json/world.json";

  private WorldMap() {}

  /** Reads them anew at each call, so that they take no memory between calls. */
  public static List<List<Place>> outlines() {
    InputStream in = WorldMap.class.getResourceAsStream(OUTLINES);
    requireNonNull(in, "the world map is missing from the build");
    try (in;
        JsonParser json = new JsonFactory().createParser(in)) {
      List<List<Place>> outlines = new ArrayList<>();
      // However deep the polygons are nested, a position is an array of numbers, and a ring an
      // array of positions.
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        JsonStreamContext position = json.getParsingContext();
        if (token.isNumeric() && position.inArray() && position.getParent().inArray()) {
          if (position.getParent().getCurrentIndex() == 0) {
            outlines.add(new ArrayList<>());
          }
          double lonDeg = hundredths(json);
          json.nextToken();
          outlines.get(outlines.size() - 1).add(new Place(hundredths(json), lonDeg, 0));
        }
      }
      return outlines;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static double hundredths(JsonParser json) throws IOException {
    return Math.rint(100 * json.getDoubleValue()) / 100;
  }
}
