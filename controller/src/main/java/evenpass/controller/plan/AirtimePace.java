package evenpass.controller.plan;

import evenpass.common.budget.Licence;
import evenpass.controller.fleet.SchedulingState;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.ViewIntervals;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Spreads the bursts that a duty cycle allows over the best part of a terminal's view. Without
 * this, a busy terminal would spend them all as it rises, where each carries least.
 *
 * @param maxWaitSlots the limit on waiting, if there is one
 */
public record AirtimePace(SchedulingContext context, OptionalLong maxWaitSlots) {
  private static final int SAMPLES = 32;
  private static final double VIEW_STEP_S = 10;

  /** A slot with this share of the SNR is as good. */
  private static final double NEARLY = 0.9;

  /** Under a limit on waiting, no pause is longer than this share of it. */
  private static final double MOST_OF_A_WAIT = 0.75;

  /**
   * Returns how many bursts a plan may give a terminal. A view that goes on after the window keeps
   * its part of them.
   */
  public int budget(PlanningProblem problem, int terminal) {
    SchedulingState state = problem.terminal(terminal);
    long end = problem.window().endSlot();
    long bursts = state.airtime().burstsAt(context.startMs(end));
    ViewIntervals view = problem.viewIntervals(terminal);
    long inWindow =
        IntStream.range(0, view.count()).map(i -> view.setSlot(i) - view.riseSlot(i)).sum();
    long after = problem.endsRun() ? 0 : Math.min(viewSlots(terminal, end), hourSlots() - inWindow);
    if (after > 0
        && isShort(
            problem.wantedBits(terminal),
            bursts,
            problem.expectedSnr(problem.slots() - 1, terminal))) {
      double all = (double) state.airtime().burstsAt(context.startMs(end + after));
      bursts =
          Math.min(bursts, (long) Math.ceil(all * (double) inWindow / (double) (inWindow + after)));
    }
    // A window may be longer than an hour.
    bursts = Math.max(bursts, bursts * inWindow / hourSlots());
    return bursts < inWindow ? (int) bursts : Integer.MAX_VALUE;
  }

  /** Returns how many slots a terminal should let go by after its burst in this one. */
  public int pauseAfter(SchedulingState state, int terminal, long slot, int crowd) {
    int slots = (int) viewSlots(terminal, slot);
    long lastKnown = knownUntil(slot) - 1;
    return pauseSlots(
        terminal,
        ahead -> snr(terminal, Math.min(slot + ahead, lastKnown)) * state.channel().gain(),
        slots,
        state.airtime().burstsAt(context.startMs(slot + slots)),
        state.wantedBits(slots * context.timing().slotS()),
        crowd);
  }

  /**
   * Returns how many slots a terminal should let go by before its next burst.
   *
   * @param snrAhead gives its SNR so many slots from now
   * @param slots for how long it stays in view
   * @param bursts how many it may send in that time
   * @param crowd how many terminals are in view with data. A burst carries most in a slot of its
   *     own, so the bursts are spread over enough slots for all of these.
   */
  public int pauseSlots(
      int terminal,
      IntToDoubleFunction snrAhead,
      int slots,
      long bursts,
      double wantedBits,
      int crowd) {
    if (bursts >= slots || !isShort(wantedBits, bursts, snrAhead.applyAsDouble(0))) {
      return 0;
    }
    long longest =
        maxWaitSlots.isEmpty()
            ? slots
            : (long) (MOST_OF_A_WAIT * (double) maxWaitSlots.getAsLong());
    long spare = maxWaitSlots.isEmpty() ? bursts : bursts - slots / Math.max(1, longest) - 1;
    if (spare <= 0) {
      return (int) Math.min(longest, slots);
    }
    int count = Math.min(SAMPLES, slots);
    double step = (double) slots / count;
    double[] snrs = new double[count];
    Arrays.setAll(snrs, i -> snrAhead.applyAsDouble((int) (i * step)));
    int needed = (int) Math.min(count, Math.ceil((double) spare * Math.max(1, crowd) / step));
    double leastSnr = NEARLY * Arrays.stream(snrs).sorted().toArray()[count - needed];
    int[] good = IntStream.range(0, count).filter(i -> snrs[i] >= leastSnr).toArray();
    // Terminals with equal gaps would keep sharing their slots, so each gap is varied.
    double variation = 0.5 + new SplittableRandom(((long) terminal << 32) + slots).nextDouble();
    double gap = variation * good.length * step / (double) (spare + 1) - 1;
    return (int) Math.min((double) longest, Math.max(gap, good[0] * step));
  }

  /** Tells whether the bursts may not carry all that is wanted, if each shares its slot. */
  private boolean isShort(double wantedBits, long bursts, double snr) {
    return wantedBits > (double) bursts * (double) context.rateModel().bitsAt(snr) / 2;
  }

  /**
   * Returns for about how many slots a terminal stays in view, up to an hour's. A view that
   * outlasts the next contact too is taken to go on, so that the slot thread never searches for
   * later ones.
   */
  private long viewSlots(int terminal, long slot) {
    long most = Math.min(hourSlots(), context.contacts().endSlot() - slot);
    long known = knownUntil(slot) - slot;
    long step = Math.max(1, Math.min(context.timing().slotsIn(VIEW_STEP_S), known / SAMPLES));
    for (long ahead = 0; ahead < Math.min(known, most); ahead += step) {
      if (!context.contacts().inView(slot + ahead).test(terminal)) {
        return Math.max(0, ahead - step);
      }
    }
    return Math.max(0, most);
  }

  private long knownUntil(long slot) {
    return context.contacts().at(context.contacts().at(slot).endSlot()).endSlot();
  }

  private double snr(int terminal, long slot) {
    Contacts.Segment segment = context.contacts().at(slot);
    return segment.pass().snr(segment.local(slot), terminal);
  }

  private long hourSlots() {
    return Licence.WINDOW_MS / context.timing().slotMs();
  }
}
