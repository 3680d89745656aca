package evenpass.simulator.result;

import evenpass.common.budget.Decibels;
import evenpass.controller.receiver.SlotPlan;
import evenpass.simulator.contact.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One grant and what became of it, or one burst in an open slot, whose cap is its own power. In a
 * plan, every grant is sent at its cap and decoded.
 *
 * @param controller the index of the one that granted it
 * @param snrDb what the controller expected at the terminal's full power
 * @param sent null if the radio stayed silent
 * @param statusBits the part of the payload that the radio link took
 */
public record BurstRecord(
    long slot,
    int controller,
    int terminal,
    int sicPosition,
    double snrDb,
    double backoffDb,
    double capDbm,
    long payloadBits,
    @Nullable Emitted sent,
    boolean decoded,
    boolean isOpen,
    int statusBits) {
  /** What the radio really sent, and the SNR at which that arrived. */
  public record Emitted(double txDbm, double rxSnrDb) {}

  /** Returns what became of a grant. */
  public static BurstRecord of(
      long slot,
      int controller,
      int terminal,
      int sicPosition,
      SlotPlan.Entry grant,
      @Nullable Emitted sent,
      boolean decoded) {
    return new BurstRecord(
        slot,
        controller,
        terminal,
        sicPosition,
        grant.snrDb() + grant.backoffDb(),
        grant.backoffDb(),
        grant.capDbm(),
        grant.payloadBits(),
        sent,
        decoded,
        /* isOpen= */ false,
        0);
  }

  /** Returns those of these bursts, which are in order of their slots, that are in a span. */
  public static List<BurstRecord> within(Span span, List<BurstRecord> bursts) {
    return bursts.subList(
        countBefore(span.fromSlot(), bursts), countBefore(span.untilSlot(), bursts));
  }

  private static int countBefore(long slot, List<BurstRecord> bursts) {
    int low = 0;
    int high = bursts.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (bursts.get(middle).slot < slot) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the energy that the radio really sent, in a burst of this length. */
  public double radiatedJ(double burstS) {
    return sent == null ? 0 : Decibels.toWatts(sent.txDbm()) * burstS;
  }

  public BurstRecord undecoded() {
    return copy(false, statusBits);
  }

  public BurstRecord withStatusBits(int bits) {
    return copy(decoded, bits);
  }

  private BurstRecord copy(boolean isDecoded, int bits) {
    return new BurstRecord(
        slot,
        controller,
        terminal,
        sicPosition,
        snrDb,
        backoffDb,
        capDbm,
        payloadBits,
        sent,
        isDecoded,
        isOpen,
        bits);
  }
}
