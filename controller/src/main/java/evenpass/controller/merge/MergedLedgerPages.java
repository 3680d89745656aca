package evenpass.controller.merge;

import java.util.List;
import java.util.Set;

/**
 * The pages that a ledger has counted. They are saved with it, so a restart counts none twice.
 *
 * @param ownRuns the runs that kept this ledger, whose energy is in its own energy account
 */
public record MergedLedgerPages(List<LedgerPage> pages, Set<Long> ownRuns) {
  public static final MergedLedgerPages NONE = new MergedLedgerPages(List.of(), Set.of());

  /** Tells whether the ledger is that of a controller which flies alone. */
  public boolean isEmpty() {
    return pages.isEmpty() && ownRuns.isEmpty();
  }
}
