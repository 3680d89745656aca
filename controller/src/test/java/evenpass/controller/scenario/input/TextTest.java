package evenpass.controller.scenario.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.error.BadInputException;
import evenpass.controller.Fixtures;
import evenpass.controller.scenario.RosterFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,250.5 | 1250.5",
        "1.250,5 | 1250.5",
        "2,000,000 | 2e6",
        "1 250,5 | 1250.5",
        "0,125 | 0.125",
        "10e6 | 1e7",
        "\u22123,5 | -3.5"
      })
  void readsANumberThatCanMeanOnlyOneThing(String text, double number) {
    assertThat(Value.ofOption("n", text).number(-1e9, 1e9)).isEqualTo(number);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1,250", "1,25,0", "1,250,5", "0x10", "5d", "Infinity", "1e999", ""})
  void refusesANumberThatCouldMeanTwoThingsOrNone(String text) {
    assertThatThrownBy(() -> Value.ofOption("n", text).number(-1e9, 1e9))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "1234567890123456789, 1234567890123456789",
    "-9223372036854775807, -9223372036854775807",
    "9_007_199_254_740_993, 9007199254740993",
    "9007199254740993.0, 9007199254740993",
    "1e3, 1000"
  })
  void readsEveryDigitOfALongSeed(String text, long seed) {
    assertThat(Value.ofOption("seed", text).whole(Long.MIN_VALUE, Long.MAX_VALUE)).isEqualTo(seed);
  }

  @Test
  void refusesASeedJustBeyondALong() {
    Value seed = Value.ofOption("seed", "9223372036854775808");
    assertThatThrownBy(() -> seed.whole(Long.MIN_VALUE, Long.MAX_VALUE))
        .isInstanceOf(BadInputException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", " ", " 000"})
  @Timeout(value = 10, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void refusesAHugeCellAtOnceWhateverIsExpectedOfIt(String filler) {
    Value cell = Value.ofOption("n", "1" + filler.repeat(500_000) + "x");
    List<ThrowingCallable> readings =
        List.of(
            () -> cell.number(0, 1),
            () -> cell.whole(0, 1),
            cell::powerDbm,
            cell::latitudeDeg,
            cell::longitudeDeg,
            cell::time);
    for (ThrowingCallable reading : readings) {
      assertThatThrownBy(reading).isInstanceOf(BadInputException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"id;;\na;;\n", "id|\na|\n", "Station;ID\nNorth;a\n", "id\na\n"})
  void findsTheSeparatorWhereOnlyOneColumnIsRequired(String text) {
    assertThat(RosterFile.ids(Fixtures.write(folder, "t.csv", text))).containsExactly("a");
  }

  @Test
  void namesTheLineOfAStrayByteInUtf8() throws IOException {
    byte[] bytes = "Bouée\nCôte\nab".getBytes(UTF_8);
    bytes[bytes.length - 2] = (byte) 0xe9;
    Path file = Files.write(folder.resolve("t.csv"), bytes);
    assertThatThrownBy(() -> TextFile.read(file, 1))
        .hasMessageContaining("t.csv:3: a byte that doesn't fit");
  }

  @Test
  void refusesAFileBeyondItsSize() throws IOException {
    Path file = Files.write(folder.resolve("s.yaml"), new byte[(1 << 20) + 1]);
    assertThatThrownBy(() -> Section.read(file))
        .hasMessageContaining("larger than the limit of 1 MiB");
  }

  @Test
  void refusesTooManyRowsBeforeReadingAny() {
    Table table = CsvText.table(Path.of("t.csv"), "id\n" + "a\n".repeat(11), Column.named("id"));
    List<Table.Row> rows = new ArrayList<>();
    assertThatThrownBy(() -> table.forEachRow(10, rows::add))
        .hasMessageContaining("t.csv:12: more rows than the limit of 10");
    assertThat(rows).isEmpty();
    table.forEachRow(11, rows::add);
    assertThat(rows).hasSize(11);
  }

  @ParameterizedTest
  @CsvSource({"'{a: ', nested deeper than the limit of 8", "'[', nested list", "'[*x, ', alias"})
  void refusesDeepNestingAndAliases(String opening, String message) {
    Path file = Fixtures.write(folder, "s.yaml", "a: " + opening.repeat(10_000));
    assertThatThrownBy(() -> Section.read(file)).hasMessageContaining(message);
  }
}
