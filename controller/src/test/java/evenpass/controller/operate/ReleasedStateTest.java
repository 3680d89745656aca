package evenpass.controller.operate;

import static org.assertj.core.api.Assertions.assertThat;

import evenpass.controller.fleet.Balance;
import evenpass.controller.fleet.ChannelEstimate;
import evenpass.controller.fleet.FleetEstimate;
import evenpass.controller.fleet.Participation;
import evenpass.controller.fleet.SavedTerminal;
import evenpass.controller.fleet.Usage;
import evenpass.controller.merge.MergedLedgerPages;
import evenpass.controller.merge.ReleasedLedgerPageTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Two states of version 1. In the first, each of the original fields of a terminal is once stated
 * and once left out. The second has the optional fields too. The one of version 2 adds a page of a
 * constellation. The files never change: if a test here fails, mend the code. A new version adds a
 * file, and still reads these.
 */
class ReleasedStateTest {
  private static final Path FOLDER = Path.of("src/test/resources/released");
  private static final FleetEstimate FLEET = new FleetEstimate(-0.25, 0.5, 2, 1.125);
  private static final ChannelEstimate HEARD = new ChannelEstimate(-1.5, 0.125, 0, true);
  private static final ChannelEstimate SUSPENDED = new ChannelEstimate(0, 0, 27, false);

  static final Snapshot ORIGINAL =
      new Snapshot(
          0,
          FLEET,
          new TreeMap<>(
              Map.of(
                  "007",
                      new SavedTerminal(
                          new Balance(9e15, 0, -120, Participation.CURRENT, 0, 2, 5),
                          new Usage(8_000_000, 61.25, 0, 0, 0),
                          HEARD,
                          OptionalLong.empty()),
                  "\"Île\" 2",
                      new SavedTerminal(
                          Balance.NEWCOMER, Usage.NONE, SUSPENDED, OptionalLong.empty()))),
          MergedLedgerPages.NONE);

  static final Snapshot WITH_AGES =
      new Snapshot(
          7_200_000,
          FLEET,
          new TreeMap<>(
              Map.of(
                  "007",
                      new SavedTerminal(
                          new Balance(9_000_000, 1_500_000, -120, Participation.IDLE, 2, 2, 5),
                          new Usage(8_000_000, 61.25, 7_500_000, 60, 0),
                          HEARD,
                          OptionalLong.empty()),
                  "gone",
                      new SavedTerminal(
                          Balance.NEWCOMER, Usage.NONE, SUSPENDED, OptionalLong.of(3_600_000)))),
          MergedLedgerPages.NONE);

  @TempDir Path folder;

  static Stream<Arguments> files() {
    return Stream.of(
        Arguments.of("state-version-1.jsonl", ORIGINAL),
        Arguments.of("state-version-1-with-ages.jsonl", WITH_AGES),
        Arguments.of(
            "state-version-2.jsonl",
            new Snapshot(
                WITH_AGES.ageMs(),
                FLEET,
                WITH_AGES.terminals(),
                new MergedLedgerPages(List.of(ReleasedLedgerPageTest.PAGE), Set.of(-2L)))));
  }

  @ParameterizedTest
  @MethodSource("files")
  void isFoundUnderEitherName(String file, Snapshot content) throws IOException {
    for (String name : List.of("state.jsonl", "state.previous.jsonl")) {
      Path own = Files.createDirectory(folder.resolve("as-" + name));
      Files.copy(FOLDER.resolve(file), own.resolve(name));
      try (StateKeeper keeper = new StateKeeper(own)) {
        assertThat(keeper.found()).contains(content);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void isStillWhatIsSaved(String file, Snapshot content) throws IOException {
    try (StateKeeper keeper = new StateKeeper(folder)) {
      keeper.save(content);
    }
    assertThat(folder.resolve("state.jsonl")).hasSameBinaryContentAs(FOLDER.resolve(file));
  }
}
