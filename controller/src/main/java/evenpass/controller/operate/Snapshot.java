package evenpass.controller.operate;

import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.Balance;
import evenpass.controller.fleet.ChannelEstimate;
import evenpass.controller.fleet.ChannelLearner;
import evenpass.controller.fleet.FleetEstimate;
import evenpass.controller.fleet.Ledger;
import evenpass.controller.fleet.Usage;
import evenpass.controller.merge.CountedPages;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The ledger and what was learned, by terminal id, so that it outlives a change of roster.
 *
 * @param ageMs how long controllers have run with this ledger
 * @param counted the pages of a constellation that the credit includes
 */
public record Snapshot(
    long ageMs,
    FleetEstimate fleet,
    Map<String, TerminalSnapshot> terminals,
    CountedPages counted) {
  /** Beyond its first day the ledger's age makes no difference. */
  private static final double MOST_INFERRED_AGE_S = 86_400;

  /**
   * What is kept about one terminal.
   *
   * @param leftMs the ledger's age when its id left the roster, if it has
   */
  public record TerminalSnapshot(
      Balance balance, Usage usage, ChannelEstimate estimate, OptionalLong leftMs) {}

  /** Makes the snapshot of a controller that flies alone. */
  public Snapshot(long ageMs, FleetEstimate fleet, Map<String, TerminalSnapshot> terminals) {
    this(ageMs, fleet, terminals, CountedPages.NONE);
  }

  /**
   * Takes a snapshot. Ids of the earlier one that have left the roster stay in it until the ledger
   * drops them, so a roster that is wrong for a while loses nothing.
   */
  public static Snapshot of(Ledger ledger, ChannelLearner learner, @Nullable Snapshot earlier) {
    Map<String, TerminalSnapshot> terminals = new LinkedHashMap<>();
    Account[] accounts = ledger.accounts();
    for (int t = 0; t < accounts.length; t++) {
      terminals.put(
          accounts[t].terminal().id(),
          new TerminalSnapshot(
              accounts[t].balance(),
              ledger.meter().usage(t),
              learner.estimate(t),
              OptionalLong.empty()));
    }
    if (earlier != null) {
      earlier.terminals.forEach(
          (id, kept) -> {
            long leftMs = kept.leftMs().orElse(earlier.ageMs);
            if (!terminals.containsKey(id) && ledger.remembers(leftMs)) {
              terminals.put(
                  id,
                  new TerminalSnapshot(
                      kept.balance().away(),
                      kept.usage(),
                      kept.estimate(),
                      OptionalLong.of(leftMs)));
            }
          });
    }
    return new Snapshot(ledger.ageMs(), learner.fleetEstimate(), terminals);
  }

  /** Returns the same with the pages that its credit includes. */
  public Snapshot with(CountedPages pages) {
    return new Snapshot(ageMs, fleet, terminals, pages);
  }

  /** Returns the same without these terminals, whose accounts a ledger now holds. */
  public Snapshot without(Set<String> ids) {
    Map<String, TerminalSnapshot> rest = new LinkedHashMap<>();
    terminals.forEach(
        (id, kept) -> {
          if (!ids.contains(id)) {
            rest.put(id, kept);
          }
        });
    return new Snapshot(ageMs, fleet, rest, counted);
  }

  /** Hands this to a ledger and a learner that have not been used yet. */
  public void restore(Ledger ledger, ChannelLearner learner) {
    // A file need not state its age, and no terminal has been in touch for longer than that.
    double presentS =
        terminals.values().stream().mapToDouble(kept -> kept.usage().presentS()).max().orElse(0);
    ledger.restoreAge(ageMs > 0 ? ageMs : (long) (1000 * Math.min(presentS, MOST_INFERRED_AGE_S)));
    Map<Integer, ChannelEstimate> estimates = new TreeMap<>();
    Account[] accounts = ledger.accounts();
    for (int t = 0; t < accounts.length; t++) {
      TerminalSnapshot kept = terminals.get(accounts[t].terminal().id());
      if (kept == null) {
        ledger.restore(t, Balance.NEWCOMER, ledger.ageMs());
      } else {
        // In a constellation most credit was delivered by others, so the usage is no check on it.
        ledger.restore(
            t,
            counted.isEmpty() ? kept.balance().checkedAgainst(kept.usage()) : kept.balance(),
            kept.leftMs().orElse(ledger.ageMs()));
        ledger.meter().restore(t, kept.usage());
        estimates.put(t, kept.estimate());
      }
    }
    learner.restore(fleet, estimates);
  }
}
