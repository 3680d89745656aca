package evenpass.common.radiolink;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.burst.BurstCheck;
import evenpass.common.burst.BurstFormat;
import evenpass.common.burst.Fragment;
import evenpass.common.geometry.Vec;
import evenpass.common.keys.Credential;
import evenpass.common.message.Grant;
import evenpass.common.message.Reply;
import evenpass.common.message.TerminalStatus;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packets of version 1 are read and written as they were released. */
class ReleasedPacketsTest {
  static final String BEAM = "north";
  static final long SENT_MS = 1_800_000_000_032L;
  static final long RUN = 1_799_990_000;
  static final int SATELLITE = 41_179;

  /** The beacon's keys are the first pair of RFC 8032, section 7.1. */
  static final Credential KEY =
      new Credential(
          "t000",
          "000102030405060708090a0b0c0d0e0f",
          "",
          "",
          false,
          "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");

  private static final String PKCS8_PREFIX = "302e020100300506032b657004220420";
  private static final String SEED =
      "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";

  private static final long SLOT = SENT_MS / 250;
  private static final long QUEUE_ID = 0x1234_5678_9abcL;

  static final Beacon BEACON =
      new Beacon(
          SENT_MS,
          RUN,
          SATELLITE,
          250,
          10_000,
          9600,
          new Beacon.SignalPathModel(
              new SatelliteMotion(
                  new Vec(4_000_000, -3_000_000, 5_000_000), new Vec(-5000.5, 2000, 5200)),
              401_000_000,
              10,
              12.345),
          new Beacon.PowerRange(10, 30, 1),
          new Beacon.OpenSlots(
              List.of(SLOT + 1, SLOT + 3, SLOT + 4),
              1250,
              1.5,
              List.of(new Beacon.OpenFormat(3, 592, -3), new Beacon.OpenFormat(6, 1160, 1))));

  static final Answer ANSWER =
      new Answer(
          0xbeef,
          SENT_MS,
          new Answer.StatusReply(
              Reply.Verdict.ACCEPTED,
              Obstacle.NO_ENERGY,
              List.of(
                  new Appointment(
                      1_800_005_000, 1_800_005_100, 1_800_005_600, SATELLITE, 401_000_000),
                  new Appointment(
                      1_800_011_000, 1_800_011_020, 1_800_011_400, 40_086, 401_025_000))),
          new Receipt(
              SLOT - 2,
              List.of(new Receipt.NumberRange(0, 300)),
              List.of(new Receipt.Part(301, 0, 64))),
          List.of(new Grant(SLOT + 2, 27.5, 1160, 1, 6, 0, 0)));

  static final StatusBurst BURST =
      new StatusBurst(
          new ExtendedStatus(
              new TerminalStatus(0xbeef, 0, 5000, TerminalStatus.State.READY, 29.5, 4000L, 1, 2, 3),
              new QueueStatus(
                  QUEUE_ID,
                  300,
                  8 * (new BurstFormat(0, BurstCheck.NONE).headerBytes() + 4),
                  200,
                  3600L,
                  false),
              Sleep.ASKS,
              false,
              35_000L),
          21.5,
          new BurstFormat(QUEUE_ID, BurstCheck.NONE)
              .write(List.of(new Fragment(300, 0, new byte[] {1, 2, 3}, true)), SLOT * 250));

  static PrivateKey signingKey() throws GeneralSecurityException {
    return KeyFactory.getInstance("Ed25519")
        .generatePrivate(new PKCS8EncodedKeySpec(HexFormat.of().parseHex(PKCS8_PREFIX + SEED)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void beacon(boolean hasKey) throws Exception {
    byte[] written = BeaconFormat.write(BEACON, BEAM, hasKey ? signingKey() : null);
    byte[] released = released("beacon", hasKey);

    assertThat(written).isEqualTo(released);
    assertThat(
            BeaconFormat.reader(BEAM, hasKey ? KEY.beaconKey().orElseThrow() : null).read(released))
        .isEqualTo(BEACON);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void answer(boolean hasKey) throws Exception {
    AnswerFormat format = new AnswerFormat(terminal(hasKey), SATELLITE, RUN, 250);
    byte[] written = format.write(ANSWER, QUEUE_ID);
    byte[] released = released("answer", hasKey);

    assertThat(written).isEqualTo(released);
    assertThat(format.read(released, SENT_MS + 100, QUEUE_ID)).isEqualTo(ANSWER);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void burst(boolean hasKey) throws Exception {
    byte[] written = BURST.write(terminal(hasKey), SATELLITE, RUN, SLOT * 250);
    byte[] released = released("burst", hasKey);

    assertThat(written).isEqualTo(released);
    assertThat(StatusBurst.read(released, terminal(hasKey), SATELLITE, RUN, SLOT * 250))
        .usingRecursiveComparison()
        .isEqualTo(BURST);
  }

  /** An answer carries these by their places, so a new one goes last, and 16 is the most. */
  @Test
  void verdictsAndObstaclesKeepTheirCodes() {
    assertThat(Stream.of(Reply.Verdict.values()).map(Enum::name))
        .startsWith("ACCEPTED", "UNKNOWN", "DUPLICATE")
        .hasSizeLessThanOrEqualTo(16);
    assertThat(Stream.of(Obstacle.values()).map(Enum::name))
        .startsWith(
            "NONE",
            "OUT_OF_VIEW",
            "TOO_WEAK",
            "SUSPENDED",
            "NO_ENERGY",
            "NO_DEMAND",
            "NOT_STARTED",
            "NO_AIRTIME")
        .hasSizeLessThanOrEqualTo(16);
  }

  static TerminalIdentity terminal(boolean hasKey) {
    return new TerminalIdentity(BEAM, KEY.id(), hasKey ? KEY : null);
  }

  private static byte[] released(String kind, boolean hasKey) throws IOException {
    Path file =
        Path.of(
            "src/test/resources/released/radio-link",
            "%s-version-1-%s.bin".formatted(kind, hasKey ? "signed" : "plain"));

    return Files.readAllBytes(file);
  }
}
