package evenpass.controller.visibility;

import java.util.Optional;

/** Reads the times in view from the slots of a timeline, which is taken to repeat. */
record SlotViews(Timeline timeline, int slotMs) implements ViewForecast {
  @Override
  public Optional<ViewWindow> next(int terminal, long fromMs, long untilMs) {
    long firstSlot = Math.max(0, fromMs / slotMs);
    long endSlot = Math.max(0, untilMs / slotMs) + 1;
    long riseSlot = firstSlot(terminal, true, firstSlot, endSlot);
    if (riseSlot >= endSlot) {
      return Optional.empty();
    }
    long setSlot = firstSlot(terminal, false, riseSlot, endSlot);
    long riseMs = riseSlot == firstSlot ? fromMs : riseSlot * slotMs;
    return Optional.of(new ViewWindow(riseMs, Math.min(untilMs, setSlot * slotMs), 0));
  }

  /** Returns the first slot in which the terminal is in view or out of it, or else the end. */
  private long firstSlot(int terminal, boolean inView, long fromSlot, long endSlot) {
    long slot = fromSlot;
    while (slot < Math.min(endSlot, fromSlot + timeline.slots())) {
      Contacts.Segment segment = timeline.at(slot);
      ViewIntervals intervals = segment.pass().viewIntervals(terminal);
      int local = segment.local(slot);
      int end = segment.pass().slots();
      int found = inView ? intervals.nextInView(local, end) : intervals.nextOutOfView(local);
      slot = segment.firstSlot() + found;
      if (slot < segment.endSlot()) {
        return Math.min(slot, endSlot);
      }
    }
    return endSlot;
  }
}
