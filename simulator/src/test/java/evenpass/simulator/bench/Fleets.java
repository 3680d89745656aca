package evenpass.simulator.bench;

import evenpass.controller.visibility.Strip;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The paper's scenario with more terminals, and a pass that is longer in proportion. */
final class Fleets {
  static final int PAPER_TERMINALS = 256;

  private Fleets() {}

  /** Writes a scenario whose terminals are a grid over the strip, as nearly square as can be. */
  static Path write(int terminals) throws IOException {
    int rows = (int) Math.sqrt(terminals);
    while (terminals % rows != 0) {
      rows--;
    }
    int columns = terminals / rows;
    Strip strip = Strip.PAPER;
    StringBuilder roster = new StringBuilder("id,lat,lon\n");
    for (int i = 0; i < terminals; i++) {
      double latDeg = across(i / columns, rows) * strip.halfLatDeg();
      double lonDeg = across(i % columns, columns) * strip.halfLonDeg();
      roster.append("%s,%s,%s\n".formatted(id(i), latDeg, lonDeg));
    }
    Files.writeString(Command.folder().resolve(terminals + ".csv"), roster);
    return Files.writeString(
        Command.folder().resolve(terminals + ".yaml"),
        "strip: {slots: %d}\nterminals: {file: %d.csv}\n"
            .formatted(terminals * strip.slots() / PAPER_TERMINALS, terminals));
  }

  static String id(int terminal) {
    return "t" + terminal;
  }

  /** Returns a number from -1 for the first to 1 for the last. */
  private static double across(int index, int count) {
    return 2.0 * index / (count - 1) - 1;
  }
}
