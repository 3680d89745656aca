package evenpass.controller.visibility;

import java.util.function.Supplier;

/** Where contacts come from. */
public interface VisibilityForecast {
  /** Returns the first passes with no gaps between them. The listener hears of any search. */
  Timeline passes(int count, ContactListener listener);

  default Timeline passes(int count) {
    return passes(count, ContactListener.NONE);
  }

  /**
   * Searches the first slots of real time for contacts, and tells the listener of each. The
   * supplier makes their timeline, gaps included, which in a constellation takes far longer.
   */
  Supplier<Timeline> search(long slots, ContactListener listener);
}
