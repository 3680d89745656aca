package evenpass.controller.receiver.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import evenpass.common.error.BadInputException;
import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.receiver.OpenSlotOutcome;
import evenpass.controller.receiver.OpenSlotOutcome.DecodedBurst;
import evenpass.controller.receiver.Outcome;
import evenpass.controller.receiver.Receiver;
import evenpass.controller.receiver.SlotPlan;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LineReceiverTest {
  private static final String GREETING = "{\"seq\":1,\"ok\":true,\"version\":1}\n";
  private static final String OUTCOME = "{\"slot\":7,\"terminal\":\"a\",\"decoded\":false}\n";
  private static final SlotPlan PLAN =
      new SlotPlan(
          7,
          Instant.parse("2026-03-01T00:00:00Z"),
          List.of(new SlotPlan.Entry("Køge \"2\"", 37, 3, 12.5, 900, 4)));

  private final List<Outcome> outcomes = new CopyOnWriteArrayList<>();
  private final List<OpenSlotOutcome> openSlots = new CopyOnWriteArrayList<>();

  @Test
  void announcesSlotsAndTakesOutcomesOverASocket(@TempDir Path folder) throws IOException {
    Path path = folder.resolve("s");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
        Receiver receiver = Receivers.find("unix:" + path)) {
      server.bind(UnixDomainSocketAddress.of(path));
      receiver.open(outcomes::add);
      try (SocketChannel modem = server.accept();
          BufferedReader heard = new BufferedReader(Channels.newReader(modem, UTF_8))) {
        assertThat(heard.readLine())
            .isEqualTo(
                "{\"op\":\"open\",\"protocol\":\"evenpass-modem\",\"version\":1,\"max_version\":3,\"seq\":1}");
        modem.write(
            UTF_8.encode(GREETING + OUTCOME + OUTCOME.replace("false", "true,\"snr_db\":9")));
        await().until(() -> outcomes.size() == 2);
        receiver.expect(PLAN);
        assertThat(heard.lines().filter(line -> line.contains("expect")).findFirst())
            .hasValue(
                """
                {"op":"expect","slot":7,"start":"2026-03-01T00:00:00Z","start_us":1772323200000000,\
                "bursts":[{"terminal":"Køge \\"2\\"","payload_bits":900,"mode":4,"snr_db":12.5,\
                "cap_dbm":37.0,"backoff_db":3.0}]}\
                """);
      }
    }
    assertThat(outcomes)
        .containsExactly(
            new Outcome(7, "a", false, OptionalDouble.empty()),
            new Outcome(7, "a", true, OptionalDouble.of(9)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "exit",
        "sleep 600",
        "yes",
        "echo '{\"slot\":7,\"terminal\":\"a\",\"decoded\":true,\"snr_db\":1e999}'; sleep 600"
      })
  @Tag("slow")
  void restartsAModemThatFailsAndLeavesNoneBehind(String fault) throws IOException {
    try (Receiver receiver =
        Receivers.find("exec:read -r open; printf '" + GREETING + OUTCOME + "'; " + fault)) {
      receiver.open(outcomes::add);
      await().until(() -> outcomes.size() >= 2);
    }
    assertThat(outcomes).noneMatch(Outcome::decoded);
    await().until(() -> ProcessHandle.current().descendants().findAny().isEmpty());
  }

  @Test
  void takesTheBytesOfTheReleasedConversationOfVersionTwo() throws IOException {
    List<byte[]> payloads = new CopyOnWriteArrayList<>();
    try (Receiver receiver =
        Receivers.find(
            "exec:read -r open; cat src/test/resources/released/modem-version-2.jsonl; sleep"
                + " 600")) {
      receiver.openWithPayloads((outcome, payload) -> payloads.add(payload));
      await().until(() -> payloads.size() >= 2);
    }
    assertThat(payloads).startsWith(new byte[] {0, -1, -2, '\n'}, new byte[0]);
  }

  @Test
  void holdsTheReleasedConversationOfVersionThree(@TempDir Path folder) throws IOException {
    Path released = Path.of("src/test/resources/released/modem-version-3.txt");
    Path heard = folder.resolve("heard");
    String replay =
        "exec:while read -r way text <&3; do if [ $way = '<' ]; then echo \"$text\"; else read -r"
            + " text; fi; echo \"$way $text\" >>'%s'; done 3<%s; cat >/dev/null";
    try (Receiver receiver = Receivers.find(replay.formatted(heard, released))) {
      receiver.useRadioLink(openSlots::add);
      receiver.open(outcomes::add);
      await().until(() -> !outcomes.isEmpty());
      receiver.expectOpen(
          new OpenSlot(
              7, PLAN.start(), List.of(new OpenSlot.Format(1, 400), new OpenSlot.Format(4, 900))));
      receiver.send(PLAN.start().plusNanos(250_000), new byte[] {0, -1, -2, '\n'});
      await().until(() -> openSlots.size() == 2);
    }

    assertThat(heard).hasSameTextualContentAs(released);
    assertThat(openSlots)
        .usingRecursiveComparison()
        .isEqualTo(
            List.of(
                new OpenSlotOutcome(
                    7,
                    List.of(
                        new DecodedBurst(12.5, new byte[] {0, -1, -2, '\n'}),
                        new DecodedBurst(3, new byte[] {1})),
                    true),
                new OpenSlotOutcome(8, List.of(), false)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2}\n{\"open_slot\":7,\"bursts\":[],\"collided\":false}",
        "3}\n{\"open_slot\":7,\"bursts\":[]}",
        "3}\n{\"open_slot\":7,\"collided\":false}",
        "3}\n{\"open_slot\":7,\"bursts\":[\"AQ==\"],\"collided\":false}",
        "3}\n{\"open_slot\":7,\"bursts\":[{\"data\":\"AQ==\"}],\"collided\":false}",
        "3}\n{\"open_slot\":7,\"bursts\":[{\"snr_db\":1e999}],\"collided\":false}"
      })
  @Tag("slow")
  void anEarlierVersionOrABadOutcomeIsAFaultOnTheRadioLink(String rest) throws IOException {
    try (Receiver receiver =
        Receivers.find(
            "exec:read -r open; echo '{\"seq\":1,\"ok\":true,\"version\":"
                + rest
                + "'; cat >/dev/null")) {
      receiver.useRadioLink(openSlots::add);
      receiver.open(outcomes::add);
      await().until(() -> Receivers.problem(receiver).isPresent());
    }

    assertThat(openSlots).isEmpty();
  }

  @Test
  @Tag("slow")
  void aRestartedModemIsGivenNoEarlierPacket(@TempDir Path folder) throws IOException {
    Path heard = folder.resolve("heard");
    // The first run reads nothing, so its packets wait until it is given up.
    String script =
        "exec:read -r open; printf '%s'; cd '%s'; mkdir first 2>/dev/null && sleep 600; cat >heard"
            .formatted(GREETING.replace("1}", "3}") + OUTCOME, folder);
    try (Receiver receiver = Receivers.find(script)) {
      receiver.useRadioLink(openSlots::add);
      receiver.open(outcomes::add);
      await().until(() -> outcomes.size() == 1);
      for (int packet = 0; packet < 100; packet++) {
        receiver.send(PLAN.start(), new byte[2048]);
      }
      await().until(() -> outcomes.size() == 2);
      receiver.send(PLAN.start(), new byte[] {1});
      await().until(() -> Files.exists(heard) && Files.readString(heard).contains("AQ=="));
    }

    assertThat(heard).content().containsOnlyOnce("send");
  }

  @Test
  void dropsSlotsThatTheModemDoesNotRead() throws IOException {
    try (Receiver receiver =
        Receivers.find("exec:printf '" + GREETING + OUTCOME + "'; sleep 600")) {
      receiver.open(outcomes::add);
      await().until(() -> !outcomes.isEmpty());
      assertThatThrownBy(
              () -> {
                for (int slot = 0; slot < 100_000; slot++) {
                  receiver.expect(PLAN);
                }
              })
          .isInstanceOf(IOException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"exec: ", "unix:", "sdr"})
  void refusesANameThatCanNeverWork(String name) {
    assertThatThrownBy(() -> Receivers.find(name)).isInstanceOf(BadInputException.class);
  }
}
