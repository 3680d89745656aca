package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Allocation;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.merge.MergedLedgerPages;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalDouble;
import java.util.zip.CRC32C;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A state file is refused, or a controller can fly with it and save one that it can read again. */
public class StateFuzzTest {
  /** The input is the file without its checksum, which a fuzzer would never guess. */
  public static void fuzzerTestOneInput(byte[] lines) throws IOException {
    Snapshot snapshot;
    try {
      snapshot = StateFormat.decode(withChecksum(lines));
    } catch (IOException refused) {
      return;
    }
    Dispatcher dispatcher = SmallFleet.dispatcher();
    snapshot.restore(dispatcher.fleet());
    for (int slot = 0; slot < 3; slot++) {
      for (Allocation burst : dispatcher.frame(slot, 1)) {
        assertThat(burst.payloadBits()).isPositive();
        dispatcher.settle(
            slot,
            dispatcher.fleet().terminals()[burst.terminal()],
            slot != 1,
            OptionalDouble.of(10));
      }
    }
    Snapshot saved =
        StateFormat.decode(
            StateFormat.encode(Snapshot.of(dispatcher.fleet(), MergedLedgerPages.NONE)));
    assertThat(saved.terminals().keySet())
        .containsAll(
            snapshot.terminals().keySet().stream()
                .filter(
                    id ->
                        dispatcher
                            .fleet()
                            .ledger()
                            .remembers(
                                snapshot.terminals().get(id).leftMs().orElse(snapshot.ageMs())))
                .toList());
  }

  static List<File> inputs() {
    return List.of(new File("src/test/resources/fuzz/state").listFiles());
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws IOException {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  private static byte[] withChecksum(byte[] lines) {
    CRC32C checksum = new CRC32C();
    checksum.update(lines);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(lines);
    file.writeBytes("{\"crc32c\":\"%08x\"}\n".formatted(checksum.getValue()).getBytes(UTF_8));
    return file.toByteArray();
  }
}
