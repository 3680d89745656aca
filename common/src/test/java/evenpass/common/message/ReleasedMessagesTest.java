package evenpass.common.message;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.common.message.Reply.Verdict;
import evenpass.common.message.TerminalStatus.State;
import evenpass.common.wire.Appointment;
import evenpass.common.wire.ExtendedGrants;
import evenpass.common.wire.ExtendedReply;
import evenpass.common.wire.ExtendedStatus;
import evenpass.common.wire.Obstacle;
import evenpass.common.wire.QueueStatus;
import evenpass.common.wire.Receipt;
import evenpass.common.wire.Sleep;
import evenpass.common.wire.WireCodec;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Messages of version 1, as programs in the field send them. The files never change: if a test here
 * fails, mend the code. A release that adds a field adds files, and still decodes these.
 */
class ReleasedMessagesTest {
  private static final Path FOLDER = Path.of("src/test/resources/released/messages");
  private static final long SENT_MS = 1_800_000_000_123L;
  private static final String AWKWARD_ID = "Île \"2\"";

  private static final TerminalStatus READY =
      new TerminalStatus(0xbeef, SENT_MS, 3000, State.READY, null, 800L, 0, 0, 0);
  private static final Reply ACCEPTED =
      new Reply("0", 0xbeef, SENT_MS, SENT_MS + 7, Verdict.ACCEPTED);

  private interface MessageDecoder<T> {
    T decode(byte[] bytes) throws MalformedMessageException;
  }

  @Test
  void grants() throws Exception {
    List<Grant> grants =
        List.of(
            new Grant(36_000_000_012L, 38.125, 466_443, 2, 0, 0, 0),
            new Grant(36_000_000_013L, -7.5, 5_000_000_000L, 1, 29, 6000, -330_000));
    assertBothWays(
        "grants",
        new GrantMessage("north", AWKWARD_ID, 0xbeef, SENT_MS, 50, 1500, grants),
        Codec::decodeGrants,
        Codec::encode);
    assertBothWays(
        "grants-none",
        new GrantMessage("0", "t000", 0, SENT_MS, 250, 0, List.of()),
        Codec::decodeGrants,
        Codec::encode);
  }

  @Test
  void aStatusWithEveryField() throws Exception {
    assertBothWays(
        "status",
        new TerminalStatus(0xbeef, SENT_MS, 60_000, State.READY, 33.01, 800L, 1, 2, 3),
        Codec::decodeTerminalStatus,
        Codec::encode);
  }

  @ParameterizedTest
  @EnumSource(names = {"CONNECTING", "CLOCK", "RADIO", "REFUSED", "LEAVING"})
  void aStatusWithNullsInEachOtherState(State state) throws Exception {
    assertBothWays(
        "status-" + word(state),
        new TerminalStatus(7, SENT_MS, 3000, state, null, null, 0, 0, 0),
        Codec::decodeTerminalStatus,
        Codec::encode);
  }

  /** Only other people's agents send these, since ours writes every field. */
  @ParameterizedTest
  @EnumSource
  void aStatusThatEndsEarly(Encoding encoding) throws Exception {
    assertThat(Codec.decodeTerminalStatus(read("status-hello", encoding)))
        .isEqualTo(new TerminalStatus(0, 0, 3000, State.READY, null, null, 0, 0, 0));
    assertThat(Codec.decodeTerminalStatus(read("status-short", encoding)))
        .isEqualTo(new TerminalStatus(7, SENT_MS, 500, State.CLOCK, null, null, 0, 0, 0));
  }

  @ParameterizedTest
  @EnumSource(names = {"ACCEPTED", "UNKNOWN", "DUPLICATE"})
  void aReplyWithEachVerdict(Verdict verdict) throws Exception {
    assertBothWays(
        "reply-" + word(verdict),
        new Reply("north", 0xbeef, SENT_MS, SENT_MS + 7, verdict),
        Codec::decodeReply,
        Codec::encode);
  }

  @Test
  void theControllersStatus() throws Exception {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("n_sic", 4.0);
    figures.put("jain_index", 0.875);
    figures.put("credit_bits", 9e9);
    assertBothWays(
        "controller-status",
        new ControllerStatus("north", SENT_MS, "lookahead", figures, List.of("t017", AWKWARD_ID)),
        Codec::decodeControllerStatus,
        Codec::encode);
    assertBothWays(
        "controller-status-bare",
        new ControllerStatus("0", SENT_MS, "paper", Map.of(), List.of()),
        Codec::decodeControllerStatus,
        Codec::encode);
  }

  @Test
  void aQueueAndItsReceipts() throws Exception {
    assertBothWays(
        "status-queue",
        new ExtendedStatus(
            READY, new QueueStatus(0xabcdef012345L, 5, 192, 256, 60L, false), Sleep.NEVER, false),
        WireCodec::decodeTerminalStatus,
        WireCodec::encode);
    assertBothWays(
        "status-checksum",
        new ExtendedStatus(
            READY, new QueueStatus(0xabcdef012345L, 5, 128, 0, null, true), Sleep.NEVER, false),
        WireCodec::decodeTerminalStatus,
        WireCodec::encode);
    Receipt receipt =
        new Receipt(
            36_000_000_002L,
            List.of(new Receipt.NumberRange(0, 5), new Receipt.NumberRange(7, 2)),
            List.of(new Receipt.Part(5, 0, 1200)));
    assertBothWays(
        "reply-receipt",
        new ExtendedReply(ACCEPTED).withReceipt(receipt),
        WireCodec::decodeReply,
        WireCodec::encode);
    assertBothWays(
        "grants-receipt",
        new ExtendedGrants(
            new GrantMessage("0", "t000", 0xbeef, SENT_MS, 50, 0, List.of()), receipt, 0),
        WireCodec::decodeGrants,
        WireCodec::encode);
  }

  @Test
  void sleepAndItsAppointments() throws Exception {
    assertBothWays(
        "status-sleep",
        new ExtendedStatus(READY, null, Sleep.ASKS, false),
        WireCodec::decodeTerminalStatus,
        WireCodec::encode);
    List<Appointment> appointments =
        List.of(
            new Appointment(1_800_000_600, 1_800_000_630, 1_800_000_830),
            new Appointment(1_800_005_830, 1_800_005_830, 1_800_005_920));
    assertBothWays(
        "reply-appointments",
        new ExtendedReply(ACCEPTED).withAppointments(appointments),
        WireCodec::decodeReply,
        WireCodec::encode);
  }

  @Test
  void aConstellationsCarrierAndSatellites() throws Exception {
    assertBothWays(
        "grants-carrier",
        new ExtendedGrants(
            new GrantMessage(
                "0",
                "t000",
                0xbeef,
                SENT_MS,
                50,
                0,
                List.of(new Grant(36_000_000_012L, 30, 900, 1, 0, 0, 0))),
            null,
            401_100_000),
        WireCodec::decodeGrants,
        WireCodec::encode);
    assertBothWays(
        "reply-satellite",
        new ExtendedReply(ACCEPTED)
            .withAppointments(
                List.of(new Appointment(1_800_000_600, 1_800_000_630, 1_800_000_830, 41_179)))
            .withSatellite(41_188),
        WireCodec::decodeReply,
        WireCodec::encode);
  }

  @Test
  void aStatusWithTheAirtimeThatIsLeft() throws Exception {
    assertBothWays(
        "status-airtime",
        new ExtendedStatus(READY, null, Sleep.ASKS, false, 35_760L),
        WireCodec::decodeTerminalStatus,
        WireCodec::encode);
  }

  @Test
  void aReplyWithAnObstacle() throws Exception {
    assertBothWays(
        "reply-obstacle",
        new ExtendedReply(ACCEPTED).withObstacle(Obstacle.TOO_WEAK),
        WireCodec::decodeReply,
        WireCodec::encode);
  }

  private static <T> void assertBothWays(
      String name, T message, MessageDecoder<T> decoder, BiFunction<T, Encoding, byte[]> encoder)
      throws Exception {
    for (Encoding encoding : List.of(Encoding.CBOR, Encoding.JSON)) {
      byte[] bytes = read(name, encoding);
      assertThat(decoder.decode(bytes)).as("%s from %s", name, encoding).isEqualTo(message);
      assertThat(encoder.apply(message, encoding)).as("%s as %s", name, encoding).isEqualTo(bytes);
    }
  }

  private static byte[] read(String name, Encoding encoding) throws IOException {
    return Files.readAllBytes(FOLDER.resolve(name + "." + word(encoding)));
  }

  private static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
