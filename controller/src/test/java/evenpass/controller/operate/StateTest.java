package evenpass.controller.operate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import evenpass.common.budget.Decibels;
import evenpass.controller.Fixtures;
import evenpass.controller.SmallFleet;
import evenpass.controller.dispatch.Dispatcher;
import evenpass.controller.fleet.Balance;
import evenpass.controller.fleet.ChannelEstimate;
import evenpass.controller.fleet.FleetEstimate;
import evenpass.controller.fleet.Participation;
import evenpass.controller.fleet.SavedTerminal;
import evenpass.controller.fleet.Usage;
import evenpass.controller.merge.MergedLedgerPages;
import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.schedule.rules.PaperRule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateTest {
  private static final Snapshot SNAPSHOT = ReleasedStateTest.WITH_AGES;
  private static final Snapshot EARLIER =
      new Snapshot(0, SNAPSHOT.fleet(), Map.of(), MergedLedgerPages.NONE);

  @TempDir Path folder;

  @Test
  void noticesEveryFlippedByteAndEveryTruncation() throws IOException {
    byte[] whole = StateFormat.encode(SNAPSHOT);
    for (int i = 0; i < whole.length; i++) {
      byte[] flipped = whole.clone();
      flipped[i] ^= 2;
      byte[] cut = Arrays.copyOf(whole, i);
      assertThatThrownBy(() -> StateFormat.decode(flipped)).hasMessageContaining("checksum");
      assertThatThrownBy(() -> StateFormat.decode(cut)).hasMessageContaining("checksum");
    }
  }

  @Test
  void setsADamagedFileAsideAndUsesTheLastGoodOne() throws IOException {
    save(EARLIER);
    save(SNAPSHOT);
    assertThat(load()).contains(SNAPSHOT);
    Files.writeString(folder.resolve("state.jsonl"), "torn");
    assertThat(load()).contains(EARLIER);
    assertThat(folder.resolve("state.jsonl")).as("before the first save").hasContent("torn");
    save(SNAPSHOT);
    assertThat(folder).isDirectoryContaining("glob:**/state.jsonl.damaged-*");
    assertThat(folder.resolve("state.previous.jsonl"))
        .hasBinaryContent(StateFormat.encode(EARLIER));
  }

  @Test
  void survivesAPowerCutBetweenTheTwoRenames() throws IOException {
    save(SNAPSHOT);
    Files.move(folder.resolve("state.jsonl"), folder.resolve("state.previous.jsonl"));
    Files.writeString(folder.resolve("state.draft"), "half a draft");
    assertThat(load()).contains(SNAPSHOT);
    save(EARLIER);
    assertThat(load()).contains(EARLIER);
  }

  @Test
  void leavesTheFileOfALaterReleaseAloneAndRefusesToStart() throws IOException {
    byte[] body = "{\"version\":3,\"new\":{}}\n".getBytes(UTF_8);
    CRC32C checksum = new CRC32C();
    checksum.update(body);
    String text =
        new String(body, UTF_8) + "{\"crc32c\":\"%08x\"}\n".formatted(checksum.getValue());
    Path file = Files.writeString(folder.resolve("state.jsonl"), text);
    assertThatThrownBy(this::load).hasMessageContaining("format version 3");
    assertThat(file).hasContent(text);
  }

  @Test
  void aFullDiskKeepsTheLastGoodStateAndIsTriedAgain() throws IOException {
    Path full = Path.of("/dev/full");
    assumeTrue(Files.exists(full), "needs /dev/full");
    save(EARLIER);
    Files.createSymbolicLink(folder.resolve("state.draft"), full);
    try (StateKeeper keeper = new StateKeeper(folder)) {
      keeper.save(SNAPSHOT);
      await().until(() -> keeper.failures() == 1);
      assertThat(folder.resolve("state.jsonl")).hasBinaryContent(StateFormat.encode(EARLIER));
      keeper.save(SNAPSHOT);
      await().until(() -> keeper.failures() == 0);
    }
    assertThat(load()).contains(SNAPSHOT);
  }

  @Test
  void savesThatWaitForADiskThatHangsCountAsFailed() throws Exception {
    Path draft = folder.resolve("state.draft");
    assertThat(new ProcessBuilder("mkfifo", draft.toString()).start().waitFor()).isZero();
    try (StateKeeper keeper = new StateKeeper(folder)) {
      keeper.save(EARLIER);
      assertThat(keeper.failures()).isZero();
      keeper.save(SNAPSHOT);
      assertThat(keeper.failures()).isOne();
      Files.readAllBytes(draft); // The writer goes on.
    }
  }

  @Test
  void aRestoredControllerRemembersEverythingEvenTerminalsThatLeftTheRoster() {
    Fixtures.write(folder, "t.csv", "id,lat,lon,weight,demand_bps\n007,0,0,2,5\nnew,0,0,,");
    Scenario scenario = Fixtures.scenario(folder, "adapt: true\nterminals: {file: t.csv}");
    Dispatcher dispatcher =
        SmallFleet.dispatcher(scenario, scenario.timeline(), new PaperRule(), Runnable::run);
    SNAPSHOT.restore(dispatcher.fleet());
    Snapshot after = Snapshot.of(dispatcher.fleet(), MergedLedgerPages.NONE);
    assertThat(after.fleet()).isEqualTo(SNAPSHOT.fleet());
    assertThat(after.terminals()).containsAllEntriesOf(SNAPSHOT.terminals());
    assertThat(after.terminals().get("new").balance()).isEqualTo(Balance.NEWCOMER);
    assertThat(Decibels.fromRatio(dispatcher.fleet().terminals()[0].channel().gain()))
        .isCloseTo(-1.75, within(1e-9));
  }

  @Test
  void aNewWeightKeepsTheLevelAndANewDemandStartsLevel() {
    Fixtures.write(folder, "t.csv", "id,lat,lon,weight\n007,0,0,1");
    Scenario scenario = Fixtures.scenario(folder, "terminals: {file: t.csv}");
    Dispatcher dispatcher =
        SmallFleet.dispatcher(scenario, scenario.timeline(), new PaperRule(), Runnable::run);
    SNAPSHOT.restore(dispatcher.fleet());
    Balance balance = dispatcher.fleet().terminals()[0].account().balance();
    assertThat(balance.creditBits()).isEqualTo(4.5e6);
    assertThat(balance.participation()).isEqualTo(Participation.AWAY);
  }

  @Test
  void anIdThatLeftTheRosterIsKeptForThirtyDaysAndComesBackWithLessCredit() {
    Fixtures.write(folder, "t.csv", "id,lat,lon\nother,0,0");
    Dispatcher without = restored(SNAPSHOT, "terminals: {file: t.csv}");
    without.fleet().elapse(Duration.ofDays(29).toMillis(), t -> false, false, 0);
    Snapshot later = Snapshot.of(without.fleet(), MergedLedgerPages.NONE);
    assertThat(later.terminals()).containsOnlyKeys("other", "007", "gone");
    without.fleet().elapse(Duration.ofDays(2).toMillis(), t -> false, false, 0);
    assertThat(Snapshot.of(without.fleet(), MergedLedgerPages.NONE).terminals())
        .containsOnlyKeys("other");

    Fixtures.write(folder, "t.csv", "id,lat,lon,weight\n007,0,0,2");
    assertThat(
            restored(later, "terminals: {file: t.csv}")
                .fleet()
                .terminals()[0]
                .account()
                .creditBits())
        .isLessThan(1);
  }

  /** The states are as the first release wrote them, with nothing said of what was raised. */
  @ParameterizedTest
  @CsvSource({
    "paper, 1e15, 1e15",
    "lookahead, 1e15, 1e15",
    "paper, 1e10, 1e9",
    "lookahead, 1e10, 1e9"
  })
  void anInflatedCreditHeals(String scheduler, double creditBits, double deliveredBits) {
    Map<String, SavedTerminal> terminals = new TreeMap<>();
    for (int t = 0; t < 16; t++) {
      terminals.put(
          "t%03d".formatted(t), t < 3 ? saved(creditBits, deliveredBits, 0) : saved(1e9, 1e9, 0));
    }
    Dispatcher dispatcher =
        restored(
            new Snapshot(0, SNAPSHOT.fleet(), terminals, MergedLedgerPages.NONE),
            "terminals: {grid: 4}\nsteps: 5000\nscheduler: " + scheduler);
    fly(dispatcher, 0, 1000);
    double[] bits = fly(dispatcher, 1000, 1400);
    assertThat(bits[0]).isCloseTo(bits[8], withinPercentage(50));
  }

  @Test
  void anEstimateWhosePartsHaveDriftedApartHeals() {
    Map<String, SavedTerminal> terminals =
        Map.of("t000", saved(0, 0, -962), "t001", saved(0, 0, -962), "t002", saved(0, 0, -3));
    Dispatcher dispatcher =
        restored(
            new Snapshot(0, new FleetEstimate(960, 2, 400, 1), terminals, MergedLedgerPages.NONE),
            "terminals: {grid: 2}\nadapt: true\nscheduler: paper");
    assertThat(dispatcher.fleet().learner().fleetEstimate().errorDb()).isZero();
    assertThat(dispatcher.fleet().learner().diagnosis(dispatcher.fleet().terminals()[2]).errorDb())
        .as("one not heard for long")
        .isEmpty();
    assertThat(dispatcher.fleet().terminals())
        .allSatisfy(
            terminal ->
                assertThat(Decibels.fromRatio(terminal.channel().gain()))
                    .isCloseTo(-2, within(1e-6)));
    assertThat(fly(dispatcher, 0, 100)).doesNotContain(0);
  }

  private static SavedTerminal saved(double creditBits, double deliveredBits, double errorDb) {
    return new SavedTerminal(
        new Balance(creditBits, 0, 0, Participation.CURRENT, 0, 1, Double.POSITIVE_INFINITY),
        new Usage((long) deliveredBits, 300, 0, 0, 0),
        new ChannelEstimate(errorDb, 0.03, 0, false),
        OptionalLong.empty());
  }

  private Dispatcher restored(Snapshot snapshot, String yaml) {
    Scenario scenario = Fixtures.scenario(folder, yaml);
    Dispatcher dispatcher =
        SmallFleet.dispatcher(
            scenario,
            scenario.timeline().repeating(),
            Schedulers.forScenario(scenario),
            Runnable::run);
    snapshot.restore(dispatcher.fleet());
    return dispatcher;
  }

  /** Returns the bits that each terminal is granted in these slots, with everyone present. */
  private static double[] fly(Dispatcher dispatcher, int firstSlot, int endSlot) {
    double[] bits = new double[dispatcher.fleet().terminals().length];
    SmallFleet.everyonePresent(dispatcher);
    for (int slot = firstSlot; slot < endSlot; slot += 4) {
      dispatcher
          .frame(slot, 4)
          .forEach(burst -> bits[burst.terminal()] += (double) burst.payloadBits());
    }
    return bits;
  }

  private void save(Snapshot snapshot) throws IOException {
    try (StateKeeper keeper = new StateKeeper(folder)) {
      keeper.save(snapshot);
    }
  }

  private Optional<Snapshot> load() throws IOException {
    try (StateKeeper keeper = new StateKeeper(folder)) {
      return keeper.found();
    }
  }
}
