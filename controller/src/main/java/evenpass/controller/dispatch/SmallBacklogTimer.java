package evenpass.controller.dispatch;

import static evenpass.controller.dispatch.DispatchSettings.SETTINGS;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.LastBurst;
import evenpass.controller.fleet.Presence;
import evenpass.controller.fleet.TerminalContext;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Decides when each small backlog is sent: not too soon after the last burst, where the channel is
 * good, and before the terminal's view or the contact ends.
 */
final class SmallBacklogTimer {
  private static final DispatchSettings.SmallBacklogs TUNING = SETTINGS.smallBacklogs();
  private static final long NEVER = Long.MAX_VALUE;

  /**
   * When a backlog is to be sent.
   *
   * @param closingSlot the slot by which it must have gone, before its view ends
   * @param untilSlot from here on the booking is void, because the terminal has risen or set
   * @param worthwhile whether the backlog was worth a burst when it was booked
   */
  record Booking(long dueSlot, long closingSlot, long untilSlot, boolean worthwhile) {}

  private static final Booking NONE = new Booking(NEVER, NEVER, Long.MIN_VALUE, false);

  private final SchedulingContext context;
  private final TerminalContext[] terminals;
  private final Booking[] bookings;

  /** The terminals whose last burst was moved forward because many views end together. */
  private final BitSet servedEarly = new BitSet();

  private long bookingSlot;
  private int bookedInSlot;

  SmallBacklogTimer(SchedulingContext context, TerminalContext[] terminals) {
    this.context = context;
    this.terminals = terminals;
    bookings = new Booking[terminals.length];
    Arrays.fill(bookings, NONE);
  }

  /** Forgets all that names a slot, since the clock has gone back. */
  void forgetSlots() {
    Arrays.fill(bookings, NONE);
    for (TerminalContext terminal : terminals) {
      terminal.setLastBurst(terminal.lastBurst().longAgo());
    }
  }

  void granted(int terminal, long slot) {
    Booking booking = bookings[terminal];
    servedEarly.set(terminal, booking.closingSlot() != NEVER && slot < booking.dueSlot());
    bookings[terminal] = NONE;
  }

  /**
   * Tells whether a backlog must not wait: its terminal stays awake for it, it is urgent, or it has
   * had its wait already and its last burst didn't carry it all.
   */
  boolean isDueAtOnce(TerminalContext terminal, long slot) {
    Presence presence = terminal.presence();
    if (presence.wakesForBacklog() || presence.hasUrgentData()) {
      return true;
    }
    // An agent reports no more than its radio takes in one burst, and then reports the next part.
    LastBurst last = terminal.lastBurst();
    if (presence.backlog().isMessages()
        && presence.backlogBits() >= (double) last.bits()
        && slot - last.slot() < context.roundSlots()) {
      terminal.setLastBurst(last.withDataLeft());
    }
    return terminal.lastBurst().leftData();
  }

  /**
   * Returns when a terminal that has a small backlog is to send, given how many slots it may still
   * wait.
   */
  Booking booking(int terminal, long slot, long mostWaitSlots) {
    boolean worthwhile =
        terminals[terminal].presence().backlogBits()
            >= TUNING.worthwhileBpsHz() * context.rateModel().symbols();
    Booking booking = bookings[terminal];
    if (slot < booking.untilSlot() && worthwhile == booking.worthwhile()) {
      return booking;
    }
    bookedInSlot = slot == bookingSlot ? bookedInSlot + 1 : 1;
    bookingSlot = slot;
    bookings[terminal] =
        bookedInSlot > TUNING.mostBookingsASlot()
            ? NONE
            : book(terminal, slot, mostWaitSlots, worthwhile);
    return bookings[terminal];
  }

  private Booking book(int terminal, long slot, long mostWaitSlots, boolean worthwhile) {
    Contacts.Segment contact = context.contacts().at(slot);
    if (!isHeard(contact, slot, terminal)) {
      Pass pass = contact.pass();
      int local = contact.local(slot);
      long until =
          pass.inView(local, terminal)
              ? slot + context.roundSlots()
              : contact.firstSlot() + pass.viewIntervals(terminal).nextInView(local, pass.slots());
      return new Booking(NEVER, NEVER, Math.min(until, contact.endSlot()), worthwhile);
    }
    long waitSlots =
        Math.max(0, Math.min(context.timing().slotsIn(TUNING.longestWaitS()), mostWaitSlots));
    long viewEnd = endOfView(contact, slot, terminal);
    long guardSlots = TUNING.closingTries() * context.roundSlots();
    long closing = Math.max(slot, viewEnd - guardSlots);
    long lastBurstSlot = terminals[terminal].lastBurst().slot();
    // A radio's steady trickle must not turn a view's last burst into one burst after another.
    boolean trickles =
        !worthwhile
            && !terminals[terminal].presence().backlog().isMessages()
            && lastBurstSlot >= contact.firstSlot();
    if (trickles && lastBurstSlot >= closing - guardSlots) {
      return new Booking(NEVER, NEVER, viewEnd, false);
    }
    long last = Math.min(closing, slot + waitSlots);
    long first =
        worthwhile
            ? slot
            : Math.max(slot, lastBurstSlot + (long) (TUNING.spacing() * (double) waitSlots));
    return new Booking(
        bestSlot(contact, Math.min(first, last), last, terminal),
        trickles && servedEarly.get(terminal) ? NEVER : closing,
        viewEnd,
        worthwhile);
  }

  /** Returns the earliest of these slots whose channel is nearly as good as any. */
  private static long bestSlot(Contacts.Segment contact, long first, long last, int terminal) {
    long step = 1 + (last - first) / TUNING.samples();
    double[] snrs = new double[(int) ((last - first) / step) + 1];
    Arrays.setAll(snrs, i -> contact.pass().snr(contact.local(first + i * step), terminal));
    double best = Arrays.stream(snrs).max().orElseThrow();
    int sample = 0;
    while (snrs[sample] * Decibels.toRatio(TUNING.worthWaitingDb()) < best) {
      sample++;
    }
    return first + sample * step;
  }

  /**
   * Returns the first slot from this one on in which the terminal can't be heard, or the contact's
   * end.
   */
  private long endOfView(Contacts.Segment contact, long slot, int terminal) {
    long step = 1 + (contact.endSlot() - slot) / TUNING.samples();
    long heard = slot;
    while (heard + step < contact.endSlot() && isHeard(contact, heard + step, terminal)) {
      heard += step;
    }
    long unheard = Math.min(heard + step, contact.endSlot());
    while (unheard - heard > 1) {
      long middle = (heard + unheard) / 2;
      if (isHeard(contact, middle, terminal)) {
        heard = middle;
      } else {
        unheard = middle;
      }
    }
    return unheard;
  }

  private boolean isHeard(Contacts.Segment contact, long slot, int terminal) {
    return contact.pass().snr(contact.local(slot), terminal) * terminals[terminal].channel().gain()
        >= context.leastSnr();
  }
}
