package evenpass.controller.scenario;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.ItuPattern;
import evenpass.controller.scenario.input.Section;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the antenna pattern from a scenario's {@code beam} section. */
final class BeamSection {
  private static final Logger LOG = LoggerFactory.getLogger(BeamSection.class);

  /** ITU-R S.1528 is an envelope, so it gives even the paper's real antenna 2 dB too much. */
  private static final double TOLERATED_EXCESS_DB = 3;

  private BeamSection() {}

  /** Returns nothing if the section has an error. An orbit's beam has no default. */
  static Optional<AntennaPattern> read(Section beam, boolean onOrbit) {
    if (beam.has("pattern_file")) {
      for (String key : List.of("gain_dbi", "beamwidth_deg", "side_lobe_db", "axis_ratio")) {
        if (beam.has(key)) {
          beam.refuse(key, "stands beside pattern_file, which gives every gain; keep one");
        }
      }
      return beam.read("pattern_file", file -> MeasuredPattern.read(file.path()));
    }
    double gainDbi = ScenarioFile.stated(beam, onOrbit, "gain_dbi", -30, 90, 36);
    double widthDeg = ScenarioFile.stated(beam, onOrbit, "beamwidth_deg", 0.01, 360, 3.5);
    double sideLobeDb = beam.number("side_lobe_db", -30, -15, -15);
    double axisRatio = beam.number("axis_ratio", 1, 5, 1);
    try {
      return Optional.of(new ItuPattern(gainDbi, widthDeg, sideLobeDb, axisRatio));
    } catch (IllegalArgumentException e) {
      beam.refuse("side_lobe_db", "is " + sideLobeDb + ", but " + e.getMessage());
      return Optional.empty();
    }
  }

  /** Warns of a gain that no antenna has over so wide a beam. */
  static void warnIfImpossible(String scenario, AntennaPattern pattern) {
    double excessDb = pattern.radiatedOverFedDb();
    if (excessDb > TOLERATED_EXCESS_DB) {
      LOG.warn(
          "{}",
          String.format(
              Locale.ROOT,
              "%s: the beam radiates %.0f dB more than it is fed, which no antenna can, so the SNRs"
                  + " are too high; narrow the beam, or lower its gain from %.0f to %.0f dBi",
              scenario,
              excessDb,
              pattern.gainDbi(0),
              pattern.gainDbi(0) - excessDb));
    }
  }
}
