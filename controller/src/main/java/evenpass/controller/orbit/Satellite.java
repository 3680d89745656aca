package evenpass.controller.orbit;

import evenpass.common.error.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.orekit.time.AbsoluteDate;

/**
 * One satellite and its element sets. At any time the set with the nearest epoch counts, so where
 * the satellite is doesn't depend on when a run or a search began.
 */
public final class Satellite {
  private final String name;
  private final List<ElementSet> sets;

  /** Each set but the last counts until the time at its index, halfway to the next epoch. */
  private final Instant[] changes;

  /** Of several sets with one epoch, the first counts. */
  Satellite(String name, List<ElementSet> elementSets) {
    SortedMap<Instant, ElementSet> byEpoch = new TreeMap<>();
    elementSets.forEach(set -> byEpoch.putIfAbsent(set.epoch(), set));
    sets = List.copyOf(byEpoch.values());
    this.name = name.isEmpty() ? String.valueOf(sets.get(0).number()) : Text.oneLine(name);
    changes = new Instant[sets.size() - 1];
    for (int i = 0; i < changes.length; i++) {
      Instant epoch = sets.get(i).epoch();
      changes[i] = epoch.plus(Duration.between(epoch, sets.get(i + 1).epoch()).dividedBy(2));
    }
  }

  public String name() {
    return name;
  }

  /** Returns the catalogue number. */
  public int number() {
    return sets.get(0).number();
  }

  /** Returns where the satellite is, or nothing if by then it has decayed. */
  public Optional<Viewpoint> at(Instant time) {
    AbsoluteDate date = Earth.date(time);
    return elementsAt(time).teme(date).map(state -> Earth.viewpoint(state, date));
  }

  public ElementSet elementsAt(Instant time) {
    return sets.get(indexAt(time));
  }

  /** Returns how far a time is from the epoch of its element set, before or after. */
  public Duration elementsAge(Instant time) {
    return Duration.between(elementsAt(time).epoch(), time).abs();
  }

  /** Returns the whole seconds after which another set counts, which are at least one. */
  public long secondsUntilNextSet(Instant time) {
    int index = indexAt(time);
    return index == changes.length
        ? Long.MAX_VALUE
        : Duration.between(time, changes[index]).toSeconds() + 1;
  }

  private int indexAt(Instant time) {
    int found = Arrays.binarySearch(changes, time);
    return found >= 0 ? found : -found - 1;
  }
}
