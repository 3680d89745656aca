package evenpass.controller.scenario;

import evenpass.common.budget.AntennaPattern;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.Table;
import evenpass.controller.scenario.input.Value;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An antenna's gain at some angles, with straight lines between them. Where both sides of the axis
 * were measured, the lower counts. The last gain holds beyond the last angle.
 */
final class MeasuredPattern implements AntennaPattern {
  private static final Logger LOG = LoggerFactory.getLogger(MeasuredPattern.class);
  private static final Column ANGLE =
      Column.named("off_axis_deg", "(offaxis|offaxisangle|offnadir|angle|theta|psi)(deg|degrees)?")
          .orElse("(off)?boresight(angle)?(deg|degrees)?|deg(rees)?");
  private static final Column GAIN =
      Column.named("gain_dbi", "gain").orElse("(realized|realised|total)?gain(dbic?)?|dbic?");

  /** These rise, from -180 to 180 at most. */
  private final double[] anglesDeg;

  private final double[] gainsDbi;

  private MeasuredPattern(NavigableMap<Double, Double> points) {
    anglesDeg = points.keySet().stream().mapToDouble(angle -> angle).toArray();
    gainsDbi = points.values().stream().mapToDouble(gain -> gain).toArray();
  }

  static AntennaPattern read(Path file) {
    Table table = Table.read(file, ANGLE, GAIN);
    NavigableMap<Double, Double> stated = new TreeMap<>();
    table.forEachRow(100_000, row -> add(row, stated));
    Value heading = table.header().get(ANGLE);
    // A cut that stops just behind the antenna would be joined to the axis by one straight line.
    if (stated.lastKey() > 180 && stated.lastKey() < 270 && stated.firstKey() >= 0) {
      throw heading.error("ends at " + stated.lastKey() + "; end it at 180, or go on round to 360");
    }
    NavigableMap<Double, Double> points = aroundTheAxis(stated);
    if (points.firstKey() > 0 || points.lastKey() < 0) {
      throw heading.error("starts at " + stated.firstKey() + "; add a row for 0");
    }
    if (points.firstKey() < 0 && points.lastKey() > 0) {
      LOG.info("{}: the cut has two sides, so each angle takes the lower gain of the two", file);
    }
    MeasuredPattern pattern = new MeasuredPattern(points);
    Map.Entry<Double, Double> peak =
        Collections.max(stated.entrySet(), Map.Entry.comparingByValue());
    if (Math.abs(Math.IEEEremainder(peak.getKey(), 360)) >= 90
        && peak.getValue() > pattern.gainDbi(0) + 3) {
      LOG.warn(
          "{}: the gain is highest at {} degrees, but 0 is taken for the beam's axis; shift the"
              + " angles if it isn't",
          file,
          peak.getKey());
    }
    return pattern;
  }

  private static void add(Table.Row row, Map<Double, Double> stated) {
    Errors errors = new Errors();
    // Adding 0 turns -0 into 0, which a map would keep apart.
    Optional<Double> angleDeg = errors.read(() -> row.get(ANGLE).number(-360, 360) + 0.0);
    double gainDbi = errors.read(() -> row.get(GAIN).number(-1000, 90)).orElse(0.0);
    if (angleDeg.isPresent() && stated.put(angleDeg.get(), gainDbi) != null) {
      errors.add(row.get(ANGLE).expected("each angle once"));
    }
    errors.throwIfAny();
  }

  /** Turns 270 into -90, and 360 into 0. In a whole circle, 180 belongs to both sides. */
  private static NavigableMap<Double, Double> aroundTheAxis(NavigableMap<Double, Double> stated) {
    NavigableMap<Double, Double> points = new TreeMap<>();
    stated.forEach((deg, dbi) -> points.merge(Math.IEEEremainder(deg, 360) + 0.0, dbi, Math::min));
    if (stated.lastKey() > 180 && stated.containsKey(180.0)) {
      points.merge(-180.0, points.getOrDefault(180.0, Double.POSITIVE_INFINITY), Math::min);
    }
    return points;
  }

  @Override
  public double gainDbi(double offAxisDeg) {
    double deg = Math.min(offAxisDeg, edgeDeg());
    return Math.min(measuredDbi(deg), measuredDbi(0 - deg));
  }

  @Override
  public double edgeDeg() {
    return Math.max(0 - anglesDeg[0], anglesDeg[anglesDeg.length - 1]);
  }

  /** It is infinite where the cut doesn't reach, so that the other side counts. */
  private double measuredDbi(double deg) {
    int found = Arrays.binarySearch(anglesDeg, deg);
    if (found >= 0) {
      return gainsDbi[found];
    }
    int below = -found - 2;
    if (below < 0 || below == anglesDeg.length - 1) {
      return Double.POSITIVE_INFINITY;
    }
    double share = (deg - anglesDeg[below]) / (anglesDeg[below + 1] - anglesDeg[below]);
    return gainsDbi[below] + share * (gainsDbi[below + 1] - gainsDbi[below]);
  }
}
