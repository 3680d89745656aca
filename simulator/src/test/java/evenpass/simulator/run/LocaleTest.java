package evenpass.simulator.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import evenpass.simulator.endtoend.Tools;
import evenpass.simulator.keys.KeyFolder;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.Shortfall;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/** Files are the same where the user's locale has digits of its own. */
@Isolated
class LocaleTest {
  private final Locale before = Locale.getDefault(Locale.Category.FORMAT);

  @TempDir Path folder;

  @BeforeEach
  void useArabicDigits() {
    Locale.setDefault(Locale.Category.FORMAT, Locale.forLanguageTag("ar-EG-u-nu-arab"));
  }

  @AfterEach
  void restoreTheLocale() {
    Locale.setDefault(Locale.Category.FORMAT, before);
  }

  @Test
  void mosquittoCanReadItsPacketLimit() throws Exception {
    new KeyFolder(folder).update(UnaryOperator.identity(), null, null);
    assertThat(folder.resolve("mosquitto/mosquitto.conf"))
        .content(UTF_8)
        .containsPattern("max_packet_size [0-9]+\n");
  }

  @Test
  void aShortfallIsExplainedWithPlainDigits() throws Exception {
    Result result =
        TestRuns.plan(Tools.scenario(folder, "scheduler: round-robin\nterminals: {grid: 16}"));
    assertThat(Shortfall.explain(result).orElseThrow()).contains("hold only").isASCII();
  }
}
