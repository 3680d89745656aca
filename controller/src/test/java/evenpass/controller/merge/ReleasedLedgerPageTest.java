package evenpass.controller.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.message.MalformedMessageException;
import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.visibility.Terminal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The file never changes: if a test here fails, mend the code. */
public class ReleasedLedgerPageTest {
  public static final LedgerPage PAGE =
      new LedgerPage(
          new LedgerPage.Key(41179, -2, 1),
          300,
          1772344800250L,
          7_200_000,
          List.of(
              new LedgerPage.Count(
                  "007",
                  9_000_000,
                  8_000_000,
                  2,
                  true,
                  List.of(new EnergyUse.Charge(1772344800000L, 0.25))),
              new LedgerPage.Count("\"Île\" 2", 0, 0, 1, false, List.of())));

  private static final Path FILE = Path.of("src/test/resources/released/ledger-page-version-1.bin");

  @Test
  void isReadAndIsStillWhatIsWritten() throws Exception {
    assertThat(LedgerPage.parse(Files.readAllBytes(FILE))).isEqualTo(PAGE);
    assertThat(FILE).hasBinaryContent(PAGE.bytes());
  }

  @Test
  void aLaterVersionOrAnotherLengthIsRefused() {
    byte[] bytes = PAGE.bytes();
    IntStream.rangeClosed(0, bytes.length + 1)
        .filter(length -> length != bytes.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> LedgerPage.parse(Arrays.copyOf(bytes, length)))
                    .isInstanceOf(MalformedMessageException.class));
    bytes[0] = 2;
    assertThatThrownBy(() -> LedgerPage.parse(bytes)).hasMessageContaining("version 2");
  }

  @Test
  void damageIsRefusedOrLeavesTheLedgerWithSoundNumbers() {
    Random random = new Random(1);
    Fleet fleet = SmallFleet.of(List.of(new Terminal("007", null, 30, 0, 1, 5)));

    SharedLedger shared = new SharedLedger(1, fleet, PAGE::writtenMs);
    for (int i = 0; i < 5000; i++) {
      byte[] bytes = PAGE.bytes();
      random.ints(2, 0, bytes.length).forEach(at -> bytes[at] = (byte) random.nextInt());
      try {
        shared.merge(LedgerPage.parse(bytes));
      } catch (MalformedMessageException refused) {
        assertThat(refused).hasMessageStartingWith("it ");
      }
    }
    assertThat(fleet.terminals()[0].account().creditBits()).isFinite().isPositive();
    assertThat(fleet.radiated().use("007").joulesInDayBefore(0)).isFinite().isPositive();
  }
}
