package evenpass.controller.operate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnergyKeeperTest {
  /** The file never changes: if a test of it fails, mend the code. */
  private static final Path RELEASED =
      Path.of("src/test/resources/released/energy-version-1.jsonl");

  private static final List<EnergyLedger.TerminalCharge> CHARGES =
      List.of(
          entry("007", 1772344800250L, 0.25),
          entry("\"Île\" 2", 1772344800500L, 1.25e-5),
          entry("007", 1772348400000L, 0.5));

  @TempDir Path folder;

  @Test
  void theReleasedFileIsReadAndIsStillWhatIsWritten() throws IOException {
    EnergyKeeper keeper = open();
    CHARGES.forEach(charge -> assertThat(keeper.save(List.of(charge))).isCompletedWithValue(true));
    assertThat(file()).hasSameBinaryContentAs(RELEASED);
    assertThat(open().found()).containsExactlyInAnyOrderElementsOf(CHARGES);
  }

  @Test
  void isFailingUntilASaveSucceeds() throws IOException {
    EnergyKeeper keeper = open();
    Files.createDirectory(file());
    assertThat(keeper.save(CHARGES)).isCompletedWithValue(false);
    assertThat(keeper.isFailing()).isTrue();
    Files.delete(file());
    assertThat(keeper.save(CHARGES)).isCompletedWithValue(true);
    assertThat(keeper.isFailing()).isFalse();
  }

  @Test
  void aFileThatIsCutOffAnywhereKeepsItsWholeLinesAndTakesMore() throws IOException {
    byte[] whole = Files.readAllBytes(RELEASED);
    EnergyLedger.TerminalCharge more = entry("new", 5, 1);
    for (int length = 0; length < whole.length; length += 7) {
      Files.write(file(), Arrays.copyOf(whole, length));
      int lineEnds = (int) IntStream.range(0, length).filter(i -> whole[i] == '\n').count();
      assertThat(open().save(List.of(more))).isCompletedWithValue(true);
      assertThat(open().found()).hasSize(Math.max(1, lineEnds)).contains(more);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\u0001?",
        "",
        "[1]",
        "{\"id\":",
        "{\"id\":{\"j\":[",
        "{\"id\":\"x\",\"end_ms\":1,\"j\":-1}",
        "{\"id\":\"x\",\"end_ms\":1,\"j\":1e999}"
      })
  void aDamagedLineCostsNoOther(String line) throws IOException {
    List<String> lines = new ArrayList<>(Files.readAllLines(RELEASED));
    lines.add(2, line);
    Files.write(file(), lines);
    assertThat(open().found()).containsExactlyInAnyOrderElementsOf(CHARGES);
  }

  @Test
  void aLaterVersionIsRefused() throws IOException {
    Files.writeString(file(), "{\"version\":2}\n");
    assertThatThrownBy(this::open)
        .hasMessageContaining("energy.jsonl")
        .hasMessageContaining("version 2");
  }

  @Test
  void aSaveThatFailedIsMadeUpByTheNext() throws IOException {
    EnergyKeeper keeper = open();
    Path obstacle = Files.createDirectories(file().resolve("in-the-way"));
    assertThat(keeper.save(CHARGES.subList(0, 2))).isCompletedWithValue(false);
    Files.delete(obstacle);
    Files.delete(file());
    assertThat(keeper.save(CHARGES.subList(2, 3))).isCompletedWithValue(true);
    assertThat(open().found()).containsExactlyInAnyOrderElementsOf(CHARGES);
  }

  @Test
  void monthsOfChargesLeaveASmallFileWithTheLastDay() throws IOException {
    EnergyKeeper keeper = open();
    for (long day = 0; day < 90; day++) {
      long dayMs = day * EnergyUse.DAY_MS;
      assertThat(
              keeper.save(IntStream.range(0, 500).mapToObj(t -> entry("t" + t, dayMs, 1)).toList()))
          .isCompletedWithValue(true);
    }
    EnergyLedger ledger = new EnergyLedger();
    open().found().forEach(ledger::add);
    assertThat(Files.readAllLines(file())).hasSizeLessThan(12_000);
    assertThat(ledger.use("t7").joulesInDayBefore(90 * EnergyUse.DAY_MS - 1)).isEqualTo(1);
    assertThat(ledger.use("t7").joulesInDayBefore(90 * EnergyUse.DAY_MS)).isZero();
  }

  private EnergyKeeper open() throws IOException {
    return new EnergyKeeper(folder, Runnable::run);
  }

  private Path file() {
    return folder.resolve("energy.jsonl");
  }

  private static EnergyLedger.TerminalCharge entry(String id, long endMs, double joules) {
    return new EnergyLedger.TerminalCharge(id, new EnergyUse.Charge(endMs, joules));
  }
}
