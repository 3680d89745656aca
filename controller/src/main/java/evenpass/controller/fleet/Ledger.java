package evenpass.controller.fleet;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one policy for what the accounts of the fleet keep and forget. Schedulers serve the terminal
 * with the lowest level first, which is its credit over its weight.
 *
 * <ol>
 *   <li>A grant is credited when it is made, and taken back if its burst is lost.
 *   <li>A terminal keeps its credit while it is out of view, so a poor pass is made up for in a
 *       later one.
 *   <li>A turn that a terminal could not or would not use is not made up for. One that was away
 *       while others were served, or ran out of data, is raised to the level of its nearest busy
 *       neighbours when it is back. They compete for the same slots, so what a terminal elsewhere
 *       got has no effect on it.
 *   <li>One that has had and wants under a tenth of that level is not raised, and so goes first.
 *   <li>The ledger remembers about a day. From its second day on, each hour takes a 24th off every
 *       credit.
 *   <li>From its second day on, and after a restart, no busy terminal ends a pass more than a few
 *       passes' share ahead of the next one below it. Their order is kept.
 *   <li>A demand accrues in real time, between passes too, but not while its terminal is away. At
 *       most a day of it is owed.
 *   <li>An id that has left the roster is dropped after 30 days.
 * </ol>
 *
 * <p>Time here is the time that controllers have run with this ledger. It stands still while none
 * does, so a wrong clock can't erase anything.
 */
public final class Ledger {
  private static final long HOUR_MS = 3_600_000;
  private static final long DAY_MS = 24 * HOUR_MS;
  private static final double KEPT_EACH_HOUR = 1 - 1.0 / 24;
  private static final double MOST_OWED_S = 86_400;
  private static final long ROSTER_MEMORY_MS = 30 * DAY_MS;

  /**
   * What other satellites deliver puts a terminal at most this far ahead of its demand. They may
   * have met a demand that never accrued here, because this controller was off or has only just
   * joined.
   */
  private static final double MOST_ADVANCE_S = 1800;

  /** Is told what this controller itself does, which the others of a constellation need to know. */
  public interface Observer {
    /** The bits are negative when a lost grant is taken back. */
    default void credited(String terminal, long bits, long ageMs) {}

    /** A terminal has given up its turns, or is served again after that. */
    default void participationChanged(String terminal, boolean current) {}
  }

  private final FleetVersion version;
  private final LevelGaps gaps = new LevelGaps();
  private final Map<Integer, Long> mergedAtMs = new HashMap<>();
  private final BitSet seenInPass = new BitSet();
  private TerminalContext[] terminals = {};
  private TerminalContext[] withDemand = {};
  private FleetIndex index = new FleetIndex(terminals);
  private ReturningTerminals returning;
  private Observer observer = new Observer() {};
  private long ageMs;
  private boolean restarted;

  Ledger(FleetVersion version) {
    this.version = version;
    returning = new ReturningTerminals(terminals, index, version);
  }

  public void observe(Observer next) {
    observer = next;
  }

  /** Returns how long controllers have run with this ledger. */
  public long ageMs() {
    return ageMs;
  }

  /** Rule 1. */
  public void credit(TerminalContext terminal, long bits) {
    Account account = terminal.account();
    boolean wasCurrent = account.isCurrent();
    terminal.grant(bits);
    noteIfSatisfied(terminal, 0);
    observer.credited(terminal.id(), bits, ageMs);
    if (account.levelled || wasCurrent != account.isCurrent()) {
      account.levelled = false;
      observer.participationChanged(terminal.id(), account.isCurrent());
    }
    gaps.noteGrant(account, bits);
    index.update(terminal);
  }

  /** Rule 1. */
  public void settle(TerminalContext terminal, long bits, boolean delivered) {
    terminal.account().settle(bits, delivered);
    if (!delivered) {
      observer.credited(terminal.id(), -bits, ageMs);
      index.update(terminal);
    }
  }

  /**
   * Rules 1, 5 and 7 for what another satellite has delivered. Merges come all the time, so they
   * leave the fleet's version alone, and the next plan allows for them.
   *
   * @param rememberedBits the part of the bits that is not forgotten yet
   */
  public void creditFromElsewhere(TerminalContext terminal, long bits, double rememberedBits) {
    Account account = terminal.account();
    account.creditFromElsewhere(bits, rememberedBits, MOST_ADVANCE_S);
    if (account.hasDemand() && terminal.wantedBits(ReturningTerminals.GRACE_S) <= 0) {
      account.noteSatisfied();
    }
    terminal.service().addFromElsewhere(rememberedBits);
    index.update(terminal);
  }

  /** Notes that another satellite's counts are known up to this time of the wall clock. */
  public void noteMerged(int satellite, long writtenMs) {
    mergedAtMs.merge(satellite, writtenMs, Math::max);
  }

  /**
   * Returns those times by catalogue number. A running satellite has a new one every ten minutes at
   * least.
   */
  public Map<Integer, Long> mergedAtMs() {
    return Collections.unmodifiableMap(mergedAtMs);
  }

  /** Rule 3 for a terminal that another satellite saw give up its turns, or come back. */
  public void participationChangedElsewhere(TerminalContext terminal, boolean current) {
    Account account = terminal.account();
    if (current || account.isCurrent()) {
      account.setParticipation(Participation.IDLE);
    }
    account.backElsewhere = current;
    index.update(terminal);
  }

  /** Rules 3 and 4. Call it before deciding a frame. */
  public void levelReturningTerminals() {
    returning.level(this::busyTerminals);
  }

  /** Rule 7. Call it after each slot, so that the next one sees what has accrued. */
  public void accrueDemands(double seconds) {
    for (TerminalContext terminal : withDemand) {
      if (terminal.presence().isPresent() || !terminal.account().isAway()) {
        terminal.account().accrueDemand(seconds, MOST_OWED_S);
      }
    }
  }

  /** Rule 6. Call it when a pass is over. */
  public void endPass() {
    seenInPass.stream().forEach(t -> terminals[t].account().endPass());
    seenInPass.clear();
    int[] busy = busyTerminals();
    if (gaps.endPass(terminals, busy) && (restarted || ageMs >= DAY_MS)) {
      gaps.narrow(terminals, busy, version::noteChange);
      index.updateAll();
    }
  }

  /** Returns the share of a credit that lasts from one age of the ledger to a later one. */
  public static double keptBetween(long fromMs, long untilMs) {
    long hours = untilMs / HOUR_MS - Math.max(fromMs, DAY_MS) / HOUR_MS;
    return hours > 0 ? StrictMath.pow(KEPT_EACH_HOUR, (double) hours) : 1;
  }

  void setRoster(TerminalContext[] roster, FleetIndex rosterIndex) {
    index = rosterIndex;
    seenInPass.clear();
    terminals = roster;
    withDemand =
        Stream.of(roster).filter(t -> t.account().hasDemand()).toArray(TerminalContext[]::new);
    returning = new ReturningTerminals(roster, index, version);
  }

  /**
   * Rules 2 and 3 for one terminal in a frame that has gone by.
   *
   * @param anyServed whether the frame served anyone, without which nobody missed a turn
   */
  void elapse(int terminal, double seconds, boolean inView, boolean anyServed) {
    if (inView) {
      seenInPass.set(terminal);
    }
    if (!index.isSteady(terminal)
        && returning.elapse(terminals[terminal], seconds, inView && anyServed)) {
      observer.participationChanged(terminals[terminal].id(), false);
    }
  }

  /** Rule 5. */
  void age(long durationMs) {
    double kept = keptBetween(ageMs, ageMs + durationMs);
    ageMs += durationMs;
    if (kept < 1) {
      for (TerminalContext terminal : terminals) {
        terminal.account().scaleCredit(kept);
        terminal.account().lightUpTo *= kept;
        terminal.service().scaleRecent(kept);
      }
      index.updateAll();
    }
  }

  /** Rule 3 for a terminal that has just said what it has waiting. */
  void noteStatus(TerminalContext terminal) {
    noteIfSatisfied(terminal, ReturningTerminals.GRACE_S);
  }

  /** Takes up the age of a ledger that an earlier run left, before its accounts. */
  void restoreAge(long earlierAgeMs) {
    ageMs = earlierAgeMs;
  }

  /**
   * Takes up a saved account, under rules 5 and 7.
   *
   * @param asOfMs the ledger's age when the balance was last kept up to date
   */
  void restore(TerminalContext terminal, Balance balance, long asOfMs) {
    Account account = terminal.account();
    account.restore(balance);
    account.scaleCredit(keptBetween(asOfMs, ageMs));
    account.accrueDemand(0, MOST_OWED_S);
    restarted |= account.creditBits() > 0;
  }

  /** Rule 8. Tells whether an id is still kept that left the roster at this age of the ledger. */
  public boolean remembers(long leftMs) {
    return ageMs - leftMs <= ROSTER_MEMORY_MS;
  }

  private static void noteIfSatisfied(TerminalContext terminal, double withinS) {
    if (terminal.wantedBits(withinS) <= 0) {
      terminal.account().noteSatisfied();
    }
    if (terminal.presence().backlogBits() <= 0) {
      terminal.account().setParticipation(Participation.IDLE);
    }
  }

  private int[] busyTerminals() {
    return IntStream.range(0, terminals.length).filter(t -> isBusy(terminals[t])).toArray();
  }

  /**
   * A terminal whose demand is met is behind by choice, and one that was never served has no level
   * to go by, so neither counts as busy.
   */
  private static boolean isBusy(TerminalContext terminal) {
    Account account = terminal.account();
    return account.isCurrent()
        && account.creditBits() > 0
        && (!account.hasDemand() || terminal.wantsMore());
  }
}
