package evenpass.simulator.contact;

import java.util.ArrayList;
import java.util.List;

/** A stretch of a run, from its first slot to the slot after its last. */
public record Span(long fromSlot, long untilSlot) {
  public long slots() {
    return untilSlot - fromSlot;
  }

  /** Adds a span to a list that is in order, joining it with the last one if they meet. */
  public static void append(List<Span> spans, long fromSlot, long untilSlot) {
    if (fromSlot >= untilSlot) {
      return;
    }
    int last = spans.size() - 1;
    if (last >= 0 && spans.get(last).untilSlot >= fromSlot) {
      Span before = spans.get(last);
      spans.set(last, new Span(before.fromSlot, Math.max(before.untilSlot, untilSlot)));
    } else {
      spans.add(new Span(fromSlot, untilSlot));
    }
  }

  /** Returns what is left of these spans outside this one. */
  public List<Span> removeFrom(List<Span> spans) {
    List<Span> left = new ArrayList<>();
    for (Span span : spans) {
      append(left, span.fromSlot, Math.min(span.untilSlot, fromSlot));
      append(left, Math.max(span.fromSlot, untilSlot), span.untilSlot);
    }
    return left;
  }
}
