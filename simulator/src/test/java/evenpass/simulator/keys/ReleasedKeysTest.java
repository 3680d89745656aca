package evenpass.simulator.keys;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.keys.Credential;
import evenpass.controller.link.keys.FleetKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.Signature;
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
  private static final Path WITH_BEACON = FOLDER.resolveSibling("keys-with-beacon");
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
        .usingRecursiveComparison()
        .ignoringFields("beaconKeyHex")
        .isEqualTo(FleetKeys.read(RECORD).credential(id));
    assertThat(credential.beaconKey()).isEmpty();
    assertThat(credential.account()).isEqualTo(account);
  }

  @Test
  void aBackupOfTheControllersFileGivesTheSameKeysUnderTheSameNames(@TempDir Path restored)
      throws IOException {
    Files.copy(RECORD, restored.resolve("controller.keys"));
    Files.copy(FOLDER.resolve("ca.crt"), restored.resolve("ca.crt"));
    new KeyFolder(restored).update(UnaryOperator.identity(), null, null);
    for (String file : List.of("controller.keys", "operator.key")) {
      assertThat(restored.resolve(file)).hasSameBinaryContentAs(FOLDER.resolve(file));
    }
    for (String file : List.of("terminals/t000.key", TAGGED_FILE)) {
      assertGainsOnlyTheBeaconsKey(restored.resolve(file), FOLDER.resolve(file));
    }
  }

  @Test
  void versionTwoHasShortKeysBesideLongOnes(@TempDir Path restored) throws IOException {
    Path folder = FOLDER.resolveSibling("keys-version-2");
    Credential shortKey = Credential.read(folder.resolve("terminals/t001.key"));
    assertThat(shortKey.pskBytes()).hasSize(16).containsOnly(0x44);
    assertThat(FleetKeys.read(FleetKeys.fileAt(folder)).credential("t001"))
        .usingRecursiveComparison()
        .ignoringFields("beaconKeyHex")
        .isEqualTo(shortKey);

    Files.copy(FleetKeys.fileAt(folder), restored.resolve("controller.keys"));
    Files.copy(FOLDER.resolve("ca.crt"), restored.resolve("ca.crt"));
    new KeyFolder(restored).update(UnaryOperator.identity(), null, null);
    assertThat(FleetKeys.fileAt(restored)).hasSameBinaryContentAs(FleetKeys.fileAt(folder));
    assertGainsOnlyTheBeaconsKey(
        restored.resolve("terminals/t001.key"), folder.resolve("terminals/t001.key"));
    assertGainsOnlyTheBeaconsKey(
        restored.resolve("terminals/t000.key"), FOLDER.resolve("terminals/t000.key"));
  }

  @Test
  void aTerminalChecksTheBeaconsOfItsControllerBeforeAndAfterAReissue()
      throws GeneralSecurityException {
    PublicKey key =
        Credential.read(WITH_BEACON.resolve("terminals/t000.key")).beaconKey().orElseThrow();

    assertThat(checks(key, FleetKeys.read(RECORD))).isTrue();
    assertThat(checks(key, FleetKeys.read(FleetKeys.fileAt(WITH_BEACON)))).isTrue();
    assertThat(checks(key, KeyIssuer.newFleet().keys())).isFalse();
  }

  @Test
  void reissuingTheControllersKeyKeepsTheBeaconsSeed(@TempDir Path folder) throws IOException {
    Files.copy(RECORD, folder.resolve("controller.keys"));
    Files.copy(FOLDER.resolve("ca.crt"), folder.resolve("ca.crt"));

    for (int run = 0; run < 2; run++) {
      new KeyFolder(folder).update(keys -> keys.issuing(List.of("@controller")), null, null);
    }

    FleetKeys keys = FleetKeys.read(FleetKeys.fileAt(folder));
    assertThat(keys.credential("@controller").psk()).isNotEqualTo("0".repeat(32));
    assertThat(keys.beacon()).isEqualTo(FleetKeys.read(RECORD).beacon());
    assertThat(folder.resolve("terminals/t000.key"))
        .hasSameBinaryContentAs(WITH_BEACON.resolve("terminals/t000.key"));
    assertThat(FleetKeys.fileAt(WITH_BEACON))
        .hasContent(FleetKeys.read(FleetKeys.fileAt(WITH_BEACON)).format());
  }

  private static boolean checks(PublicKey key, FleetKeys signer) throws GeneralSecurityException {
    Signature signature = Signature.getInstance("Ed25519");
    signature.initSign(signer.beaconSigningKey());
    signature.update((byte) 1);
    byte[] signed = signature.sign();
    signature.initVerify(key);
    signature.update((byte) 1);
    return signature.verify(signed);
  }

  /** The version stays too, so a released program reads the file and ignores the new line. */
  private static void assertGainsOnlyTheBeaconsKey(Path written, Path released) throws IOException {
    List<String> before = Files.readAllLines(released);
    assertThat(Files.readAllLines(written))
        .hasSize(before.size() + 1)
        .startsWith(before.subList(0, before.size() - 1).toArray(String[]::new));
    assertThat(Credential.read(written).beaconKey()).isPresent();
  }

  private static String authority() throws IOException {
    return Files.readString(FOLDER.resolve("ca.crt")).replaceAll("-----[A-Z ]+-----|\n", "");
  }
}
