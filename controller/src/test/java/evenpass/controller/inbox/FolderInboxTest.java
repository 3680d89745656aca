package evenpass.controller.inbox;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.common.wire.Receipt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class FolderInboxTest {
  private static final QueueId QUEUE = new QueueId("Île 1", 0xabc);
  private static final String READER = FolderInbox.GROUND;

  @TempDir private Path folder;
  private Path journal;
  private Path lines;
  private FolderInbox inbox;

  @BeforeEach
  void name() {
    journal = folder.resolve("inbox.journal");
    lines = folder.resolve("messages.jsonl");
  }

  @AfterEach
  void close() throws IOException {
    inbox.close();
  }

  @Test
  void knowsWhatItStoredAfterARestartAlsoOnceTheLinesAreTakenAway() throws IOException {
    open();
    inbox.store(List.of(message(0), message(2)));
    assertThat(Files.readString(lines)).isEqualTo(json(0, 2));
    Files.delete(lines);

    open();
    inbox.store(List.of(message(3)));
    assertThat(Files.readString(lines)).isEqualTo(json(3));
    assertThat(inbox.numbers().of(QUEUE)).containsExactly(range(0, 1), range(2, 2));
  }

  @Test
  void aCrashAtAnyByteOfTheJournalKeepsAMessageWholeOrNotAtAll() throws IOException {
    open();
    inbox.store(List.of(message(0)));
    int before = (int) Files.size(journal);
    inbox.store(List.of(message(1)));
    byte[] whole = Files.readAllBytes(journal);
    Set<Boolean> kept = new HashSet<>();
    // The last record says that the line was written, so here it is never whole.
    for (int length = before; length < whole.length; length++) {
      inbox.close();
      Files.write(journal, Arrays.copyOf(whole, length));
      Files.writeString(lines, json(0));
      open();
      boolean isKept = inbox.numbers().contains(QUEUE, 1);
      assertThat(Files.readString(lines)).isEqualTo(isKept ? json(0, 1) : json(0));
      kept.add(isKept);
    }
    assertThat(kept).hasSize(2);
  }

  @Test
  void aCrashAtAnyByteOfTheLinesLeavesEachLineOnce() throws IOException {
    open();
    inbox.store(List.of(message(0), message(1)));
    byte[] unconfirmed = Arrays.copyOf(Files.readAllBytes(journal), (int) Files.size(journal) - 1);
    byte[] whole = Files.readAllBytes(lines);
    for (int length = 0; length <= whole.length; length++) {
      inbox.close();
      Files.write(journal, unconfirmed);
      Files.write(lines, Arrays.copyOf(whole, length));
      open();
      assertThat(lines).hasBinaryContent(whole);
    }
  }

  @Test
  void theBytesOfAMessageThatIsCutOffCannotPoseAsRecords(@TempDir Path other) throws IOException {
    QueueId victim = new QueueId("victim", 1);
    try (FolderInbox model = new FolderInbox(other, Set.of())) {
      model.store(List.of(new WholeMessage(victim, 0, 0, 0, new byte[1])));
    }
    open();
    inbox.store(
        List.of(
            new WholeMessage(
                QUEUE,
                0,
                0,
                0,
                Arrays.copyOf(Files.readAllBytes(other.resolve("inbox.journal")), 1000))));
    inbox.close();
    Files.write(journal, Arrays.copyOf(Files.readAllBytes(journal), 500));

    open();
    assertThat(inbox.numbers().queues()).isEmpty();
  }

  @Test
  void aDamagedRecordCostsOnlyItself() throws IOException {
    open();
    inbox.store(List.of(message(0), message(1), message(2)));
    inbox.close();
    Files.writeString(
        journal,
        Files.readString(journal, ISO_8859_1).replace("reading 1", "reading ?"),
        ISO_8859_1);

    open();
    assertThat(inbox.numbers().of(QUEUE)).containsExactly(range(0, 1), range(2, 1));
  }

  @Test
  void aFullDiskStoresNothing() throws IOException {
    assumeTrue(Files.exists(Path.of("/dev/full")), "needs /dev/full");
    open();
    Files.createSymbolicLink(lines, Path.of("/dev/full"));
    assertThatThrownBy(() -> inbox.store(List.of(message(0)))).isInstanceOf(IOException.class);
    assertThat(inbox.numbers().of(QUEUE)).isEmpty();
    Files.delete(lines);

    open();
    assertThat(inbox.numbers().of(QUEUE)).isEmpty();
    inbox.store(List.of(message(0)));
    assertThat(Files.readString(lines)).isEqualTo(json(0));
  }

  @Test
  void someoneElsesUnfinishedLineSpoilsNoMessage() throws IOException {
    Files.writeString(lines, "a note");
    open();
    inbox.store(List.of(message(0)));
    assertThat(Files.readString(lines)).isEqualTo("a note\n" + json(0));
  }

  @Test
  void theJournalShrinksOnlyOnceEveryReaderHasCaughtUp() throws Exception {
    open();
    inbox.setHasCollector(true);
    inbox.store(
        LongStream.range(0, 65)
            .mapToObj(n -> new WholeMessage(QUEUE, n, 0, 0, new byte[65_536]))
            .toList());
    inbox.store(List.of(message(65)));
    open();
    for (int number = 0; number <= 65; number++) {
      assertThat(readNext().number()).isEqualTo(number);
    }
    inbox.store(List.of(message(66)));
    open();
    assertThat(inbox.waiting(FolderInbox.COLLECTOR)).isEqualTo(67);
    for (int number = 0; number <= 65; number++) {
      assertThat(inbox.next(FolderInbox.COLLECTOR).orElseThrow().number()).isEqualTo(number);
      inbox.confirm(FolderInbox.COLLECTOR);
    }
    assertThat(inbox.next(FolderInbox.COLLECTOR)).as("what the broker hasn't had").isEmpty();
    inbox.store(List.of(message(67)));
    assertThat(Files.size(journal)).isLessThan(1000);

    open();
    assertThat(inbox.numbers().of(QUEUE)).containsExactly(range(0, 68));
    assertThat(readNext().number()).isEqualTo(66);
  }

  @Test
  void theJournalStaysBoundedThoughAReaderIsAlwaysBehindAndKeepsSomeForALateCollector()
      throws Exception {
    open();
    long longest = 0;
    for (int number = 0; number < 300; number++) {
      inbox.store(List.of(new WholeMessage(QUEUE, number, 0, 0, new byte[65_536])));
      assertThat(inbox.next(READER).orElseThrow().number()).isEqualTo(number);
      if (number >= 3) {
        inbox.confirm(READER);
      }
      longest = Math.max(longest, Files.size(journal));
      Files.delete(lines);
    }
    assertThat(longest).isLessThan(7 << 20);

    open();
    assertThat(inbox.waiting(READER)).isEqualTo(3);
    assertThat(readNext().number()).isEqualTo(297);
    inbox.setHasCollector(true);
    assertThat(inbox.waiting(FolderInbox.COLLECTOR)).isGreaterThanOrEqualTo(32);
    inbox.setHasCollector(false);
    open();
    assertThat(inbox.hasCollector()).isFalse();
    assertThat(readNext().number()).isEqualTo(298);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void goesOnAfterItsJournalWasDeletedOrEmptiedUnderIt(boolean isDeleted) throws Exception {
    open();
    inbox.store(List.of(message(0)));
    readNext();
    if (isDeleted) {
      Files.delete(journal);
    } else {
      Files.write(journal, new byte[0]);
    }
    inbox.store(List.of(message(1)));

    open();
    assertThat(inbox.numbers().of(QUEUE)).containsExactly(range(0, 2));
    assertThat(readNext().number()).isEqualTo(1);
  }

  @Test
  void changesNoFileUntilItIsStarted() throws IOException {
    inbox = new FolderInbox(folder, Set.of(READER));
    assertThat(journal).doesNotExist();
    inbox.store(List.of(message(0)));
    inbox.close();
    byte[] torn = Arrays.copyOf(Files.readAllBytes(journal), (int) Files.size(journal) - 1);
    Files.write(journal, torn);
    Files.writeString(lines, "{\"vers");

    new OpenInbox(folder, Map.of()).close();

    assertThat(journal).hasBinaryContent(torn);
    assertThat(lines).hasContent("{\"vers");
  }

  @Test
  void aJournalThatIsOutOfReachForNowIsNotReplaced() throws IOException {
    inbox = new FolderInbox(folder, Set.of());
    inbox.close();
    Path link =
        Files.createSymbolicLink(folder.resolve("inbox.journal"), folder.resolve("unmounted/file"));
    assertThatThrownBy(() -> new FolderInbox(folder, Set.of())).isInstanceOf(IOException.class);
    assertThat(link).isSymbolicLink();
  }

  @Test
  void aReaderThatThrowsIsOfferedTheSameMessageAgainAndNoneAfterARestart() throws IOException {
    open();
    inbox.store(List.of(message(0), message(1)));
    inbox.close();
    List<Long> offered = new CopyOnWriteArrayList<>();
    Consumer<WholeMessage> handler =
        message -> {
          offered.add(message.number());
          if (offered.size() == 1) {
            throw new IllegalStateException("not yet");
          }
        };
    for (int number = 2; number <= 3; number++) {
      try (OpenInbox forwarding =
          new OpenInbox(
              folder,
              Map.of(
                  READER, (opened, beam, ring) -> new MessageForwarder(opened, READER, handler)))) {
        forwarding.startForwarding("0", null);
        WholeMessage next = message(number);
        forwarding.inbox().store(List.of(next));
        await().until(() -> offered.contains(next.number()));
      }
    }
    assertThat(offered).containsExactly(0L, 0L, 1L, 2L, 3L);
  }

  @Test
  void refusesAFolderThatIsInUseOrOfALaterVersionOrOfAnotherKind() throws IOException {
    open();
    assertThatThrownBy(() -> new FolderInbox(folder, Set.of()))
        .hasMessageContaining("another controller is using");
    Files.writeString(journal, "evenpass-inbox 2\n");
    assertThatThrownBy(this::open).hasMessageContaining("later format version");
    Files.writeString(journal, "Dear diary");
    assertThatThrownBy(this::open).hasMessageContaining("is not the journal of an inbox");
    assertThat(journal).hasContent("Dear diary");
  }

  /**
   * The files were made from the layout in docs/messages.md, without this code. They never change.
   */
  @Test
  void opensTheReleasedFolder() throws Exception {
    Path released = Path.of("src/test/resources/released/inbox-version-1");
    Files.copy(released.resolve("inbox.journal"), journal);
    Files.copy(released.resolve("messages.jsonl"), lines);
    open();

    String second =
        """
        {"version":1,"terminal":"Île 1","id":"abc-6","received":"2027-01-15T08:00:01Z","data":"c2Vjb25k"}\
        """;
    assertThat(Files.readAllLines(lines))
        .containsExactly(Files.readString(released.resolve("messages.jsonl")).strip(), second);
    assertThat(inbox.numbers().of(QUEUE)).containsExactly(range(0, 3), range(5, 2));
    assertThat(readNext().json()).isEqualTo(second);
  }

  private void open() throws IOException {
    if (inbox != null) {
      inbox.close();
    }
    inbox = new FolderInbox(folder, Set.of(READER));
    inbox.start();
  }

  private WholeMessage readNext() throws Exception {
    WholeMessage next = inbox.awaitNext(READER);
    inbox.confirm(READER);
    return next;
  }

  private static WholeMessage message(long number) {
    return new WholeMessage(QUEUE, number, 0, 0, ("reading " + number).getBytes(UTF_8));
  }

  private static String json(long... numbers) {
    return LongStream.of(numbers)
        .mapToObj(n -> message(n).json() + "\n")
        .collect(Collectors.joining());
  }

  private static Receipt.NumberRange range(long first, long count) {
    return new Receipt.NumberRange(first, count);
  }
}
