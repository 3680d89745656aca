package evenpass.controller.plan;

import evenpass.controller.visibility.Contacts;

/**
 * A run of slots, with the contact or gap that holds each. It is made on the slot thread, since a
 * flight lets go of its contacts once they are past.
 */
public final class SlotWindow {
  private final long firstSlot;
  private final long horizonSlots;
  private final boolean endsRun;
  private final Contacts.Segment[] segments;

  /**
   * @param horizonSlots how far from now demands are counted, which is to its end or beyond
   */
  public SlotWindow(
      Contacts contacts, long firstSlot, long endSlot, long horizonSlots, boolean endsRun) {
    this.firstSlot = firstSlot;
    this.horizonSlots = horizonSlots;
    this.endsRun = endsRun;
    segments = new Contacts.Segment[(int) (endSlot - firstSlot)];
    for (int i = 0; i < segments.length; i++) {
      long slot = firstSlot + i;
      segments[i] = i > 0 && slot < segments[i - 1].endSlot() ? segments[i - 1] : contacts.at(slot);
    }
  }

  public long firstSlot() {
    return firstSlot;
  }

  public long endSlot() {
    return firstSlot + segments.length;
  }

  int slots() {
    return segments.length;
  }

  long horizonSlots() {
    return horizonSlots;
  }

  boolean endsRun() {
    return endsRun;
  }

  /** Returns the contact or the gap that holds a slot, counted from the window's first. */
  Contacts.Segment segment(int slot) {
    return segments[slot];
  }
}
