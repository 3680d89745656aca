package evenpass.controller.schedule;

import java.util.List;

/**
 * Decides who sends in the coming slots, how loud, and in which decoding order.
 *
 * <p>Provide one as a service and choose it by its id, or hand one to the controller's builder. It
 * is called on a thread of its own, one call at a time, and is interrupted once its answer can no
 * longer be used. The controller checks each answer against the safety rules and works out the
 * rates itself. Where an answer is late or wrong, or the call throws, a cheap rule fills the slot.
 */
public interface Scheduler {
  /** {@return the name that {@code --scheduler} takes} */
  String id();

  /**
   * Decides a run of slots.
   *
   * @param outlook what is known about them; don't keep it beyond the call
   * @return one list for each slot of the outlook. A list holds at most {@link Outlook#nSic()}
   *     different terminals that can be heard in that slot, the first to be decoded first, and may
   *     be empty.
   */
  List<List<Pick>> schedule(Outlook outlook);
}
