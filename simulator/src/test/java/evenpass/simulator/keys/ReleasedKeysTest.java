package evenpass.simulator.keys;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Folders of keys of versions 1 and 2. The files never change: if a test here fails, mend the code.
 * Each key is one digit repeated, and nobody has the key of the made-up CA.
 */
class ReleasedKeysTest {
  private static final Path FOLDER = Path.of("src/test/resources/released/keys");
  private static final Path RECORD = FOLDER.resolve("controller.keys");
  private static final String TAGGED_FILE = "terminals/_le_1~5b1328d19f94.key";

  @Test
  void theControllersFile() throws IOException {
    FleetKeys keys = FleetKeys.read(RECORD);
    assertThat(keys.holders()).containsExactly("@controller", "@operator", "t000", "Île 1");
    assertThat(keys.revoked()).containsExactly("lost buoy");
    assertThat(keys.credential("@controller"))
        .isEqualTo(
            new Credential(
                "@controller",
                "0".repeat(32),
                "23d5a10e20c17c2cf4fd9b2db86cb550",
                authority(),
                false));
  }

  @ParameterizedTest
  @CsvSource({
    "operator.key, @operator, 1, @operator, cb114625e116a13dbb3c164cc6a2813c",
    "terminals/t000.key, t000, 2, t000, 7eaf9564ac51c98ba4ddbc4ff710c40a",
    TAGGED_FILE + ", Île 1, 3, %C3%8Ele%201, 5de31accf7862efb58b76a4aa902cd89"
  })
  void aHoldersFile(String file, String id, String digit, String account, String password)
      throws IOException {
    Credential credential = Credential.read(FOLDER.resolve(file));
    assertThat(credential)
        .isEqualTo(new Credential(id, digit.repeat(32), password, authority(), false))
        .isEqualTo(FleetKeys.read(RECORD).credential(id));
    assertThat(credential.account()).isEqualTo(account);
  }

  @Test
  void aBackupOfTheControllersFileGivesTheSameFilesUnderTheSameNames(@TempDir Path restored)
      throws IOException {
    Files.copy(RECORD, restored.resolve("controller.keys"));
    Files.copy(FOLDER.resolve("ca.crt"), restored.resolve("ca.crt"));
    new KeyFolder(restored).update(UnaryOperator.identity(), null, null);
    for (String file :
        List.of("controller.keys", "operator.key", "terminals/t000.key", TAGGED_FILE)) {
      assertThat(restored.resolve(file)).hasSameBinaryContentAs(FOLDER.resolve(file));
    }
  }

  @Test
  void versionTwoHasShortKeysBesideLongOnes(@TempDir Path restored) throws IOException {
    Path folder = FOLDER.resolveSibling("keys-version-2");
    Credential shortKey = Credential.read(folder.resolve("terminals/t001.key"));
    assertThat(shortKey.pskBytes()).hasSize(16).containsOnly(0x44);
    assertThat(FleetKeys.read(FleetKeys.fileAt(folder)).credential("t001")).isEqualTo(shortKey);

    Files.copy(FleetKeys.fileAt(folder), restored.resolve("controller.keys"));
    Files.copy(FOLDER.resolve("ca.crt"), restored.resolve("ca.crt"));
    new KeyFolder(restored).update(UnaryOperator.identity(), null, null);
    for (String file : List.of("controller.keys", "terminals/t001.key")) {
      assertThat(restored.resolve(file)).hasSameBinaryContentAs(folder.resolve(file));
    }
    assertThat(restored.resolve("terminals/t000.key"))
        .hasSameBinaryContentAs(FOLDER.resolve("terminals/t000.key"));
  }

  private static String authority() throws IOException {
    return Files.readString(FOLDER.resolve("ca.crt")).replaceAll("-----[A-Z ]+-----|\n", "");
  }
}
