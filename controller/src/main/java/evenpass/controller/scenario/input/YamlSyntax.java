package evenpass.controller.scenario.input;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import evenpass.common.error.Text;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Finds the values that are not valid YAML, so that the rest of their file can still be read. */
final class YamlSyntax {
  /** The alias that stands in for such a value. */
  static final String MALFORMED = "evenpass-malformed-value";

  private static final Pattern KEY_AND_VALUE = Pattern.compile("( *[\\w-]+:) +\\S.*");

  /** Each takes another reading of the file. */
  private static final int MAX_VALUES = 20;

  private YamlSyntax() {}

  /**
   * Returns the text without such values, and hands over the line and the cause of each. An error
   * that is not within one line, such as a wrong indent, is left in.
   */
  static String withoutMalformedValues(String text, BiConsumer<Integer, String> errors) {
    String[] lines = text.split("\n", -1);
    for (int value = 0; value < MAX_VALUES; value++) {
      Optional<Integer> index =
          fault(String.join("\n", lines)).stream()
              .flatMap(fault -> markedLines(fault).stream())
              .filter(i -> i < lines.length && KEY_AND_VALUE.matcher(lines[i]).matches())
              .filter(i -> fault(lines[i]).isPresent())
              .findFirst();
      if (index.isEmpty()) {
        break;
      }
      int at = index.get();
      errors.accept(at + 1, cause(fault(lines[at]).orElseThrow()));
      lines[at] = KEY_AND_VALUE.matcher(lines[at]).replaceFirst("$1 *" + MALFORMED);
    }
    return String.join("\n", lines);
  }

  /** Returns the line of a parser's error, from 1. */
  static int line(IOException fault) {
    return fault.getCause() instanceof MarkedYAMLException yaml && yaml.getProblemMark() != null
        ? yaml.getProblemMark().getLine() + 1
        : 1;
  }

  static String cause(IOException fault) {
    String problem =
        fault.getCause() instanceof MarkedYAMLException yaml
            ? yaml.getProblem()
            : Text.reason(fault);
    return "not valid YAML: " + Text.oneLine(problem);
  }

  /** An open quote or bracket is noticed only lines later, and the context says where it began. */
  private static List<Integer> markedLines(IOException fault) {
    return fault.getCause() instanceof MarkedYAMLException yaml
        ? Stream.of(yaml.getContextMark(), yaml.getProblemMark())
            .filter(Objects::nonNull)
            .map(Mark::getLine)
            .toList()
        : List.of();
  }

  private static Optional<IOException> fault(String text) {
    try (JsonParser parser = new YAMLFactory().createParser(text)) {
      while (parser.nextToken() != null) {
        parser.skipChildren();
      }
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of(e);
    }
  }
}
