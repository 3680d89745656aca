package evenpass.common.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CodecTest {
  private static final long NOW_MS = 1_800_000_000_000L;
  private static final GrantMessage GRANTS =
      new GrantMessage(
          "0",
          "t000",
          0xbeef,
          NOW_MS,
          50,
          0,
          List.of(new Grant(NOW_MS / 50 + 10, 38.125, 466_443, 2, 0, 0, 0)));
  private static final TerminalStatus STATUS =
      new TerminalStatus(0xbeef, NOW_MS, 3000, TerminalStatus.State.CLOCK, 33.0, null, 1, 2, 3);
  private static final Reply REPLY =
      new Reply("0", 0xbeef, NOW_MS, NOW_MS + 7, Reply.Verdict.DUPLICATE);

  @ParameterizedTest
  @EnumSource(Encoding.class)
  void everyMessageSurvivesTheWire(Encoding encoding) throws Exception {
    ControllerStatus status =
        new ControllerStatus(
            "0", NOW_MS, "paper", Map.of("frames", 3.0, "jain_index", 0.5), List.of("é"));
    assertThat(Codec.decodeGrants(Codec.encode(GRANTS, encoding))).isEqualTo(GRANTS);
    assertThat(Codec.decodeTerminalStatus(Codec.encode(STATUS, encoding))).isEqualTo(STATUS);
    assertThat(Codec.decodeReply(Codec.encode(REPLY, encoding))).isEqualTo(REPLY);
    assertThat(Codec.decodeControllerStatus(Codec.encode(status, encoding))).isEqualTo(status);
  }

  /** These bytes are in the field. They must never change, and docs/protocol.md shows them. */
  @Test
  void versionOneIsTheseBytes() {
    HexFormat hex = HexFormat.of();
    assertThat(hex.formatHex(Codec.encode(GRANTS, Encoding.CBOR)))
        .isEqualTo(
            "88016130647430303019beef1b000001a3185c500018320081870a1994ed1a00071e0b02000000");
    assertThat(hex.formatHex(Codec.encode(STATUS, Encoding.CBOR)))
        .isEqualTo("8a0119beef1b000001a3185c5000190bb8021980e8f6010203");
    assertThat(hex.formatHex(Codec.encode(REPLY, Encoding.CBOR)))
        .isEqualTo("8601613019beef1b000001a3185c50001b000001a3185c500702");
  }

  @Test
  void oneGrantFitsInFortyEightBytesEvenOnAKuBandOrbit() {
    Grant grant = new Grant(NOW_MS / 50 + 13, 40, 2_000_000, 4, 29, 6000, -330_000);
    assertThat(
            Codec.encode(
                new GrantMessage("0", "t255", 0xffff, NOW_MS, 50, 1000, List.of(grant)),
                Encoding.CBOR))
        .hasSizeLessThanOrEqualTo(48);
  }

  @ParameterizedTest
  @EnumSource(Encoding.class)
  void roundsAPowerDown(Encoding encoding) throws Exception {
    TerminalStatus status =
        new TerminalStatus(1, 0, 3000, TerminalStatus.State.READY, 33.0109, null, 0, 0, 0);
    assertThat(Codec.decodeTerminalStatus(Codec.encode(status, encoding)).maxPowerDbm())
        .isEqualTo(33.01);
  }

  @Test
  void takesAHelloTypedByHandAndIgnoresFieldsFromLaterReleases() throws Exception {
    TerminalStatus hello =
        Codec.decodeTerminalStatus(" {\"version\":1,\"new\":[true]}".getBytes(UTF_8));
    assertThat(hello.state()).isEqualTo(TerminalStatus.State.READY);
    assertThat(Codec.decodeReply(HexFormat.of().parseHex("870161300102030005")).sentMs())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "version":1       | "version":2        | version 2 is unknown
          "cap_dbm":38.125  | "cap_dbm":1e999    | cap_dbm must be
          "cap_dbm":38.125  | "cap_dbm":"38"     | cap_dbm has the wrong type
          "cap_dbm":38.125  | "cap_dbm":null     | cap_dbm is missing
          "slot_ms":50      | "slot_ms":0        | slot_ms must be
          "slot":           | "slot":99999       | slot must be
          "guard_us":0      | "guard_us":50000   | guard_us must be
          }]}               | }]}{}              | neither CBOR nor JSON
          """)
  void saysWhatIsWrongWithAMessage(String good, String bad, String reason) {
    String json = new String(Codec.encode(GRANTS, Encoding.JSON), UTF_8).replace(good, bad);
    assertThatThrownBy(() -> Codec.decodeGrants(json.getBytes(UTF_8)))
        .isInstanceOf(MalformedMessageException.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @EnumSource(Encoding.class)
  void refusesEveryTruncation(Encoding encoding) {
    byte[] whole = Codec.encode(GRANTS, encoding);
    for (int length = 0; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> Codec.decodeGrants(cut))
          .isInstanceOf(MalformedMessageException.class);
    }
  }
}
