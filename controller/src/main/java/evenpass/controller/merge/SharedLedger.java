package evenpass.controller.merge;

import evenpass.controller.fleet.EnergyLedger;
import evenpass.controller.fleet.EnergyUse;
import evenpass.controller.fleet.Fleet;
import evenpass.controller.fleet.Ledger;
import evenpass.controller.fleet.TerminalContext;
import java.security.SecureRandom;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

/**
 * One controller's part in the ledger of a constellation. It writes what it grants into pages of
 * its own, and keeps the latest version of everyone's. Merging a page adds the difference from the
 * version that was counted before, so one that is late, repeated or out of order does no harm. It
 * is for the slot thread.
 */
public final class SharedLedger {
  private static final long HEARTBEAT_MS = 600_000;

  private final int satellite;
  private final long run = new SecureRandom().nextLong();
  private final OwnCounts own;
  private final Fleet fleet;
  private final Ledger ledger;
  private final LongSupplier wallMs;
  private final Map<LedgerPage.Key, LedgerPage> counted = new LinkedHashMap<>();
  private final Map<LedgerPage.Key, LedgerPage> untaken = new LinkedHashMap<>();
  private final Set<Long> ownRuns = new HashSet<>(Set.of(run));

  private long prunedHour;
  private long writtenMs;

  /** Begins a new run of the satellite with this catalogue number. */
  public SharedLedger(int satellite, Fleet fleet, LongSupplier wallMs) {
    this.satellite = satellite;
    this.fleet = fleet;
    this.wallMs = wallMs;
    ledger = fleet.ledger();
    own = new OwnCounts(satellite, run);
    ledger.observe(own);
  }

  /** Takes up the pages of a saved ledger. Their bits are in its credit already. */
  public void restore(MergedLedgerPages saved) {
    ownRuns.addAll(saved.ownRuns());
    for (LedgerPage page : saved.pages()) {
      counted.put(page.key(), page);
      page.counts().forEach(count -> addEnergy(page, LedgerPage.Count.NONE, count));
      if (page.key().satellite() == satellite) {
        untaken.put(page.key(), page);
      } else {
        ledger.noteMerged(page.key().satellite(), page.writtenMs());
      }
    }
  }

  /** Counts energy that this controller has granted. */
  public void charged(List<EnergyLedger.TerminalCharge> charges) {
    charges.forEach(own::charged);
  }

  /** Returns the pages of this satellite that have changed since the last call. */
  public List<LedgerPage> takeUpdate() {
    writeOwnPages();
    if (Math.abs(wallMs.getAsLong() - writtenMs) >= HEARTBEAT_MS) {
      keepOwn(own.writeHeartbeat(wallMs.getAsLong(), ledger.ageMs()));
    }
    List<LedgerPage> pages = List.copyOf(untaken.values());
    untaken.clear();
    return pages;
  }

  /** Returns the latest version of every page, this run's included. */
  public MergedLedgerPages counted() {
    writeOwnPages();
    return new MergedLedgerPages(List.copyOf(counted.values()), Set.copyOf(ownRuns));
  }

  /** Counts what is new in a page. */
  public void merge(LedgerPage page) {
    LedgerPage before = counted.get(page.key());
    long nowMs = wallMs.getAsLong();
    if (page.key().run() == run
        || page.isExpired(nowMs)
        || (before != null && before.sequence() >= page.sequence())) {
      return;
    }
    counted.put(page.key(), page);
    if (page.key().satellite() != satellite) {
      ledger.noteMerged(page.key().satellite(), page.writtenMs());
    }
    List<LedgerPage.Count> earlier = before == null ? List.of() : before.counts();
    double keptUntilWritten = before == null ? 1 : Ledger.keptBetween(before.ageMs(), page.ageMs());
    double keptSince = Ledger.keptBetween(page.ageMs(), page.ageMs() + nowMs - page.writtenMs());
    for (int i = 0; i < page.counts().size(); i++) {
      LedgerPage.Count count = page.counts().get(i);
      LedgerPage.Count old = i < earlier.size() ? earlier.get(i) : LedgerPage.Count.NONE;
      addEnergy(page, old, count);
      boolean served = count.totalBits() != old.totalBits();
      boolean moved = count.participationChanges() != old.participationChanges();
      TerminalContext terminal = served || moved ? fleet.find(count.terminal()) : null;
      if (terminal != null && served) {
        double recentBits =
            (double) count.recentBits() - keptUntilWritten * (double) old.recentBits();
        ledger.creditFromElsewhere(
            terminal, count.totalBits() - old.totalBits(), Math.rint(keptSince * recentBits));
      }
      if (terminal != null && moved) {
        ledger.participationChangedElsewhere(terminal, count.current());
      }
    }
  }

  private void addEnergy(LedgerPage page, LedgerPage.Count old, LedgerPage.Count count) {
    if (count.charges().equals(old.charges()) || ownRuns.contains(page.key().run())) {
      return;
    }
    for (EnergyUse.Charge charge : count.charges()) {
      double joules = charge.joules();
      for (EnergyUse.Charge known : old.charges()) {
        if (known.endMs() / OwnCounts.HOUR_MS == charge.endMs() / OwnCounts.HOUR_MS) {
          joules -= known.joules();
        }
      }
      if (joules > 0) {
        EnergyUse.Charge added = new EnergyUse.Charge(charge.endMs(), joules);
        fleet.radiated().add(new EnergyLedger.TerminalCharge(count.terminal(), added));
      }
    }
    TerminalContext terminal = fleet.find(count.terminal());
    if (terminal != null) {
      terminal.energy().setUse(fleet.radiated().use(count.terminal()), wallMs.getAsLong());
    }
  }

  /** Old pages are dropped only while terminals are served, which shows that the clock is right. */
  private void writeOwnPages() {
    long nowMs = wallMs.getAsLong();
    List<LedgerPage> written = own.writeChanged(nowMs, ledger.ageMs());
    written.forEach(this::keepOwn);
    if (!written.isEmpty() && prunedHour != nowMs / OwnCounts.HOUR_MS) {
      prunedHour = nowMs / OwnCounts.HOUR_MS;
      counted.values().removeIf(page -> page.isExpired(nowMs));
      ownRuns.retainAll(
          counted.keySet().stream().map(LedgerPage.Key::run).collect(Collectors.toSet()));
    }
  }

  private void keepOwn(LedgerPage page) {
    counted.put(page.key(), page);
    untaken.put(page.key(), page);
    writtenMs = page.writtenMs();
  }
}
