package evenpass.controller.merge;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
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
    private final NavigableMap<Long, EnergyUse.Charge> chargesByHour = new TreeMap<>();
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
      return new LedgerPage.Count(
          terminal,
          totalBits,
          Math.round(recentBitsAt(ageMs)),
          participationChanges,
          current,
          chargesByHour.values().stream()
              .filter(charge -> charge.endMs() > nowMs - EnergyUse.DAY_MS)
              .toList());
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
    NavigableMap<Long, EnergyUse.Charge> charges = changing(entry.terminal()).chargesByHour;
    charges.merge(
        entry.charge().endMs() / HOUR_MS,
        entry.charge(),
        (one, other) ->
            new EnergyUse.Charge(
                Math.max(one.endMs(), other.endMs()), one.joules() + other.joules()));
    if (charges.size() > LedgerPage.MAX_CHARGES) {
      charges.pollFirstEntry();
    }
  }

  /** Returns a new version of each page that has changed since the last call. */
  List<LedgerPage> writeChanged(long nowMs, long ageMs) {
    List<LedgerPage> pages = new ArrayList<>();
    for (int page = changedPages.nextSetBit(0);
        page >= 0;
        page = changedPages.nextSetBit(page + 1)) {
      int first = (page - 1) * LedgerPage.MAX_COUNTS;
      pages.add(
          new LedgerPage(
              new LedgerPage.Key(satellite, run, page),
              ++sequence,
              nowMs,
              ageMs,
              counters
                  .subList(first, Math.min(counters.size(), first + LedgerPage.MAX_COUNTS))
                  .stream()
                  .map(counter -> counter.count(nowMs, ageMs))
                  .toList()));
    }
    changedPages.clear();
    return pages;
  }

  LedgerPage writeHeartbeat(long nowMs, long ageMs) {
    return new LedgerPage(
        new LedgerPage.Key(satellite, run, HEARTBEAT_PAGE), ++sequence, nowMs, ageMs, List.of());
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
