package evenpass.controller.plan;

import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.VisibilitySample;
import java.util.ArrayList;
import java.util.List;

/**
 * Samples the coming hours for a coarse plan. How far it looks, and how finely, keeps that plan's
 * cost within a bound.
 */
final class Horizon {
  private static final long HOUR_MS = 3_600_000;

  // A satellite that flies alone looks over this much time or this many later contacts, whichever
  // ends first. What was expected and didn't come is made up over about as many.
  private static final long LONGEST_MS = 12 * HOUR_MS;
  private static final int MOST_CONTACTS = 12;

  // Its contacts are divided into about this many steps, or fewer for a large fleet.
  private static final int MOST_STEPS = 600;
  private static final int MOST_TERMINAL_STEPS = 3_000_000;

  // A constellation's steps have one length, so a larger one or a larger fleet looks less far.
  private static final long LONGEST_SHARED_MS = 6 * HOUR_MS;
  private static final long SHORTEST_SHARED_MS = HOUR_MS / 6;
  private static final int MOST_SATELLITE_HOURS = 100;
  private static final int MOST_TERMINAL_HOURS = 10_000;

  /**
   * Under more satellites than this a terminal's chances hardly change, and a coarse plan would
   * cost too much.
   */
  private static final int MOST_SATELLITES = 100;

  /** A constellation's coarse plan is used until this share of its time has gone by. */
  private static final double REUSE_SHARE = 0.1;

  private final Contacts contacts;
  private final int slotMs;
  private final int terminals;
  private final int satellites;

  /**
   * @param satellites how many fly at once
   */
  Horizon(Contacts contacts, int slotMs, int terminals, int satellites) {
    this.contacts = contacts;
    this.slotMs = slotMs;
    this.terminals = terminals;
    this.satellites = satellites;
  }

  /**
   * Returns the samples of all the constellation's satellites, from a time until well after a
   * window.
   */
  List<VisibilitySample> ofConstellation(long fromMs, FleetOutlook.Extent window) {
    long reachSlots = sharedReachSlots();
    return contacts
        .views(slotMs)
        .samples(
            Math.max(fromMs, (window.firstSlot() - reachSlots) * slotMs),
            Math.min(contacts.endSlot(), window.endSlot() + reachSlots) * slotMs);
  }

  /**
   * Returns the samples of a window and the contacts after it, for a satellite that flies alone.
   * There are none if no other pass follows, since one that repeats favours nobody later.
   */
  List<VisibilitySample> ofOwnContacts(FleetOutlook.Extent window) {
    long endSlot = Math.min(contacts.endSlot(), window.endSlot() + LONGEST_MS / slotMs);
    List<Contacts.Segment> coming = new ArrayList<>();
    int later = 0;
    for (long slot = window.firstSlot(); slot < endSlot && later < MOST_CONTACTS; ) {
      Contacts.Segment segment = contacts.at(slot);
      if (!segment.isGap()) {
        coming.add(segment);
        later += segment.endSlot() > window.endSlot() ? 1 : 0;
      }
      slot = segment.endSlot();
    }
    if (later == 0 || coming.stream().map(Contacts.Segment::pass).distinct().count() == 1) {
      return List.of();
    }
    long slots = coming.stream().mapToLong(contact -> contact.pass().slots()).sum();
    long stepSlots = 1 + slots / Math.max(1, Math.min(MOST_STEPS, MOST_TERMINAL_STEPS / terminals));
    List<VisibilitySample> samples = new ArrayList<>();
    for (Contacts.Segment contact : coming) {
      for (long slot = Math.max(window.firstSlot(), contact.firstSlot());
          slot < contact.endSlot();
          slot += stepSlots) {
        samples.add(
            VisibilitySample.of(
                contact, slot, Math.min(contact.endSlot(), slot + stepSlots), slotMs, terminals));
      }
    }
    return samples;
  }

  /** Returns for how long after its window a constellation's coarse plan is used. */
  long reuseSlots() {
    return Math.round(REUSE_SHARE * (double) sharedReachSlots());
  }

  private long sharedReachSlots() {
    long reachMs =
        Math.min(
            MOST_SATELLITE_HOURS * HOUR_MS / satellites, MOST_TERMINAL_HOURS * HOUR_MS / terminals);
    return Math.max(SHORTEST_SHARED_MS, Math.min(LONGEST_SHARED_MS, reachMs)) / slotMs;
  }

  /** Tells whether a coarse plan is worth making. */
  boolean isUseful() {
    return satellites <= MOST_SATELLITES;
  }
}
