package evenpass.controller.visibility;

import java.util.function.IntPredicate;

/**
 * The slots of a run, divided into contacts and the gaps between them. A contact is a pass, or a
 * part of a long one, and is planned as a whole.
 */
public interface Contacts {
  /** The end of a run that goes on until it is stopped. */
  long ENDLESS = Long.MAX_VALUE;

  /**
   * A contact or a gap, and the slot of the run in which it begins.
   *
   * @param contactSlotsBefore how many earlier slots of the run are not in a gap
   */
  record Segment(long firstSlot, Pass pass, long contactSlotsBefore) {
    public long endSlot() {
      return firstSlot + pass.slots();
    }

    public boolean isGap() {
      return pass instanceof Gap;
    }

    /** Turns a slot of the run into a slot of the pass. */
    public int local(long slot) {
      return (int) (slot - firstSlot);
    }

    /** Returns the segment in which this pass or gap comes directly after this one. */
    Segment followedBy(Pass next) {
      return new Segment(endSlot(), next, contactSlotsBefore + (isGap() ? 0 : pass.slots()));
    }
  }

  /** Returns the contact or the gap that holds a slot. There is one for any slot. */
  Segment at(long slot);

  /** Returns when each terminal will be in view, for slots of this length. */
  ViewForecast views(int slotMs);

  /** Returns which terminals are in view in a slot. */
  default IntPredicate inView(long slot) {
    Segment segment = at(slot);
    return terminal -> segment.pass().inView(segment.local(slot), terminal);
  }

  /** Returns the slot after the run's last. */
  default long endSlot() {
    return ENDLESS;
  }

  /** Returns the slot after the last in which anyone can be served. */
  default long endOfLastContact() {
    long end = endSlot();
    while (end != ENDLESS && end > 0 && at(end - 1).isGap()) {
      end = at(end - 1).firstSlot();
    }
    return end;
  }

  /** Says how far the run has come, so that what is past can be let go. */
  default void advanceTo(long slot) {}
}
