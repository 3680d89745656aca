package evenpass.simulator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The records of versions 1 and 2 here never change: if a test fails, mend the code. */
class ReportCommandTest {
  private static final Path RECORD = Path.of("src/test/resources/released/record-version-1");

  private final StringWriter printed = new StringWriter();
  @TempDir Path folder;

  @Test
  void writesTheResultsOfAReleasedRecord() throws IOException {
    assertThat(report(RECORD)).isZero();

    assertThat(printed.toString())
        .contains("2 of 3 terminals in view", "25 granted, 25 sent, 19 decoded");
    assertThat(result("terminals.csv"))
        .containsExactly(
            "terminal,rate_bps,bursts,energy_j,longest_wait_s",
            "weir,437622.5,24,6,0.5",
            "\"Île \"\"2\"\"\",21137.5,1,0.25,5.75",
            "far,,0,0,");
    assertThat(result("bursts.csv"))
        .hasSize(26)
        .contains("0,weir,1,17.281,0,30,1.372,,17.281,false,EXAMPLE 1");
  }

  @Test
  void givesTheOpenBurstsOfAReleasedRecordOfTheRadioLink() throws IOException {
    Path radio = RECORD.resolveSibling("record-version-2");
    assertThat(report(radio, radio.toString())).as("given twice").isZero();

    assertThat(printed.toString())
        .contains("1 granted, 2 open, 3 sent, 3 decoded", "2 of 3 terminals were served");
    assertThat(result("bursts.csv").get(0)).endsWith(",satellite,access");
    assertThat(result("bursts.csv"))
        .hasSize(4)
        .endsWith(
            "14,weir,1,,15,15,0.09866666667,,20,true,MADE-UP POLAR,open",
            "16,bridge,1,35.022,0,30,4.041333333,,35.022,true,MADE-UP POLAR,granted");
    assertThat(result("terminals.csv")).contains("weir,40.96,1,0.007589466384,2.5");

    assertThat(report(radio, "--from=2027-01-02T11:09:04.500Z")).isZero();
    assertThat(result("bursts.csv")).hasSize(3);
  }

  @Test
  void takesOnlyTheSlotsBetweenTwoTimes() throws IOException {
    assertThat(report(RECORD, "--from=2026-12-24 17:12:44", "--until=2026-12-24T19:12:46+02:00"))
        .isZero();
    assertThat(result("bursts.csv")).hasSize(1 + 8);

    assertThat(report(RECORD, "--from=2027-01-01")).isEqualTo(2);
    assertThat(printed.toString()).contains("no slot between --from and --until");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16"})
  void anUnpackedCopyGivesTheSameResult(String charset) throws IOException {
    report(RECORD);
    List<String> clean = result("bursts.csv");

    assertThat(
            report(
                Files.writeString(
                    folder.resolve("copy.txt"),
                    text().replace("\n", "\r\n"),
                    Charset.forName(charset))))
        .isZero();
    assertThat(result("bursts.csv")).isEqualTo(clean);
  }

  @Test
  void saysWhatIsWrongWithItsInput() throws IOException {
    assertThat(report(folder.resolve("missing"))).isEqualTo(2);
    assertThat(report(folder)).isEqualTo(2);
    assertThat(report(Files.writeString(folder.resolve("other.jsonl"), "{\"version\":1}")))
        .isEqualTo(2);
    assertThat(
            report(
                Files.writeString(
                    folder.resolve("later.jsonl"),
                    text().replace("\"version\":1", "\"version\":3"))))
        .isEqualTo(2);

    assertThat(printed.toString())
        .hasLineCount(4)
        .containsSubsequence(
            "doesn't exist", "has no file such as", "is not a flight record", "of version 3");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  private static String text() throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(RECORD.resolve("flight-00000001.jsonl.gz")))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private List<String> result(String name) throws IOException {
    return Files.readAllLines(folder.resolve("out").resolve(name));
  }

  private int report(Path record, String... options) {
    PrintWriter writer = new PrintWriter(printed, true);
    return Main.commandLine()
        .setOut(writer)
        .setErr(writer)
        .execute(
            Stream.concat(
                    Stream.of("report", record.toString(), "--out=" + folder.resolve("out")),
                    Stream.of(options))
                .toArray(String[]::new));
  }
}
