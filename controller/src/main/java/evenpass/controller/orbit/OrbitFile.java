package evenpass.controller.orbit;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.controller.scenario.input.FileKind;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.TextFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Pattern;

/** Tells the format of an orbit file by its content, and reads it. */
public final class OrbitFile {
  private static final String EXPECTED = "TLEs, or OMMs as JSON, CSV, XML or KVN";

  // An OMM of another theory may state the semi-major axis in place of the mean motion.
  private static final Pattern KVN =
      Pattern.compile("(?im)^\\h*+(MEAN_MOTION|MEAN_ELEMENT_THEORY|SEMI_MAJOR_AXIS)\\h*=");
  private static final Pattern CSV =
      Pattern.compile("(?i)MEAN[_ -]?MOTION|[,;\t|]\"?SEMI_MAJOR_AXIS");

  private OrbitFile() {}

  /**
   * Reads TLEs or OMMs. A set that is damaged, or not for SGP4, is left out with a warning.
   *
   * @param time a satellite that was renamed has the name of its set nearest to this
   */
  public static Catalogue read(Path file, Instant time) {
    String text = TextFile.read(file, Limits.TABLE_MIB);
    CatalogueBuilder builder = new CatalogueBuilder();
    OmmText omms = new OmmText(file, builder);
    FileKind kind = FileKind.of(text);
    switch (kind) {
      case XML -> omms.readXml(text);
      case JSON -> {
        if (TleJson.holdsOnlyTles(text)) {
          TleJson.read(file, text, builder);
        } else {
          omms.readJson(text);
        }
      }
      case OTHER -> {
        if (KVN.matcher(text).find()) {
          omms.readKvn(text);
        } else if (CSV.matcher(text).find()) {
          omms.readCsv(text);
        } else {
          new TleText(file, builder).read(text);
        }
      }
      default -> throw kind.error(file, EXPECTED);
    }
    Catalogue catalogue = builder.build(time);
    if (catalogue.satellites().isEmpty()) {
      throw new BadInputException(
          file + ": holds no orbit; expected " + EXPECTED + beginning(text));
    }
    return catalogue;
  }

  /** A service that finds no satellite often answers with a sentence, which is worth showing. */
  private static String beginning(String text) {
    return text.lines()
        .filter(line -> !line.isBlank())
        .findFirst()
        .map(line -> ", but it begins " + Text.quote(line.strip()))
        .orElse("");
  }
}
