package evenpass.controller.dispatch;

import evenpass.common.budget.Decibels;
import evenpass.controller.fleet.Account;
import evenpass.controller.fleet.Backlog;
import evenpass.controller.plan.SchedulingContext;
import evenpass.controller.visibility.Contacts;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Decides when each small backlog is sent: not too soon after the last burst, where the channel is
 * good, and before the terminal's view or the contact ends.
 */
public final class Gathering {
  /** The longest that data waits for more data or for a better channel. */
  public static final double LONGEST_S = 120;

  /** The share of that time by which a burst for very little follows the one before. */
  private static final double SPACING = 0.75;

  /** A backlog that fills a burst at this many bit/s/Hz is worth one at any time. */
  private static final double WORTHWHILE_BPS_HZ = 0.25;

  /** A slot is worth waiting for if it is 1 dB better. */
  private static final double BETTER = Decibels.toRatio(1);

  /** A view's last burst leaves time for this many tries in all. */
  private static final int CLOSING_ROUNDS = 2;

  private static final int SAMPLES = 32;

  /** Keeps a frame short when thousands report at once. The rest are booked in the next slots. */
  private static final int MOST_BOOKINGS_A_SLOT = 256;

  private static final long NEVER = Long.MAX_VALUE;
  private static final long LONG_AGO = Long.MIN_VALUE / 2;

  /**
   * When a backlog is to be sent.
   *
   * @param closingSlot the slot by which it must have gone, before its view ends
   * @param untilSlot from here on the booking is void, because the terminal has risen or set
   * @param worthwhile whether the backlog was worth a burst when it was booked
   */
  record Booking(long dueSlot, long closingSlot, long untilSlot, boolean worthwhile) {}

  private static final Booking NONE = new Booking(NEVER, NEVER, LONG_AGO, false);

  private final SchedulingContext setting;
  private final Account[] accounts;
  private final Booking[] bookings;
  private final long[] burstSlots;
  private final long[] burstBits;

  /** The terminals whose last burst was lost, or left a part of their backlog. */
  private final BitSet unfinished = new BitSet();

  /** The terminals whose last burst was moved forward because many views end together. */
  private final BitSet servedEarly = new BitSet();

  private long bookingSlot;
  private int bookedInSlot;

  Gathering(SchedulingContext setting, Account[] accounts) {
    this.setting = setting;
    this.accounts = accounts;
    bookings = new Booking[accounts.length];
    burstSlots = new long[accounts.length];
    burstBits = new long[accounts.length];
    forget();
  }

  /** Starts afresh, as when the clock has gone back. */
  void forget() {
    Arrays.fill(bookings, NONE);
    Arrays.fill(burstSlots, LONG_AGO);
  }

  /** Notes a grant, once it has been taken off the backlog. */
  void granted(int terminal, long slot, long bits) {
    Booking booking = bookings[terminal];
    servedEarly.set(terminal, booking.closingSlot() != NEVER && slot < booking.dueSlot());
    bookings[terminal] = NONE;
    burstSlots[terminal] = slot;
    burstBits[terminal] = bits;
    unfinished.set(terminal, accounts[terminal].backlogBits() > 0);
  }

  void lost(int terminal) {
    unfinished.set(terminal);
  }

  long lastBurstSlot(int terminal) {
    return burstSlots[terminal];
  }

  /**
   * Tells whether a backlog has had its wait already, and only its last burst didn't carry it all.
   */
  boolean isUnfinished(int terminal, long slot) {
    // An agent reports no more than its radio takes in one burst, and the next part when that is
    // granted.
    Backlog backlog = accounts[terminal].backlog();
    boolean refilled =
        backlog.isMessages()
            && backlog.bits() >= (double) burstBits[terminal]
            && slot - burstSlots[terminal] < setting.roundSlots();
    if (refilled) {
      unfinished.set(terminal);
    }
    return unfinished.get(terminal);
  }

  /**
   * Returns when a terminal that has a small backlog is to send, given how many slots it may still
   * wait.
   */
  Booking booking(int terminal, long slot, long mostWaitSlots) {
    boolean worthwhile =
        accounts[terminal].backlogBits() >= WORTHWHILE_BPS_HZ * setting.modem().symbols();
    Booking booking = bookings[terminal];
    if (slot < booking.untilSlot() && worthwhile == booking.worthwhile()) {
      return booking;
    }
    bookedInSlot = slot == bookingSlot ? bookedInSlot + 1 : 1;
    bookingSlot = slot;
    bookings[terminal] =
        bookedInSlot > MOST_BOOKINGS_A_SLOT
            ? NONE
            : book(terminal, slot, mostWaitSlots, worthwhile);
    return bookings[terminal];
  }

  private Booking book(int terminal, long slot, long mostWaitSlots, boolean worthwhile) {
    Contacts.Segment contact = setting.contacts().at(slot);
    if (!isHeard(contact, slot, terminal)) {
      long until =
          contact.pass().inView(contact.local(slot), terminal)
              ? slot + setting.roundSlots()
              : contact.firstSlot() + contact.pass().steadyUntil(contact.local(slot), terminal);
      return new Booking(NEVER, NEVER, Math.min(until, contact.endSlot()), worthwhile);
    }
    long waitSlots = Math.max(0, Math.min(setting.timing().slotsIn(LONGEST_S), mostWaitSlots));
    long viewEnd = endOfView(contact, slot, terminal);
    long guardSlots = CLOSING_ROUNDS * setting.roundSlots();
    long closing = Math.max(slot, viewEnd - guardSlots);
    // A radio's steady trickle must not turn a view's last burst into one burst after another.
    boolean trickles =
        !worthwhile
            && !accounts[terminal].backlog().isMessages()
            && burstSlots[terminal] >= contact.firstSlot();
    if (trickles && burstSlots[terminal] >= closing - guardSlots) {
      return new Booking(NEVER, NEVER, viewEnd, false);
    }
    long last = Math.min(closing, slot + waitSlots);
    long first =
        worthwhile
            ? slot
            : Math.max(slot, burstSlots[terminal] + (long) (SPACING * (double) waitSlots));
    return new Booking(
        bestSlot(contact, Math.min(first, last), last, terminal),
        trickles && servedEarly.get(terminal) ? NEVER : closing,
        viewEnd,
        worthwhile);
  }

  /** Returns the earliest of these slots whose channel is nearly as good as any. */
  private static long bestSlot(Contacts.Segment contact, long first, long last, int terminal) {
    long step = 1 + (last - first) / SAMPLES;
    double[] snrs = new double[(int) ((last - first) / step) + 1];
    Arrays.setAll(snrs, i -> contact.pass().snr(contact.local(first + i * step), terminal));
    double best = Arrays.stream(snrs).max().orElseThrow();
    int sample = 0;
    while (snrs[sample] * BETTER < best) {
      sample++;
    }
    return first + sample * step;
  }

  /**
   * Returns the first slot from this one on in which the terminal can't be heard, or the contact's
   * end.
   */
  private long endOfView(Contacts.Segment contact, long slot, int terminal) {
    long step = 1 + (contact.endSlot() - slot) / SAMPLES;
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
    return contact.pass().snr(contact.local(slot), terminal) * accounts[terminal].gain()
        >= setting.leastSnr();
  }
}
