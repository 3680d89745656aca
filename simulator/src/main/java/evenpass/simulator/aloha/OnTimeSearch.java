package evenpass.simulator.aloha;

import evenpass.simulator.field.RunSetup;
import evenpass.simulator.result.AlohaResult;
import evenpass.simulator.result.AlohaVariant;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * Looks for settings that have enough of the messages on time, whatever energy they take, in one
 * fleet of a scenario after another. Each search goes on from the settings of the last.
 */
public final class OnTimeSearch {
  private final AlohaVariant variant;
  private final double enoughShare;
  private @Nullable List<Integer> last;

  public OnTimeSearch(AlohaVariant variant, double enoughShare) {
    this.variant = variant;
    this.enoughShare = enoughShare;
  }

  /** Returns the first settings that are enough, or else those that come closest. */
  public AlohaResult bestFor(RunSetup setup) {
    AlohaSearch search = new AlohaSearch(setup, OptionalDouble.of(enoughShare));
    List<Integer> found = last == null ? search.search(variant) : search.climb(variant, last);
    last = found;
    return search.result(variant, found);
  }
}
