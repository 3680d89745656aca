package evenpass.controller.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import evenpass.common.burst.BurstFormat;
import evenpass.common.message.MalformedMessageException;
import evenpass.controller.SmallFleet;
import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.Ledger;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.visibility.Terminal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SharedLedgerTest {
  private static final long HOUR_MS = 3_600_000;
  private static final long START_MS = Instant.parse("2026-03-01T00:00:00Z").toEpochMilli();

  private long nowMs = START_MS;

  /** The ledger of one controller. */
  private final class Replica {
    private final Fleet fleet;
    private final EnergyLedger radiated;
    private final Ledger ledger;
    private final SharedLedger shared;

    Replica(int satellite, List<Terminal> roster) {
      fleet = SmallFleet.of(roster);
      ledger = fleet.ledger();
      radiated = fleet.radiated();
      shared = new SharedLedger(satellite, fleet, () -> nowMs);
    }

    TerminalContext terminal(int index) {
      return fleet.terminals()[index];
    }

    void serve(int terminal, long bits) {
      SmallFleet.arrive(fleet, terminal, Double.POSITIVE_INFINITY);
      ledger.levelReturningTerminals();
      ledger.credit(terminal(terminal), bits);
      ledger.settle(terminal(terminal), bits, true);
    }

    void radiate(String terminal, double joules) {
      EnergyLedger.TerminalCharge entry =
          new EnergyLedger.TerminalCharge(terminal, new EnergyUse.Charge(nowMs, joules));
      radiated.add(entry);
      shared.charged(List.of(entry));
    }

    List<byte[]> update() {
      return shared.takeUpdate().stream().map(LedgerPage::bytes).toList();
    }

    void merge(List<byte[]> pages) throws MalformedMessageException {
      for (byte[] page : pages) {
        shared.merge(LedgerPage.parse(page));
      }
      ledger.levelReturningTerminals();
    }

    double credit(int terminal) {
      return terminal(terminal).account().creditBits();
    }

    double joules(String terminal) {
      return radiated.use(terminal).joulesInDayBefore(nowMs);
    }
  }

  @Test
  void pagesThatAreLateRepeatedReorderedOrLostAddUpToWhatWasGranted() throws Exception {
    Random random = new Random(1);
    List<Terminal> roster = roster(300);
    List<Replica> all =
        List.of(new Replica(1, roster), new Replica(2, roster), new Replica(3, roster));
    double[] bits = new double[roster.size()];
    double[] joules = new double[roster.size()];
    List<byte[]> sent = new ArrayList<>();
    for (int step = 0; step < 2000; step++) {
      nowMs += 20_000;
      Replica one = all.get(random.nextInt(3));
      int terminal = random.nextInt(roster.size());
      one.ledger.credit(one.terminal(terminal), 1000);
      one.radiate("t" + terminal, 0.25);
      joules[terminal] += 0.25;
      if (random.nextBoolean()) {
        sent.addAll(one.update());
      }
      boolean delivered = random.nextInt(5) > 0;
      one.ledger.settle(one.terminal(terminal), 1000, delivered);
      bits[terminal] += delivered ? 1000 : 0;
      if (!sent.isEmpty()) {
        all.get(random.nextInt(3)).merge(List.of(sent.get(random.nextInt(sent.size()))));
      }
    }
    all.forEach(one -> sent.addAll(one.update()));
    for (Replica one : all) {
      Collections.shuffle(sent, random);
      one.merge(sent);
      for (int t = 0; t < bits.length; t++) {
        assertThat(one.credit(t)).isEqualTo(bits[t]);
        assertThat(one.joules("t" + t)).isEqualTo(joules[t]);
      }
    }
  }

  @Test
  void countsAreForgottenAsIfTheyHadBeenMadeHereHoweverRarelyTheyAreMerged() throws Exception {
    Replica busy = new Replica(1, roster(1));
    Replica hourly = new Replica(2, roster(1));
    Replica daily = new Replica(3, roster(1));
    List<byte[]> latest = List.of();
    for (int hour = 1; hour <= 96; hour++) {
      busy.serve(0, 1_000_000);
      latest = busy.update();
      hourly.merge(latest);
      daily.merge(hour % 24 == 0 ? latest : List.of());
      elapse(1, busy, hourly, daily);
    }
    elapse(10, busy, hourly, daily);
    Replica joined = new Replica(4, roster(1));
    joined.merge(latest);

    assertThat(busy.credit(0)).isLessThan(24e6);
    for (Replica other : List.of(hourly, daily, joined)) {
      assertThat(other.credit(0)).isCloseTo(busy.credit(0), within(100.0));
    }
  }

  @Test
  void aPageCountsForNothingAfterAWeekAndIsDropped() throws Exception {
    Replica dead = new Replica(1, roster(1));
    Replica alive = new Replica(2, roster(1));
    dead.serve(0, 1000);
    List<byte[]> last = dead.update();
    alive.merge(last);
    elapse(8 * 24, alive);
    alive.serve(0, 5);

    assertThat(alive.shared.counted().pages())
        .extracting(page -> page.key().satellite())
        .containsExactly(2);
    alive.merge(last);
    assertThat(alive.credit(0)).isEqualTo(5);
  }

  @Test
  void anAbsenceThatOnlyAnotherSatelliteSawIsNotMadeUpFor() throws Exception {
    Replica witness = new Replica(1, roster(2));
    Replica early = new Replica(2, roster(2));
    Replica late = new Replica(3, roster(2));
    witness.serve(0, 1000);
    witness.serve(1, 1000);
    witness.fleet.leave(witness.terminal(1));
    witness.fleet.elapse(60_000, terminal -> true, true, 0);
    witness.serve(0, 50_000);
    early.merge(witness.update());

    early.serve(1, 10);
    assertThat(early.credit(1)).isEqualTo(51_010);

    witness.serve(1, 10);
    late.merge(witness.update());
    assertThat(late.credit(1)).isEqualTo(51_000);
  }

  @Test
  void whatOthersDeliverMeetsADemandButPutsItAtMostHalfAnHourAhead() throws Exception {
    List<Terminal> roster = List.of(new Terminal("t0", null, 30, 0, 1, 10));
    Replica first = new Replica(1, roster);
    Replica second = new Replica(2, roster);
    TerminalContext terminal = second.terminal(0);
    second.ledger.accrueDemands(100);
    first.serve(0, 600);
    second.merge(first.update());
    assertThat(terminal.wantedBits(0)).isEqualTo(400);

    first.serve(0, 1_000_000);
    second.merge(first.update());
    assertThat(terminal.wantedBits(1801)).isEqualTo(10);
  }

  @Test
  void aMergeAsksForNoNewPlanAndOnlyChangedPagesAreSent() throws Exception {
    Replica first = new Replica(1, roster(1000));
    Replica second = new Replica(2, roster(1000));
    IntStream.range(0, 1000).forEach(t -> first.ledger.credit(first.terminal(t), 1000));
    long version = second.fleet.version().number();
    second.merge(first.update());
    assertThat(second.fleet.version().number()).isEqualTo(version);
    assertThat(first.update()).isEmpty();

    first.ledger.credit(first.terminal(500), 1);
    assertThat(first.update()).hasSize(1);
  }

  @Test
  void aSatelliteThatServesNobodyShowsEveryTenMinutesThatItRuns() throws Exception {
    Replica idle = new Replica(1, roster(1));
    Replica other = new Replica(2, roster(1));
    for (int minute = 0; minute < 25; minute++) {
      other.merge(idle.update());
      nowMs += 60_000;
    }
    assertThat(other.ledger.mergedAtMs()).containsExactly(Map.entry(1, START_MS + 1_200_000));
  }

  @Test
  void energyIsCountedOnceAfterARestartWithItsStateOrWithout() throws Exception {
    Replica before = new Replica(1, roster(1));
    Replica other = new Replica(2, roster(1));
    other.radiate("t0", 2);
    before.radiate("t0", 1);
    List<byte[]> retained = new ArrayList<>(other.update());
    before.merge(retained);
    MergedLedgerPages saved = before.shared.counted();
    before.radiate("t0", 4);
    retained.addAll(before.update());

    Replica resumed = new Replica(1, roster(1));
    resumed.radiated.add(new EnergyLedger.TerminalCharge("t0", new EnergyUse.Charge(nowMs, 5)));
    resumed.shared.restore(saved);
    assertThat(resumed.joules("t0")).isEqualTo(7);
    for (Replica after : List.of(resumed, new Replica(1, roster(1)))) {
      after.merge(retained);
      assertThat(after.joules("t0")).isEqualTo(7);
    }
  }

  @Test
  void theFullestPageFitsTheBrokersPacketLimit() {
    Replica one = new Replica(1, roster(1));
    for (int step = 0; step < 3 * 48; step++) {
      nowMs += HOUR_MS / 2;
      IntStream.range(0, 200).forEach(t -> one.radiate("%064d".formatted(t), 0.1));
    }
    assertThat(one.update())
        .hasSize(2)
        .allSatisfy(page -> assertThat(page.length).isLessThan(BurstFormat.MAX_MESSAGE_BYTES));
  }

  private void elapse(int hours, Replica... replicas) {
    nowMs += hours * HOUR_MS;
    Stream.of(replicas)
        .forEach(one -> one.fleet.elapse(hours * HOUR_MS, terminal -> false, false, 0));
  }

  private static List<Terminal> roster(int size) {
    return IntStream.range(0, size)
        .mapToObj(t -> new Terminal("t" + t, null, 30, 0, 1, Double.POSITIVE_INFINITY))
        .toList();
  }
}
