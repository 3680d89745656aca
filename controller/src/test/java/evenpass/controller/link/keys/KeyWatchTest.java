package evenpass.controller.link.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyWatchTest {
  private final FleetKeys keys = TestKeys.of("a", " b/é ", "c");
  private final List<Set<String>> withdrawals = new ArrayList<>();

  @TempDir Path folder;
  private Path file;
  private KeyWatch watch;

  @BeforeEach
  void watchAFile() throws IOException {
    file = Files.writeString(folder.resolve(FleetKeys.FILE_NAME), keys.format());
    watch = new KeyWatch(folder);
    watch.ring().onWithdrawal(withdrawals::add);
  }

  @Test
  void withdrawsRevokedAndReissuedKeysAndNoOthers() throws IOException {
    Map<String, String> psks = new HashMap<>(TestKeys.of(" b/é ", "d").psks());
    psks.put("c", "f".repeat(32));
    replace(new FleetKeys(psks, Set.of("a"), Set.of(), "").format());
    assertThat(withdrawals).containsExactly(Set.of("a", "c"));
    assertThat(watch.ring().keys().credential(" b/é ")).isEqualTo(keys.credential(" b/é "));
    assertThat(watch.ring().keys().admits("d")).isTrue();
  }

  @Test
  void keepsTheOldKeysUntilTheFileIsWholeAgain() throws IOException {
    String next = TestKeys.revoking(keys, "a").format();
    replace(next.substring(0, next.indexOf("revoked")));
    replace(next.replace("revoked a", "revoked c"));
    Files.delete(file);
    watch.poll();
    assertThat(withdrawals).isEmpty();
    assertThat(watch.ring().problem()).isPresent();
    replace(next.replace("\n", "\r\n"));
    assertThat(watch.ring().problem()).isEmpty();
    assertThat(withdrawals).containsExactly(Set.of("a"));
  }

  @Test
  void aRevocationCountsOnceAReadErrorHasPassedThoughTheFileLooksTheSame() throws IOException {
    String next = TestKeys.revoking(keys, "a").format();
    replace("?".repeat(next.getBytes(UTF_8).length));
    FileTime modified = Files.getLastModifiedTime(file);

    Files.setLastModifiedTime(Files.writeString(file, next), modified);
    watch.poll();

    assertThat(withdrawals).containsExactly(Set.of("a"));
  }

  @Test
  void namesAFileFromALaterReleaseAndQuotesNoneOfIt() throws IOException {
    Files.writeString(file, keys.format().replace("keys 1\n", "keys 3\n"));
    assertThatThrownBy(() -> FleetKeys.read(file))
        .hasMessage(file + " is from another release; this one reads up to version 2");
  }

  private void replace(String text) throws IOException {
    Files.move(
        Files.writeString(folder.resolve("draft"), text), file, StandardCopyOption.ATOMIC_MOVE);
    watch.poll();
  }
}
