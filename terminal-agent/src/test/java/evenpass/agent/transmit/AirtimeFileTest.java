package evenpass.agent.transmit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.budget.Airtime;
import evenpass.common.budget.Licence;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AirtimeFileTest {
  private static final Path RELEASED =
      Path.of("src/test/resources/released/airtime-version-1.jsonl");
  private static final long NOW_MS = 1_800_000_001_000L;
  private static final Airtime IN_RELEASED =
      Airtime.NONE.plus(1_800_000_000_240L, 480_000).withReserve(1_800_000_600_240L, 4_500_000);

  @TempDir Path folder;

  @Test
  void writesAndReadsTheReleasedFormat() throws IOException {
    assertThat(read()).isEqualTo(Airtime.NONE);
    try (AirtimeFile file = new AirtimeFile(folder)) {
      file.store(Airtime.NONE.plus(NOW_MS, 1));
      file.store(IN_RELEASED);
    }
    assertThat(file()).hasSameTextualContentAs(RELEASED);
    assertThat(read()).isEqualTo(IN_RELEASED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "\0\0\0",
        "{\"version\":1,\"charges\":1}\n",
        "{\"version\":1,\"charges\":1}\n{\"end_ms\":5,\"us\":-9}"
      })
  void aDamagedFileCostsOneHourHoweverOftenTheAgentStarts(String text) throws IOException {
    Files.writeString(file(), text);
    assertThat(read().usedUs(NOW_MS)).isEqualTo(36_000_000);
    try (AirtimeFile file = new AirtimeFile(folder)) {
      long laterMs = NOW_MS + Licence.WINDOW_MS;
      assertThat(file.read(new Licence(0.01, 30), laterMs).usedUs(laterMs)).isZero();
    }
  }

  @Test
  void refusesALaterVersionAndLeavesItAlone() throws IOException {
    Files.writeString(file(), "{\"version\":2}");
    assertThatThrownBy(this::read).hasMessageContaining("has version 2");
    assertThat(file()).hasContent("{\"version\":2}");
  }

  private Airtime read() {
    try (AirtimeFile file = new AirtimeFile(folder)) {
      return file.read(new Licence(0.01, 30), NOW_MS);
    }
  }

  private Path file() {
    return folder.resolve("airtime.jsonl");
  }
}
