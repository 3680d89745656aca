package evenpass.controller.scenario;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.RateTable.Mode;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.Table;
import evenpass.controller.scenario.input.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The rate tables that a scenario can name: the built-in one, or a CSV file. */
final class RateFile {
  private static final Logger LOG = LoggerFactory.getLogger(RateFile.class);
  private static final String BUILT_IN = "nr-low-se";

  private static final Column RATE =
      Column.named("rate_bps_hz", "(rate|efficiency|spectralefficiency|se)(bpshz|bitshz)?");
  private static final Column THRESHOLD =
      Column.named("threshold_db", "threshold|(min|required)?(si?nr|esn0)(threshold)?(db)?");

  /** 3GPP TS 38.214, table 5.1.3.1-3: bits a symbol, and then code rates in 1024ths. */
  private static final int[][] NR_LOW_SE = {
    {2, 30, 40, 50, 64, 78, 99, 120, 157, 193, 251, 308, 379, 449, 526, 602},
    {4, 340, 378, 434, 490, 553, 616},
    {6, 438, 466, 517, 567, 616, 666, 719, 772}
  };

  /** 3GPP states no thresholds, since they depend on the receiver. This gap is an assumption. */
  private static final double GAP_TO_SHANNON_DB = 1.5;

  private RateFile() {}

  /** Returns no table for Shannon's formula. */
  static Optional<RateTable> named(Value name) {
    if (name.text().equalsIgnoreCase("shannon")) {
      return Optional.empty();
    }
    if (name.text().equalsIgnoreCase(BUILT_IN)) {
      return Optional.of(builtIn());
    }
    if (!name.text().contains(".")) {
      throw name.expected("shannon, " + BUILT_IN + " or the path of a CSV file");
    }
    return Optional.of(read(name.path()));
  }

  private static RateTable builtIn() {
    List<Mode> modes = new ArrayList<>();
    for (int[] modulation : NR_LOW_SE) {
      for (int i = 1; i < modulation.length; i++) {
        double rate = modulation[0] * modulation[i] / 1024.0;
        modes.add(new Mode(rate, shannonDb(rate) + GAP_TO_SHANNON_DB));
      }
    }
    return new RateTable(modes);
  }

  private static RateTable read(Path file) {
    List<Mode> modes = new ArrayList<>();
    Table.read(file, RATE, THRESHOLD).forEachRow(1000, row -> modes.add(mode(row)));
    // Real tables have modes that are slower than another and need no less.
    modes.sort(
        Comparator.comparingDouble(Mode::thresholdDb)
            .thenComparingDouble(mode -> -mode.rateBpsHz()));
    List<Mode> useful = new ArrayList<>();
    for (Mode mode : modes) {
      if (useful.isEmpty() || mode.rateBpsHz() > useful.get(useful.size() - 1).rateBpsHz()) {
        useful.add(mode);
      } else {
        LOG.warn(
            "{}: {} bit/s/Hz is left out, since another mode does as well", file, mode.rateBpsHz());
      }
    }
    return new RateTable(useful);
  }

  private static Mode mode(Table.Row row) {
    Errors errors = new Errors();
    Value threshold = row.get(THRESHOLD);
    double rate = errors.read(() -> row.get(RATE).number(1e-6, 30)).orElse(0.0);
    double thresholdDb = errors.read(() -> threshold.number(-70, 100)).orElse(0.0);
    errors.throwIfAny();
    if (thresholdDb < shannonDb(rate) - 1e-9) {
      String limit = String.format(Locale.ROOT, "%.2f", Math.ceil(shannonDb(rate) * 100) / 100);
      throw threshold.expected(
          "at least %s, which is Shannon's limit for that rate; give the SINR over the whole band, not Eb/N0"
              .formatted(limit));
    }
    return new Mode(rate, thresholdDb);
  }

  private static double shannonDb(double rateBpsHz) {
    return Decibels.fromRatio(StrictMath.pow(2, rateBpsHz) - 1);
  }
}
