package evenpass.controller.session;

import evenpass.common.time.ClockStepDetector;
import evenpass.common.time.Loop;
import evenpass.controller.scenario.Timing;
import evenpass.controller.visibility.Contacts;
import java.util.function.Supplier;

/** Keeps track of the slot that is decided next, and of when its frame is due by the clock. */
final class FrameTimer {
  private static final int CLOCK_TOLERANCE_MS = 10;

  /** The controller wakes at least this often, to notice a step of the clock. */
  private static final int LONGEST_SLEEP_MS = 200;

  /** A frame in a gap grants nothing, and only lets this much time go by. */
  private static final int GAP_FRAME_MS = 1000;

  private final Timing timing;
  private final Loop loop;
  private final Supplier<Contacts> contacts;
  private final ClockStepDetector clock;
  private long firstWireSlot;
  private long nextSlot;

  FrameTimer(Timing timing, Loop loop, Supplier<Contacts> contacts) {
    this.timing = timing;
    this.loop = loop;
    this.contacts = contacts;
    clock = new ClockStepDetector(loop, CLOCK_TOLERANCE_MS);
  }

  /** Puts slot 0 of the run at this slot on the wire. */
  void begin(long wireSlot) {
    firstWireSlot = wireSlot;
    // A step of the clock until now has moved no grant, and the first slot allows for it.
    clock.stepMs();
  }

  long firstWireSlot() {
    return firstWireSlot;
  }

  long nextSlot() {
    return nextSlot;
  }

  boolean isInGap() {
    return contacts.get().at(nextSlot).isGap();
  }

  /**
   * Moves on past the next frame, and returns how many slots that has. A frame is all in a gap or
   * all outside one, so a contact after a gap begins with a whole frame.
   */
  int takeFrame() {
    long firstSlot = nextSlot;
    Contacts.Segment segment = contacts.get().at(firstSlot);
    if (segment.isGap()) {
      advance((segment.endSlot() - firstSlot - 1) % timing.slotsIn(GAP_FRAME_MS / 1000.0) + 1);
    } else {
      long end = firstSlot + timing.frameSlots();
      while (segment.endSlot() < end && !segment.isGap()) {
        segment = contacts.get().at(segment.endSlot());
      }
      advance((segment.isGap() ? segment.firstSlot() : end) - firstSlot);
    }
    return (int) (nextSlot - firstSlot);
  }

  /**
   * Leaves the coming slots free if the clock has stepped, and tells whether it has. A step is like
   * a restart: bursts are armed by the old clock, and agents are ready by a check against it.
   */
  boolean holdOffIfStepped() {
    long longestFrameMs = Math.max(timing.frameMs(), timing.slotMs() + GAP_FRAME_MS);
    boolean stepped =
        clock.stepMs() != 0
            || msUntil(nextSlot) > Timing.HOLD_OFF_MS + timing.leadMs() + longestFrameMs;
    if (stepped) {
      advance(timing.slotAfter(loop.wallMs() + Timing.HOLD_OFF_MS) - firstWireSlot - nextSlot);
    }
    return stepped;
  }

  /** Skips the frames that have under a fifth of their lead left, and returns how many they are. */
  long skipLateFrames() {
    long lateMs = timing.leadMs() / 5 - msUntil(nextSlot);
    long frames =
        lateMs > 0 && hasSlotsLeft() ? (lateMs + timing.frameMs() - 1) / timing.frameMs() : 0;
    advance(frames * timing.frameSlots());
    return frames;
  }

  boolean isFrameDue() {
    return hasSlotsLeft() && msUntil(nextSlot) <= timing.leadMs();
  }

  /** Tells whether the run's last slot has ended. */
  boolean isOver() {
    return !hasSlotsLeft() && msUntil(nextSlot) <= 0;
  }

  /** Returns how long there is nothing to do, which is negative if something is overdue. */
  long sleepMs() {
    return Math.min(LONGEST_SLEEP_MS, msUntil(nextSlot) - (hasSlotsLeft() ? timing.leadMs() : 0));
  }

  /** Returns how long it is until a slot of the run begins. */
  long msUntil(long slot) {
    return (firstWireSlot + slot) * timing.slotMs() - loop.wallMs();
  }

  private void advance(long slots) {
    nextSlot = Math.min(contacts.get().endSlot(), nextSlot + slots);
  }

  private boolean hasSlotsLeft() {
    return nextSlot < contacts.get().endSlot();
  }
}
