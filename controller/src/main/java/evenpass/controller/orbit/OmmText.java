package evenpass.controller.orbit;

import com.fasterxml.jackson.core.JsonToken;
import evenpass.common.error.Text;
import evenpass.controller.scenario.input.Column;
import evenpass.controller.scenario.input.CsvText;
import evenpass.controller.scenario.input.JsonText;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Table;
import evenpass.controller.scenario.input.TextFile;
import evenpass.controller.scenario.input.Value;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * Reads orbit mean-elements messages. Their four encodings are all lists of the same keywords, so
 * each is flattened to an {@link OmmMessage}.
 */
final class OmmText {
  private static final Pattern KVN_LINE = Pattern.compile("\\s*(\\w+)\\s*=([^\\[]*).*");

  private final Path file;
  private final CatalogueBuilder catalogue;
  private final OmmMessage message = new OmmMessage();

  OmmText(Path file, CatalogueBuilder catalogue) {
    this.file = file;
    this.catalogue = catalogue;
  }

  void readJson(String text) {
    JsonText.read(
        file,
        text,
        parser -> {
          JsonToken token = parser.currentToken();
          if (token == JsonToken.END_OBJECT) {
            endMessage();
          } else if (token.isScalarValue() && token != JsonToken.VALUE_NULL) {
            put(JsonText.line(parser), "" + parser.currentName(), parser.getText());
          }
        });
  }

  void readXml(String whole) {
    String text = whole.stripLeading();
    int linesBefore = (int) whole.substring(0, whole.length() - text.length()).lines().count();
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty("jdk.xml.maxElementDepth", Limits.ORBIT_NESTING);
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text));
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          String name = xml.getLocalName().toUpperCase(Locale.ROOT);
          if (name.equals("SEGMENT")) {
            endMessage();
          } else if (OmmMessage.KEYWORDS.contains(name)) {
            put(linesBefore + xml.getLocation().getLineNumber(), name, xml.getElementText());
          }
        }
      }
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      String cause = Text.reason(e).replaceAll("(?s).*Message: ", "");
      throw TextFile.error(file, linesBefore + line, "not valid XML: " + cause);
    }
    endMessage();
  }

  void readKvn(String text) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      number++;
      Matcher pair = KVN_LINE.matcher(line);
      if (pair.matches()) {
        String keyword = pair.group(1).toUpperCase(Locale.ROOT);
        if (keyword.equals("CCSDS_OMM_VERS") || message.has(keyword)) {
          endMessage();
        }
        // Only numbers have a unit in brackets. A name may have brackets of its own.
        boolean name = keyword.equals("OBJECT_NAME");
        put(number, keyword, name ? line.substring(pair.start(2)) : pair.group(2));
      }
    }
    endMessage();
  }

  void readCsv(String text) {
    Table table =
        CsvText.table(
            file, text, Column.named("EPOCH"), Column.named("MEAN_MOTION", "semimajoraxis"));
    List<Column> columns = OmmMessage.KEYWORDS.stream().map(Column::named).toList();
    table.forEachRow(
        Limits.TERMINALS,
        row -> {
          columns.forEach(c -> row.find(c).ifPresent(value -> message.put(c.name(), value)));
          endMessage();
        });
  }

  private void put(int line, String keyword, String text) {
    String upper = keyword.toUpperCase(Locale.ROOT);
    if (OmmMessage.KEYWORDS.contains(upper) && !text.isBlank()) {
      message.put(upper, new Value(file, line, upper, TextFile.trim(text), '.'));
    }
  }

  private void endMessage() {
    message.moveTo(catalogue);
  }
}
