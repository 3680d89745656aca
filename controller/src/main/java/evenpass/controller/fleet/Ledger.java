package evenpass.controller.fleet;

import evenpass.controller.visibility.Terminal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The accounts of the whole fleet, and the one policy for what they keep and forget. Schedulers
 * serve the terminal with the lowest level first, which is its credit over its weight.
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
  /**
   * An absence this short is made up for. It covers the time that an agent needs to get in touch.
   */
  private static final double GRACE_S = 5;

  /** A few lost messages can get a sound terminal suspended, and that is not its doing. */
  private static final double SUSPENDED_GRACE_S = 20;

  /** The share of its neighbours' level under which a terminal counts as a light user. */
  private static final double LIGHT_USE = 0.1;

  private static final long HOUR_MS = 3_600_000;
  private static final long DAY_MS = 24 * HOUR_MS;
  private static final double KEPT_EACH_HOUR = 1 - 1.0 / 24;

  private static final double MOST_OWED_S = 86_400;
  private static final long ROSTER_MEMORY_MS = 30 * DAY_MS;

  /** After this many passes in which it never had all that it wanted, a terminal wants more. */
  static final int PASSES_UNTIL_WANTING = 2;

  private static final double UNKNOWN = Double.NEGATIVE_INFINITY;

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
    default void standingChanged(String terminal, boolean current) {}
  }

  private final Account[] accounts;
  private final Account[] withDemand;
  private final Neighbours neighbours;
  private final ServiceMeter meter;
  private final LevelGaps gaps;

  /** By terminal, the time in view that it has missed lately. */
  private final double[] missedS;

  /** By terminal, the level up to which it is known to be a light user. */
  private final double[] lightUpTo;

  private final BitSet seenInPass = new BitSet();

  /** The terminals that were levelled here, and have not been granted since. */
  private final BitSet levelled = new BitSet();

  /**
   * The terminals that another satellite has found to be back, and that are yet to be levelled
   * here.
   */
  private final BitSet backElsewhere = new BitSet();

  private final Map<Integer, Long> mergedAtMs = new HashMap<>();
  private Observer observer = new Observer() {};
  private Predicate<Account> isUnplanned = account -> false;
  private long ageMs;
  private boolean restarted;
  private long fleetVersion;

  public Ledger(List<Terminal> terminals, double minPowerDbm) {
    accounts = terminals.stream().map(t -> new Account(t, minPowerDbm)).toArray(Account[]::new);
    withDemand = Stream.of(accounts).filter(Account::hasDemand).toArray(Account[]::new);
    neighbours = new Neighbours(terminals);
    meter = new ServiceMeter(accounts);
    gaps = new LevelGaps(accounts);
    missedS = new double[accounts.length];
    lightUpTo = new double[accounts.length];
    Arrays.fill(lightUpTo, UNKNOWN);
  }

  /** Returns the accounts themselves, by terminal. */
  public Account[] accounts() {
    return accounts;
  }

  public ServiceMeter meter() {
    return meter;
  }

  /**
   * Returns a number that changes whenever something that a plan counts on does, backlogs aside.
   */
  public long fleetVersion() {
    return fleetVersion;
  }

  /**
   * Says which accounts no plan counts on, so that their changes leave the fleet's version alone.
   */
  public void leaveOutOfPlans(Predicate<Account> unplanned) {
    isUnplanned = unplanned;
  }

  public void observe(Observer next) {
    observer = next;
  }

  /** Returns how long controllers have run with this ledger. */
  public long ageMs() {
    return ageMs;
  }

  /** Notes a status of an agent that is ready. Either value is infinite if it states none. */
  public void arrive(int terminal, double limitDbm, double backlogBits) {
    arrive(terminal, limitDbm, Backlog.of(backlogBits));
  }

  /** Does the same for an agent that may have a message queue, and may sleep. */
  public void arrive(int terminal, double limitDbm, Backlog backlog) {
    if (accounts[terminal].arrive(limitDbm, backlog)) {
      noteChange(terminal);
    }
    noteIfSatisfied(accounts[terminal], GRACE_S);
  }

  public void leave(int terminal) {
    if (accounts[terminal].leave()) {
      noteChange(terminal);
    }
  }

  /**
   * Notes that a terminal sleeps. If it is busy it wakes as soon as it is in view, and the plans
   * count on that. Otherwise its backlog is 0 until it calls.
   */
  public void sleep(int terminal, Backlog backlog) {
    boolean wasUnplanned = isUnplanned.test(accounts[terminal]);
    leave(terminal);
    accounts[terminal].sleep(backlog);
    fleetVersion += wasUnplanned == isUnplanned.test(accounts[terminal]) ? 0 : 1;
  }

  /** Notes whether a terminal is suspended, and whether it is planned for at full power only. */
  public void restrict(int terminal, boolean suspended, boolean ignoresCap) {
    if (accounts[terminal].restrict(suspended, ignoresCap)) {
      noteChange(terminal);
    }
  }

  /** Rule 1. */
  public void credit(int terminal, long bits) {
    Account account = accounts[terminal];
    boolean wasCurrent = account.standing() == Participation.CURRENT;
    account.credit(bits);
    noteIfSatisfied(account, 0);
    observer.credited(account.terminal().id(), bits, ageMs);
    boolean isCurrent = account.standing() == Participation.CURRENT;
    if (levelled.get(terminal) || wasCurrent != isCurrent) {
      levelled.clear(terminal);
      observer.standingChanged(account.terminal().id(), isCurrent);
    }
    meter.grant(terminal, bits);
    gaps.noteGrant(terminal, bits);
  }

  /** Rule 1. */
  public void settle(int terminal, long bits, boolean delivered) {
    accounts[terminal].settle(bits, delivered);
    meter.settle(terminal, bits, delivered);
    if (!delivered) {
      observer.credited(accounts[terminal].terminal().id(), -bits, ageMs);
    }
  }

  /** Closes a grant whose outcome never came. It stays credited, but counts in no rate. */
  public void settleUnreported(int terminal, long bits) {
    accounts[terminal].settle(bits, true);
  }

  /**
   * Rules 1, 5 and 7 for what another satellite has delivered. Merges come all the time, so they
   * leave the fleet's version alone, and the next plan allows for them.
   *
   * @param rememberedBits the part of the bits that is not forgotten yet
   */
  public void creditFromElsewhere(int terminal, long bits, double rememberedBits) {
    Account account = accounts[terminal];
    account.creditFromElsewhere(bits, rememberedBits, MOST_ADVANCE_S);
    if (account.hasDemand() && account.wantedBits(GRACE_S) <= 0) {
      account.noteSatisfied();
    }
    meter.addRecent(terminal, rememberedBits);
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
  public void standingChangedElsewhere(int terminal, boolean current) {
    if (current || accounts[terminal].standing() == Participation.CURRENT) {
      accounts[terminal].setStanding(Participation.IDLE);
    }
    backElsewhere.set(terminal, current);
  }

  /** Rules 3 and 4. Call it before deciding a frame. */
  public void levelReturningTerminals() {
    int[] back =
        terminals(
            t ->
                backElsewhere.get(t)
                    || (accounts[t].isReturning() && wantedLevel(t) > lightUpTo[t]));
    if (back.length == 0) {
      return;
    }
    Neighbours.Search busy = neighbours.among(terminals(this::isBusy), back.length);
    for (int terminal : back) {
      Account account = accounts[terminal];
      OptionalDouble level = busy.medianNear(terminal, t -> accounts[t].level());
      double creditBefore = account.creditBits();
      lightUpTo[terminal] = LIGHT_USE * level.orElse(0);
      if (wantedLevel(terminal) <= lightUpTo[terminal]) {
        account.raiseEarnedTo(0);
        account.setStanding(Participation.IDLE);
      } else {
        level.ifPresent(account::raiseEarnedTo);
        account.setStanding(Participation.CURRENT);
        lightUpTo[terminal] = UNKNOWN;
      }
      missedS[terminal] = 0;
      if (!backElsewhere.get(terminal)) {
        levelled.set(terminal, account.standing() == Participation.CURRENT);
        if (account.creditBits() != creditBefore) {
          noteChange(terminal);
        }
      }
    }
    backElsewhere.clear();
  }

  /** Rule 7. Call it after each slot, so that the next one sees what has accrued. */
  public void accrueDemands(double seconds) {
    for (Account account : withDemand) {
      if (account.isPresent() || account.standing() != Participation.AWAY) {
        account.accrueDemand(seconds, MOST_OWED_S);
      }
    }
  }

  /**
   * Lets a frame go by: rules 2, 3 and 5.
   *
   * @param anyServed whether the frame served anyone, without which nobody missed a turn
   */
  public void elapse(long durationMs, IntPredicate inView, boolean anyServed) {
    double seconds = (double) durationMs / 1000;
    for (int t = 0; t < accounts.length; t++) {
      boolean seen = inView.test(t);
      if (seen) {
        seenInPass.set(t);
      }
      if (accounts[t].isPresent() && !accounts[t].isSuspended()) {
        missedS[t] = Math.max(0, missedS[t] - seconds);
      } else if (seen && anyServed) {
        miss(t, seconds);
      }
      meter.elapse(t, seconds, seen);
    }

    double kept = keptBetween(ageMs, ageMs + durationMs);
    ageMs += durationMs;
    if (kept < 1) {
      Stream.of(accounts).forEach(account -> account.scaleCredit(kept));
      Arrays.setAll(lightUpTo, t -> kept * lightUpTo[t]);
      meter.forget(kept);
    }
  }

  /** Rule 6. Call it when a pass is over. */
  public void endPass() {
    seenInPass.stream().forEach(t -> accounts[t].endPass());
    seenInPass.clear();
    int[] busy = terminals(this::isBusy);
    if (gaps.endPass(busy) && (restarted || ageMs >= DAY_MS)) {
      gaps.narrow(busy, this::noteChange);
    }
  }

  /** Takes up the age of a ledger that an earlier run left, before its accounts. */
  public void restoreAge(long earlierAgeMs) {
    ageMs = earlierAgeMs;
  }

  /**
   * Takes up one of its accounts, under rules 5 and 7.
   *
   * @param asOfMs the ledger's age when the balance was last kept up to date
   */
  public void restore(int terminal, Balance balance, long asOfMs) {
    Account account = accounts[terminal];
    account.restore(balance);
    account.scaleCredit(keptBetween(asOfMs, ageMs));
    account.accrueDemand(0, MOST_OWED_S);
    restarted |= account.creditBits() > 0;
  }

  /**
   * Rule 8. Tells whether an id is still kept that left the roster when the ledger had this age.
   */
  public boolean remembers(long leftMs) {
    return ageMs - leftMs <= ROSTER_MEMORY_MS;
  }

  /** Returns the share of a credit that lasts from one age of the ledger to a later one. */
  public static double keptBetween(long fromMs, long untilMs) {
    long hours = untilMs / HOUR_MS - Math.max(fromMs, DAY_MS) / HOUR_MS;
    return hours > 0 ? StrictMath.pow(KEPT_EACH_HOUR, (double) hours) : 1;
  }

  private void noteChange(int terminal) {
    fleetVersion += isUnplanned.test(accounts[terminal]) ? 0 : 1;
  }

  private void miss(int terminal, double seconds) {
    Account account = accounts[terminal];
    if (account.isAsleep()) {
      account.setStanding(
          account.standing() == Participation.AWAY ? Participation.AWAY : Participation.IDLE);
      return;
    }
    missedS[terminal] += account.isPresent() ? seconds * GRACE_S / SUSPENDED_GRACE_S : seconds;
    if (missedS[terminal] > GRACE_S && account.standing() != Participation.AWAY) {
      observer.standingChanged(account.terminal().id(), false);
      account.setStanding(Participation.AWAY);
      lightUpTo[terminal] = UNKNOWN;
      noteChange(terminal);
    }
  }

  private static void noteIfSatisfied(Account account, double withinS) {
    if (account.wantedBits(withinS) <= 0) {
      account.noteSatisfied();
    }
    if (account.backlogBits() <= 0) {
      account.setStanding(Participation.IDLE);
    }
  }

  /** Returns the level that a terminal would have earned once it had all that it wants now. */
  private double wantedLevel(int terminal) {
    Account account = accounts[terminal];
    return (account.earnedBits() + account.wantedBits(GRACE_S)) / account.weight();
  }

  /** One whose demand is met is behind by choice, and one never served has no level to go by. */
  private boolean isBusy(int terminal) {
    Account account = accounts[terminal];
    return account.standing() == Participation.CURRENT
        && account.creditBits() > 0
        && (!account.hasDemand() || account.wantsMore());
  }

  private int[] terminals(IntPredicate test) {
    return IntStream.range(0, accounts.length).filter(test).toArray();
  }
}
