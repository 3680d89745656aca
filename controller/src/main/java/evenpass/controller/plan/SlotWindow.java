package evenpass.controller.plan;

import evenpass.controller.visibility.Contacts;

/**
 * A run of slots. It is made on the slot thread, since a flight lets go of past contacts.
 *
 * @param segments the contact or the gap that holds each slot, for reading only
 * @param horizonSlots how far from now demands are counted, which is to its end or beyond
 */
public record SlotWindow(
    long firstSlot, Contacts.Segment[] segments, long horizonSlots, boolean endsRun) {
  public static SlotWindow of(
      Contacts contacts, long firstSlot, long endSlot, long horizonSlots, boolean endsRun) {
    Contacts.Segment[] segments = new Contacts.Segment[(int) (endSlot - firstSlot)];
    for (int i = 0; i < segments.length; i++) {
      long slot = firstSlot + i;
      segments[i] = i > 0 && slot < segments[i - 1].endSlot() ? segments[i - 1] : contacts.at(slot);
    }
    return new SlotWindow(firstSlot, segments, horizonSlots, endsRun);
  }

  public long endSlot() {
    return firstSlot + segments.length;
  }

  int slots() {
    return segments.length;
  }
}
