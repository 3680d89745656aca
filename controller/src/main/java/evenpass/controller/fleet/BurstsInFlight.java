package evenpass.controller.fleet;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/**
 * The bursts that have been granted and whose outcome is open. It books each grant and each outcome
 * in its terminal's context.
 */
public final class BurstsInFlight {
  /** The loss rate is a running mean over about this many bursts. */
  private static final int LOSS_MEMORY = 500;

  private record OpenBurst(long bits, ChannelLearner.Expectation expectation, long waitCount) {}

  private final Ledger ledger;
  private final ChannelLearner learner;
  private final NavigableMap<Long, Map<TerminalContext, OpenBurst>> bySlot = new TreeMap<>();
  private boolean assumesDelivery;
  private double lossRate;

  BurstsInFlight(Ledger ledger, ChannelLearner learner, double expectedLossRate) {
    this.ledger = ledger;
    this.learner = learner;
    lossRate = expectedLossRate;
  }

  /** Counts each grant as delivered in the operator's figures, since no receiver will report. */
  public void assumeDelivery() {
    assumesDelivery = true;
  }

  /** Returns the share of the recent bursts that was lost, leaving out the probes. */
  public double lossRate() {
    return lossRate;
  }

  public void grant(
      TerminalContext terminal, long slot, long bits, ChannelLearner.Expectation expectation) {
    ledger.credit(terminal, bits);
    terminal.service().grant(bits);
    terminal.setLastBurst(new LastBurst(slot, bits, terminal.presence().backlogBits() > 0));
    OpenBurst burst = new OpenBurst(bits, expectation, terminal.waiting().totalSlots());
    bySlot.computeIfAbsent(slot, any -> new LinkedHashMap<>()).put(terminal, burst);
    if (assumesDelivery) {
      countOutcome(terminal, burst, true);
    }
  }

  /**
   * Takes what became of a burst. One that wasn't granted, or is reported twice, is ignored.
   *
   * @return whether it counted
   */
  public boolean settle(
      TerminalContext terminal, long slot, boolean decoded, OptionalDouble snrDb) {
    Map<TerminalContext, OpenBurst> bursts = bySlot.get(slot);
    OpenBurst burst = bursts == null ? null : bursts.remove(terminal);
    if (burst == null) {
      return false;
    }
    close(terminal, burst, decoded);
    countOutcome(terminal, burst, decoded);
    learner.learn(terminal, burst.expectation(), decoded, snrDb);
    if (!decoded) {
      terminal.setLastBurst(terminal.lastBurst().withDataLeft());
    }
    return true;
  }

  /** Stops waiting for the outcomes of earlier slots. Those bursts stay credited. */
  public void giveUpBefore(long slot) {
    giveUpOn(bySlot.headMap(slot));
  }

  /**
   * Does the same for this slot and later ones, which a clock that steps back brings round again.
   */
  public void giveUpFrom(long slot) {
    giveUpOn(bySlot.tailMap(slot));
  }

  private void giveUpOn(Map<Long, Map<TerminalContext, OpenBurst>> slots) {
    slots.values().forEach(open -> open.forEach((terminal, burst) -> close(terminal, burst, true)));
    slots.clear();
  }

  private void close(TerminalContext terminal, OpenBurst burst, boolean delivered) {
    ledger.settle(terminal, burst.bits(), delivered);
    if (!terminal.channel().isSuspended()) {
      lossRate += ((delivered ? 0 : 1) - lossRate) / LOSS_MEMORY;
    }
  }

  private static void countOutcome(TerminalContext terminal, OpenBurst burst, boolean decoded) {
    terminal.service().settle(burst.bits(), decoded);
    terminal.waiting().settle(burst.waitCount(), decoded);
  }
}
