package evenpass.controller.schedule.lookahead;

import evenpass.controller.plan.SlotWindow;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.VisibilitySample;
import java.util.ArrayList;
import java.util.List;

/**
 * Samples the coming hours for a coarse plan. How far it looks, and how finely, keeps that plan's
 * cost within a bound.
 */
record CoarseSampler(Contacts contacts, int slotMs, int satellites, int terminals) {
  private static final LookaheadSettings.Horizon SETTINGS = LookaheadSettings.DEFAULT.horizon();

  private static final long HOUR_MS = 3_600_000;

  /** Returns the samples of all the satellites, from a time until well after a window. */
  List<VisibilitySample> ofConstellation(long fromMs, SlotWindow window) {
    long reachSlots = sharedReachSlots();
    long firstMs = Math.max(fromMs, (window.firstSlot() - reachSlots) * slotMs);
    long endMs = Math.min(contacts.endSlot(), window.endSlot() + reachSlots) * slotMs;
    return contacts.views(slotMs).samples(firstMs, endMs);
  }

  /**
   * Returns the samples of a window and the contacts after it, for a satellite that flies alone.
   * There are none if no other pass follows, since one that repeats favours nobody later.
   */
  List<VisibilitySample> ofOwnContacts(SlotWindow window) {
    long endSlot =
        Math.min(contacts.endSlot(), window.endSlot() + SETTINGS.longestS() * 1000L / slotMs);
    List<Contacts.Segment> coming = new ArrayList<>();
    int later = 0;
    for (long slot = window.firstSlot(); slot < endSlot && later < SETTINGS.mostContacts(); ) {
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
    int mostSamples = Math.min(SETTINGS.mostSamples(), SETTINGS.mostTerminalSamples() / terminals);
    long sampleSlots = 1 + slots / Math.max(1, mostSamples);
    List<VisibilitySample> samples = new ArrayList<>();
    for (Contacts.Segment contact : coming) {
      long firstSlot = Math.max(window.firstSlot(), contact.firstSlot());
      for (long slot = firstSlot; slot < contact.endSlot(); slot += sampleSlots) {
        long untilSlot = Math.min(contact.endSlot(), slot + sampleSlots);
        samples.add(VisibilitySample.of(contact, slot, untilSlot, slotMs, terminals));
      }
    }
    return samples;
  }

  /** Returns for how long after its window a constellation's coarse plan is used. */
  long reuseSlots() {
    return Math.round(SETTINGS.reuseShare() * (double) sharedReachSlots());
  }

  private long sharedReachSlots() {
    long reachMs =
        Math.min(
            SETTINGS.mostSatelliteHours() * HOUR_MS / satellites,
            SETTINGS.mostTerminalHours() * HOUR_MS / terminals);
    long cappedMs = Math.min(SETTINGS.longestSharedS() * 1000L, reachMs);
    return Math.max(SETTINGS.shortestSharedS() * 1000L, cappedMs) / slotMs;
  }
}
