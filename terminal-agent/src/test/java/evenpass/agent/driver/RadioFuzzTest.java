package evenpass.agent.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.common.device.Pipe;
import evenpass.common.fields.JsonLine;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever a radio says, its driver goes on or gives a reason that is fit for a log. */
public class RadioFuzzTest {
  private static final Burst BURST =
      new Burst(7, Instant.EPOCH, Duration.ofMillis(50), 30, 1000, 0, 0);

  /** The input is all that the radio says before it hangs up. */
  public static void fuzzerTestOneInput(byte[] said) {
    RecordedAnswers answers = new RecordedAnswers(new ByteArrayInputStream(said));
    try (Radio radio = new LineRadio("fuzz", () -> answers)) {
      radio.open();
      assertThat(radio.backlogBits().orElse(0)).isNotNegative();
      radio.arm(BURST);
      radio.disarm();
      // A recording comes all at once, before it can be told to listen, so packets are read here.
      for (String line : new String(said, UTF_8).lines().skip(4).toList()) {
        assertThat(LineRadio.packet(JsonLine.parse(line)).bytes()).isNotEmpty();
      }
    } catch (IOException refused) {
      assertThat(refused.getMessage()).doesNotContainPattern("\\p{Cc}").hasSizeLessThan(200);
    }
  }

  static List<File> inputs() {
    return List.of(new File("src/test/resources/fuzz/radio").listFiles());
  }

  @ParameterizedTest
  @MethodSource("inputs")
  void survives(File input) throws IOException {
    fuzzerTestOneInput(Files.readAllBytes(input.toPath()));
  }

  private record RecordedAnswers(InputStream said) implements Pipe {
    @Override
    public int read(byte[] buffer) throws IOException {
      return said.read(buffer);
    }

    @Override
    public void write(byte[] bytes) {}

    @Override
    public void close() {}
  }
}
