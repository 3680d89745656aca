package evenpass.simulator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the result files to the same bytes while the code is restructured. */
@Tag("slow")
class PinnedResultsTest {
  private static final Path PINNED = Path.of("src/test/resources/pinned");

  @ParameterizedTest
  @CsvSource({
    "simulate --transport virtual, sleepers",
    "simulate --transport virtual, messages",
    "simulate --transport virtual, limits",
    "simulate --transport virtual, faults",
    "simulate --transport virtual, constellation",
    "simulate --transport virtual, shared-sleepers",
    "simulate --transport virtual, paper",
    "plan, demands"
  })
  void writesTheSameBytes(String command, String name) throws Exception {
    Path out = Path.of("target/pinned", name);
    StringWriter printed = new StringWriter();
    String call = command + " " + PINNED.resolve(name + ".yaml") + " --out " + out;
    Main.commandLine()
        .setOut(new PrintWriter(printed))
        .setErr(new PrintWriter(printed))
        .execute(call.split(" ", -1));
    assertThat(digests(out))
        .as(name)
        .isEqualTo(Files.readAllLines(PINNED.resolve(name + ".sha256")));
  }

  private static List<String> digests(Path out) throws IOException, NoSuchAlgorithmException {
    List<String> lines = new ArrayList<>();
    try (Stream<Path> files = Files.list(out)) {
      for (Path file : files.sorted().toList()) {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
        lines.add(HexFormat.of().formatHex(digest) + "  " + file.getFileName());
      }
    }
    return lines;
  }
}
