package evenpass.agent.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import evenpass.agent.radio.Burst;
import evenpass.agent.radio.Radio;
import evenpass.agent.radio.ReceivedPacket;
import evenpass.common.device.ChildProcess;
import evenpass.common.device.Pipe;
import evenpass.common.error.BadInputException;
import evenpass.common.fields.JsonLine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each radio here is a few words of shell. */
@Tag("slow")
class LineRadioTest {
  /** Reads a request, and says yes with any further fields. */
  private static final String OK =
      """
      ok() { read -r line; seq=${line##*:}; echo "{\\"seq\\":${seq%?},\\"ok\\":true$1}"; }
      greet() { ok ',"version":1'; }
      """;

  private static final Burst BURST =
      new Burst(
          7, Instant.parse("2026-03-01T00:00:00.000250Z"), Duration.ofMillis(48), 30.5, 99, 2, -9);

  private final List<ReceivedPacket> packets = new CopyOnWriteArrayList<>();

  @TempDir Path folder;

  @AfterEach
  void nothingIsLeftBehind() {
    await().until(() -> ProcessHandle.current().descendants().findAny().isEmpty());
    await()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().startsWith("evenpass-radio-")));
  }

  @Test
  void armsInTheDocumentedWordsAndReportsTheBacklog() throws IOException {
    Path heard = folder.resolve("heard");
    try (Radio radio =
        shell("greet; ok; echo \"$line\" >'" + heard + "'; ok ',\"backlog_bits\":800'; ok")) {
      radio.open();
      radio.arm(BURST);
      assertThat(radio.backlogBits()).hasValue(800);
      assertThat(radio.backlogBits()).isEmpty();
    }
    assertThat(heard)
        .hasContent(
            """
            {"op":"arm","slot":7,"start":"2026-03-01T00:00:00.000250Z",\
            "start_us":1772323200000250,"duration_us":48000,"power_dbm":30.5,"payload_bits":99,\
            "mode":2,"doppler_hz":-9,"seq":2}\
            """);
  }

  @Test
  void holdsTheReleasedConversationOfVersionTwo() throws IOException {
    Path released = Path.of("src/test/resources/released/radio-version-2.txt");
    Path heard = folder.resolve("heard");
    String replay =
        "grep '^<' %s | while read -r way answer; do read -r line <&3; echo \"> $line\" >>'%s';"
            + " echo \"$answer\"; done";
    try (Radio radio = shell("exec 3<&0; " + replay.formatted(released, heard))) {
      radio.open();
      assertThat(radio.maxPayloadBytes()).isEqualTo(255);
      radio.arm(BURST, new byte[] {0, -1, -2, '\n'});
    }
    assertThat(Files.readAllLines(heard))
        .isEqualTo(
            Files.readAllLines(released).stream()
                .filter(line -> line.startsWith(">"))
                .map(line -> line.replace("\"max_version\":2", "\"max_version\":3"))
                .toList());
  }

  @Test
  void holdsTheReleasedConversationOfVersionThree() throws IOException {
    Path released = Path.of("src/test/resources/released/radio-version-3.txt");
    Path heard = folder.resolve("heard");
    String replay =
        "while read -r way text <&3; do if [ $way = '<' ]; then echo \"$text\"; else read -r text;"
            + " fi; echo \"$way $text\" >>'%s'; done 3<%s";
    try (Radio radio = shell(replay.formatted(heard, released))) {
      radio.open();
      radio.listen(0, packets::add);
      // No request is under way, and the packet comes all the same.
      await().until(() -> packets.size() == 1);
      radio.listen(401_500_000, packets::add);
      radio.arm(BURST, new byte[] {0, -1, -2, '\n'});
    }

    assertThat(heard).hasSameTextualContentAs(released);
    assertThat(packets)
        .extracting(ReceivedPacket::start, ReceivedPacket::bytes)
        .containsExactly(
            tuple(Instant.parse("2026-03-01T00:00:00.000100Z"), new byte[] {0, -1, -2, '\n'}),
            tuple(Instant.EPOCH.plusNanos(5000), new byte[] {1}));
  }

  @Test
  void takesManyOfTheLargestPacketsBeforeOneAnswerAndNoneWhileAsleep() throws IOException {
    String script =
        "ok ',\"version\":3'; ok; for i in $(seq 100); do echo \"$p\"; done; ok; read -r ask; echo"
            + " \"$p\"; echo '{\"seq\":4,\"ok\":true}'";
    try (Radio radio = shell("p='" + packetOf(2048) + "'; " + script)) {
      radio.open();
      radio.listen(0, packets::add);
      radio.backlogBits();
      radio.sleep(Instant.EPOCH);
      radio.disarm();
    }

    assertThat(packets).hasSize(100).allMatch(packet -> packet.bytes().length == 2048);
  }

  static List<Arguments> badPackets() {
    return List.of(
        arguments(packetOf(2049), "1 to 2048 bytes, but has 2049"),
        arguments("{\"start_us\":1}", "1 to 2048 bytes, but has 0"),
        arguments("{\"data\":\"AQ==\"}", "start_us is missing"),
        arguments("{\"start_us\":1.5,\"data\":\"AQ==\"}", "start_us has the wrong type"),
        arguments("{\"start_us\":1,\"data\":\"?\"}", "data is not Base64"));
  }

  @ParameterizedTest
  @MethodSource("badPackets")
  void saysWhatIsWrongWithAPacket(String line, String reason) throws IOException {
    try (Radio radio = shell("ok ',\"version\":3'; ok; echo '" + line + "'; ok")) {
      radio.open();
      radio.listen(0, packets::add);

      assertThatThrownBy(radio::backlogBits).hasMessageContaining(reason);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2, 115200, 'it speaks version 2 of the line protocol, but --link radio needs version 3'",
    "3, 57600, at 57600 baud packets and bursts would come too late"
  })
  void saysWhyARadioCantListen(int version, int baud, String reason) throws IOException {
    Pipe.Opener device = ChildProcess.opener("exec:" + OK + "ok ',\"version\":" + version + "'");
    try (Radio radio = new LineRadio("mine", device, baud)) {
      radio.open();

      assertThatThrownBy(() -> radio.listen(0, packets::add)).hasMessageContaining(reason);
    }
  }

  @Test
  void aRadioOfVersionOneIsGivenNoBytes() throws IOException {
    try (Radio radio = shell("ok ',\"version\":1,\"max_payload_bytes\":255'")) {
      radio.open();
      assertThat(radio.maxPayloadBytes()).isZero();
    }
  }

  @Test
  void tellsOnlyARadioThatCanSleepToDoSo() throws IOException {
    Path heard = folder.resolve("heard");
    String note = "ok; echo \"$line\" >>'" + heard + "'; ";
    for (String sleeps : List.of("true", "false")) {
      try (Radio radio =
          shell("ok ',\"version\":1,\"sleeps\":" + sleeps + "'; " + note.repeat(2) + "ok")) {
        radio.open();
        radio.sleep(Instant.parse("2026-03-01T00:00:00Z"));
        radio.wake();
        radio.disarm();
      }
    }
    assertThat(Files.readAllLines(heard))
        .startsWith(
            "{\"op\":\"sleep\",\"until\":\"2026-03-01T00:00:00Z\",\"until_us\":1772323200000000,\"seq\":2}",
            "{\"op\":\"wake\",\"seq\":3}",
            "{\"op\":\"disarm\",\"seq\":2}");
  }

  @Test
  void keepsTheLimitThatARadioStatesWhenItOpensOrRefuses() throws IOException {
    String refuse = "read -r arm; echo '{\"seq\":3,\"ok\":false,\"max_power_dbm\":13.5}'";
    try (Radio radio = shell("ok ',\"version\":1,\"max_power_dbm\":20'; ok; " + refuse + "; ok")) {
      radio.open();
      radio.backlogBits();
      assertThat(radio.maxPowerDbm()).hasValue(20);
      assertThatThrownBy(() -> radio.arm(BURST)).isInstanceOf(IOException.class);
      radio.arm(BURST);
      assertThat(radio.maxPowerDbm()).hasValue(13.5);
    }
  }

  @Test
  void waitsForARadioThatPrintsABannerAndMissesTheFirstGreeting() throws IOException {
    try (Radio radio = shell("echo booting; read -r lost; greet; ok ',\"backlog_bits\":8'")) {
      radio.open();
      assertThat(radio.backlogBits()).hasValue(8);
    }
  }

  @Test
  void greetsAgainWhileARadioThatMissedTheFirstGreetingKeepsPrinting() throws IOException {
    String chatter =
        "(while echo waiting; do sleep 0.03; done) & read -r lost; read -r open; kill $!; wait;";
    String answers = "echo '{\"seq\":2,\"ok\":true,\"version\":1}'; ok ',\"backlog_bits\":8'";
    try (Radio radio = shell(chatter + answers)) {
      radio.open();
      assertThat(radio.backlogBits()).hasValue(8);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          exit 3                                          | exited with status 3
          cat                                             | ok is missing
          yes                                             | did not answer the greeting, but sent 'y'
          ok ',"version":4'                               | speaks version 4
          greet; exit 3                                   | exited with status 3
          greet; sleep 600                                | no answer
          greet; echo '[1]'; sleep 600                    | not a JSON object
          greet; yes '{"seq":1,"ok":true}'                | in answer to request 2
          greet; cat /dev/zero                            | more than 4096 bytes
          greet; ok ',"backlog_bits":-1'                  | must be 0 or more
          greet; ok ',"backlog_bits":"some"'              | wrong type
          greet; ok ',"max_power_dbm":"14"'               | max_power_dbm has the wrong type
          greet; echo '{"seq":2,"ok":false,"error":"hot"}' | it reports 'hot'
          """)
  void saysWhatIsWrongWithARadioAndEndsIt(String script, String reason) throws IOException {
    try (Radio radio = shell(script)) {
      assertThatThrownBy(
              () -> {
                radio.open();
                radio.backlogBits();
              })
          .isInstanceOf(IOException.class)
          .hasMessageContaining(reason);
    }
  }

  @Test
  void tellsARadioThatAnswersNonsenseToDisarm() throws IOException {
    Path heard = folder.resolve("heard");
    try (Radio radio = shell("greet; read -r arm; echo what; cat >'" + heard + "'")) {
      radio.open();
      assertThatThrownBy(() -> radio.arm(BURST)).isInstanceOf(IOException.class);
      radio.disarm();
      await().until(() -> Files.exists(heard) && Files.readString(heard).contains("disarm"));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "exec:, needs a command",
    "serial:, needs a device",
    "serial:ttyS0:fast, baud rate",
    "serial:ttyS0:300, from 9600",
    "lora, choose from stdout"
  })
  void refusesANameThatCanNeverWork(String name, String reason) {
    assertThatThrownBy(() -> Radios.find(name))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void takesAColonForAPartOfTheDevicesName() {
    Path device = folder.resolve("pci-0000:00:14.0-usb-0:1:1.0-port0");
    assertThatThrownBy(Radios.find("serial:" + device)::open)
        .hasMessage("there is no device " + device);
  }

  private static String packetOf(int bytes) {
    return new JsonLine().with("start_us", 1).withBytes("data", new byte[bytes]).toString();
  }

  private static Radio shell(String script) {
    return Radios.find("exec:" + OK + script);
  }
}
