package evenpass.controller.fleet;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Rules 3 and 4 of the {@link Ledger}: notes the turns that terminals miss, and levels them after.
 */
final class ReturningTerminals {
  /** An absence this short is made up for. It is the time that an agent needs to get in touch. */
  static final double GRACE_S = 5;

  /** A few lost messages can get a sound terminal suspended, so a suspension may last longer. */
  private static final double SUSPENDED_GRACE_S = 20;

  /** The share of its neighbours' level under which a terminal counts as a light user. */
  private static final double LIGHT_USE = 0.1;

  private final TerminalContext[] terminals;
  private final Neighbours neighbours;
  private final FleetIndex index;
  private final FleetVersion version;

  ReturningTerminals(TerminalContext[] terminals, FleetIndex index, FleetVersion version) {
    this.index = index;
    this.terminals = terminals;
    this.version = version;
    neighbours = new Neighbours(Stream.of(terminals).map(TerminalContext::entry).toList());
  }

  /**
   * Lets time go by for one terminal, and tells whether it has now been missing for so long that it
   * is away.
   *
   * @param hadTurns whether it was in view while others were served
   */
  boolean elapse(TerminalContext terminal, double seconds, boolean hadTurns) {
    Account account = terminal.account();
    Presence presence = terminal.presence();
    if (presence.isPresent() && !terminal.channel().isSuspended()) {
      if (account.missedS > 0) {
        account.missedS = Math.max(0, account.missedS - seconds);
        index.update(terminal);
      }
    } else if (hadTurns && presence.isAsleepAndIdle()) {
      account.setParticipation(account.isAway() ? Participation.AWAY : Participation.IDLE);
    } else if (hadTurns && terminal.airtime().hasBurst()) {
      // One that has used up its airtime had no turn to miss.
      account.missedS += presence.isPresent() ? seconds * GRACE_S / SUSPENDED_GRACE_S : seconds;
      if (account.missedS > GRACE_S && !account.isAway()) {
        account.setParticipation(Participation.AWAY);
        account.lightUpTo = Double.NEGATIVE_INFINITY;
        version.noteChange(terminal);
        index.update(terminal);
        return true;
      }
    }
    return false;
  }

  /**
   * Raises each terminal that is back to the median level of its neighbours among the busy ones.
   */
  void level(Supplier<int[]> busy) {
    List<TerminalContext> back =
        index
            .mayNeedLevelling()
            .mapToObj(t -> terminals[t])
            .filter(terminal -> terminal.account().backElsewhere || isBack(terminal))
            .toList();
    if (!back.isEmpty()) {
      int[] candidates = Neighbours.sample(busy.get(), back.size());
      IntToDoubleFunction levels = t -> terminals[t].account().level();
      for (TerminalContext terminal : back) {
        level(terminal, neighbours.medianNear(terminal.index(), candidates, levels));
      }
    }
  }

  private static boolean isBack(TerminalContext terminal) {
    return !terminal.account().isCurrent()
        && terminal.isReadyWithData()
        && wantedLevel(terminal) > terminal.account().lightUpTo;
  }

  private void level(TerminalContext terminal, OptionalDouble neighboursLevel) {
    Account account = terminal.account();
    double creditBefore = account.creditBits();
    account.lightUpTo = LIGHT_USE * neighboursLevel.orElse(0);
    if (wantedLevel(terminal) <= account.lightUpTo) {
      account.raiseEarnedTo(0);
      account.setParticipation(Participation.IDLE);
    } else {
      neighboursLevel.ifPresent(account::raiseEarnedTo);
      account.setParticipation(Participation.CURRENT);
      account.lightUpTo = Double.NEGATIVE_INFINITY;
    }
    account.missedS = 0;
    if (!account.backElsewhere) {
      account.levelled = account.isCurrent();
      if (account.creditBits() != creditBefore) {
        version.noteChange(terminal);
      }
    }
    account.backElsewhere = false;
    index.update(terminal);
  }

  /** Returns the level that a terminal would have earned once it had all that it wants now. */
  private static double wantedLevel(TerminalContext terminal) {
    return (terminal.account().earnedBits() + terminal.wantedBits(GRACE_S))
        / terminal.account().weight();
  }
}
