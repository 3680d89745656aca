package evenpass.simulator.collect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import evenpass.common.net.Topics;
import evenpass.controller.inbox.QueueId;
import evenpass.controller.inbox.StoredNumbers;
import evenpass.controller.inbox.WholeMessage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CollectorFolderTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  @TempDir private Path folder;

  @Test
  void aRepeatIsDroppedAfterARestartAndAHundredNewerQueues() throws IOException {
    try (CollectorFolder inbox = new CollectorFolder(folder)) {
      for (int queue = 0; queue <= 100; queue++) {
        take(inbox, json("a", queue, 5));
      }
    }
    Files.delete(folder.resolve("messages.jsonl"));
    try (CollectorFolder inbox = new CollectorFolder(folder)) {
      for (String json : List.of(json("a", 0, 5), json("a", 0, 4), json("b", 0, 5))) {
        take(inbox, json);
      }
    }
    assertThat(Files.readAllLines(folder.resolve("messages.jsonl")))
        .containsExactly(json("a", 0, 4), json("b", 0, 5));
  }

  @Test
  void aQueueForEachMessageIsRememberedFarBackInAnyFleetButNotForEver() {
    StoredNumbers numbers = CollectorFolder.numbers();
    for (int terminal = 0; terminal < 25_600; terminal++) {
      numbers.add(new WholeMessage(new QueueId("t" + terminal, 0), 0, 0, 0, new byte[0]));
    }
    for (int queue = 0; queue < 300_000; queue++) {
      numbers.add(new WholeMessage(new QueueId("restless", queue), 0, 0, 0, new byte[0]));
    }
    assertThat(numbers.contains(new QueueId("restless", 50_000), 0)).isTrue();
    assertThat(numbers.contains(new QueueId("t0", 0), 0)).as("a quiet terminal's").isTrue();
    assertThat(numbers.contains(new QueueId("restless", 300_000 - 256 - 250_000 - 1), 0)).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"version\":1|\"version\":2",
        "\"a\"|\"\"",
        "-5|-x",
        "1970|then",
        "\"data\"|\"other\"",
        "AAAA|*",
        "{|["
      })
  void whatIsNoMessageIsSetAsideWhole(String right, String wrong) throws IOException {
    String spoiled = json("a", 1, 5).replace(right, wrong);
    try (CollectorFolder inbox = new CollectorFolder(folder)) {
      take(inbox, spoiled);
    }
    assertThat(folder.resolve("messages.jsonl")).doesNotExist();
    try (Stream<Path> rejected = Files.list(folder.resolve("rejected"))) {
      assertThat(rejected).singleElement().satisfies(file -> assertThat(file).hasContent(spoiled));
    }
  }

  @Test
  void theReleasedSessionIsResumedAndALaterOneIsLeftAlone() throws IOException {
    Path session =
        Files.copy(
            RELEASED.resolve("collector-version-1.session"), folder.resolve("collector.session"));
    try (CollectorFolder inbox = new CollectorFolder(folder)) {
      assertThat(inbox.clientId()).isEqualTo("evenpass1y2p0ij32e8e7");
    }
    Files.writeString(session, "evenpass-collector 2\nname\n");
    assertThatThrownBy(() -> new CollectorFolder(folder)).hasMessageContaining("later release");
    assertThat(session).content().contains("2");
  }

  @Test
  void takingTheFolderChangesNoFile() throws IOException {
    Path lines = Files.writeString(folder.resolve("messages.jsonl"), "{\"vers");
    new CollectorFolder(folder).close();
    assertThat(lines).hasContent("{\"vers");
    assertThat(folder.resolve("collector.session")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"inbox.journal", "collector.session"})
  void aFileThatIsOutOfReachForNowIsNotReplaced(String name) throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve(name), folder.resolve("unmounted/file"));
    assertThatThrownBy(() -> new CollectorFolder(folder)).isInstanceOf(IOException.class);
    assertThat(link).isSymbolicLink();
  }

  private static void take(CollectorFolder inbox, String json) throws IOException {
    Topics topics = new Topics("0");
    new Collector(topics, inbox.inbox(), inbox::setAside, (topic, payload, retained) -> {})
        .take(topics.messages("a"), json.getBytes(UTF_8));
  }

  private static String json(String terminal, long queue, long number) {
    return new WholeMessage(new QueueId(terminal, queue), number, 0, 0, new byte[3]).json();
  }
}
