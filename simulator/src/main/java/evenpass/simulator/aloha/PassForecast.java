package evenpass.simulator.aloha;

import evenpass.controller.visibility.Timeline;
import evenpass.simulator.contact.RunVisibility;
import evenpass.simulator.contact.Span;
import java.util.ArrayList;
import java.util.List;

/** What an ALOHA terminal knows for free: when it is in view, and about what its SNR will be. */
final class PassForecast {
  /** The SNR is looked up about this many times in a contact. */
  private static final int SAMPLES_IN_A_CONTACT = 64;

  private final List<Span> views;
  private final long stepSlots;
  private final float[][] snrs;

  PassForecast(Timeline timeline, RunVisibility visibility, int terminal) {
    views = visibility.views(terminal);
    long meanContactSlots = timeline.contactSlots() / Math.max(1, timeline.contacts().size());
    stepSlots = Math.max(1, meanContactSlots / SAMPLES_IN_A_CONTACT);
    snrs = new float[views.size()][];
    for (int i = 0; i < snrs.length; i++) {
      Span view = views.get(i);
      snrs[i] = new float[(int) ((view.slots() + stepSlots - 1) / stepSlots)];
      for (int step = 0; step < snrs[i].length; step++) {
        snrs[i][step] =
            (float) timeline.snr((slot(view, step) + slot(view, step + 1)) / 2, terminal);
      }
    }
  }

  /** Returns the stretches in view in which the SNR at full power is at least this ratio. */
  List<Span> above(double leastSnr) {
    List<Span> stretches = new ArrayList<>();
    for (int i = 0; i < snrs.length; i++) {
      int first = 0;
      for (int step = 0; step <= snrs[i].length; step++) {
        if (step == snrs[i].length || snrs[i][step] < leastSnr) {
          if (first < step) {
            stretches.add(new Span(slot(views.get(i), first), slot(views.get(i), step)));
          }
          first = step + 1;
        }
      }
    }
    return stretches;
  }

  private long slot(Span view, int step) {
    return Math.min(view.untilSlot(), view.fromSlot() + step * stepSlots);
  }
}
