package evenpass.controller.fleet;

import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Repeats, in plain arrays, the few values that each frame or slot reads for every terminal. With
 * 25,600 terminals, reading them from the contexts would double the cost of a slot. The {@link
 * Fleet} and the {@link Ledger} update it whenever they change a terminal.
 */
public final class FleetIndex {
  private final TerminalContext[] terminals;
  private final double[] creditBits;
  private final double[] weights;
  private final double[] backlogBits;
  private final BitSet withFiniteOrUrgentData = new BitSet();
  private final BitSet mayNeedLevelling = new BitSet();
  private final BitSet steady = new BitSet();

  FleetIndex(TerminalContext[] terminals) {
    this.terminals = terminals;
    creditBits = new double[terminals.length];
    weights = new double[terminals.length];
    backlogBits = new double[terminals.length];
    updateAll();
  }

  public double creditBits(int terminal) {
    return creditBits[terminal];
  }

  public double weight(int terminal) {
    return weights[terminal];
  }

  public double backlogBits(int terminal) {
    return backlogBits[terminal];
  }

  /** Returns the terminals that have something waiting, of a known size or urgent. */
  public IntStream withFiniteOrUrgentData() {
    return withFiniteOrUrgentData.stream();
  }

  /** Returns those that have data and have given up turns, or that another satellite found back. */
  IntStream mayNeedLevelling() {
    return mayNeedLevelling.stream();
  }

  /** Tells whether a terminal is in touch, heard and busy, and has no missed turns on record. */
  boolean isSteady(int terminal) {
    return steady.get(terminal);
  }

  boolean contains(TerminalContext terminal) {
    return terminal.index() < terminals.length && terminals[terminal.index()].equals(terminal);
  }

  void update(TerminalContext terminal) {
    if (contains(terminal)) {
      int t = terminal.index();
      Account account = terminal.account();
      Backlog backlog = terminal.presence().backlog();
      boolean hasData = backlog.bits() > 0;
      creditBits[t] = account.creditBits();
      weights[t] = account.weight();
      backlogBits[t] = backlog.bits();
      withFiniteOrUrgentData.set(
          t, hasData && (Double.isFinite(backlog.bits()) || backlog.urgentBits() > 0));
      mayNeedLevelling.set(t, account.backElsewhere || (hasData && !account.isCurrent()));
      steady.set(
          t,
          terminal.isReadyWithData()
              && terminal.mayBeWaiting()
              && account.isCurrent()
              && account.missedS == 0);
    }
  }

  void updateAll() {
    Stream.of(terminals).forEach(this::update);
  }
}
