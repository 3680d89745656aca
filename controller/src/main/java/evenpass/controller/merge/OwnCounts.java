package evenpass.controller.merge;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.EnergyUse.Charge;
import evenpass.controller.fleet.Ledger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Counts what this run grants. Terminals fill the pages in the order in which they are first
 * served, so one pass changes few pages.
 */
final class OwnCounts implements Ledger.Observer {
  static final long HOUR_MS = 3_600_000;

  /** This page has no counts. It shows that a satellite which serves nobody is still running. */
  private static final int HEARTBEAT_PAGE = 0;

  private final int satellite;
  private final long run;
  private final Map<String, Counter> byTerminal = new HashMap<>();
  private final List<Counter> counters = new ArrayList<>();
  private final BitSet changedPages = new BitSet();
  private long sequence;

  private static final class Counter {
    private final String terminal;
    private final int page;
    private final NavigableMap<Long, Charge> chargesByHour = new TreeMap<>();
    private long totalBits;
    private double recentBits;
    private long recentAsOfMs;
    private long participationChanges;
    private boolean current;

    Counter(String terminal, int page) {
      this.terminal = terminal;
      this.page = page;
    }

    double recentBitsAt(long ageMs) {
      return recentBits * Ledger.keptBetween(recentAsOfMs, ageMs);
    }

    LedgerPage.Count count(long nowMs, long ageMs) {
      List<Charge> charges =
          chargesByHour.values().stream()
              .filter(charge -> charge.endMs() > nowMs - EnergyUse.DAY_MS)
              .toList();
      long recent = Math.round(recentBitsAt(ageMs));
      return new LedgerPage.Count(
          terminal, totalBits, recent, participationChanges, current, charges);
    }
  }

  OwnCounts(int satellite, long run) {
    this.satellite = satellite;
    this.run = run;
  }

  @Override
  public void credited(String terminal, long bits, long ageMs) {
    Counter counter = changing(terminal);
    counter.totalBits += bits;
    counter.recentBits = Math.max(0, counter.recentBitsAt(ageMs) + (double) bits);
    counter.recentAsOfMs = ageMs;
  }

  @Override
  public void participationChanged(String terminal, boolean current) {
    Counter counter = changing(terminal);
    counter.participationChanges++;
    counter.current = current;
  }

  void charged(EnergyLedger.TerminalCharge entry) {
    NavigableMap<Long, Charge> charges = changing(entry.terminal()).chargesByHour;
    charges.merge(
        entry.charge().endMs() / HOUR_MS,
        entry.charge(),
        (one, other) ->
            new Charge(Math.max(one.endMs(), other.endMs()), one.joules() + other.joules()));
    if (charges.size() > LedgerPage.MAX_CHARGES) {
      charges.pollFirstEntry();
    }
  }

  /** Returns a new version of each page that has changed since the last call. */
  List<LedgerPage> writeChanged(long nowMs, long ageMs) {
    List<LedgerPage> pages = new ArrayList<>();
    for (int number : changedPages.stream().toArray()) {
      int first = (number - 1) * LedgerPage.MAX_COUNTS;
      int end = Math.min(counters.size(), first + LedgerPage.MAX_COUNTS);
      pages.add(write(number, counters.subList(first, end), nowMs, ageMs));
    }
    changedPages.clear();
    return pages;
  }

  LedgerPage writeHeartbeat(long nowMs, long ageMs) {
    return write(HEARTBEAT_PAGE, List.of(), nowMs, ageMs);
  }

  private LedgerPage write(int number, List<Counter> onPage, long nowMs, long ageMs) {
    LedgerPage.Key key = new LedgerPage.Key(satellite, run, number);
    List<LedgerPage.Count> counts = onPage.stream().map(one -> one.count(nowMs, ageMs)).toList();
    return new LedgerPage(key, ++sequence, nowMs, ageMs, counts);
  }

  private Counter changing(String terminal) {
    Counter counter = byTerminal.get(terminal);
    if (counter == null) {
      counter = new Counter(terminal, 1 + counters.size() / LedgerPage.MAX_COUNTS);
      counters.add(counter);
      byTerminal.put(terminal, counter);
    }
    changedPages.set(counter.page);
    return counter;
  }
}
