package evenpass.controller.orbit;

import evenpass.common.error.BadInputException;
import evenpass.common.error.Text;
import evenpass.controller.orbit.Catalogue.UnusableSet;
import evenpass.controller.scenario.input.Errors;
import evenpass.controller.scenario.input.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sorts the element sets of a file by satellite, and sets aside those that can't be used. */
final class CatalogueBuilder {
  private static final Logger LOG = LoggerFactory.getLogger(CatalogueBuilder.class);

  private record NamedSet(String name, ElementSet set) {}

  private final Map<Object, List<NamedSet>> bySatellite = new LinkedHashMap<>();
  private final List<UnusableSet> unusable = new ArrayList<>();

  /** Reads one set. The number is only what the set appears to have, in case it is unusable. */
  void add(String name, int number, Supplier<ElementSet> reading) {
    try {
      ElementSet set = reading.get();
      bySatellite
          .computeIfAbsent(key(name, set.number()), any -> new ArrayList<>(1))
          .add(new NamedSet(name, set));
    } catch (BadInputException e) {
      leaveOut(name, number, e);
    }
  }

  void leaveOut(String name, int number, BadInputException error) {
    unusable.add(new UnusableSet(name, number, String.valueOf(error.getMessage())));
    if (unusable.size() > Limits.UNUSABLE_ELEMENT_SETS) {
      refuseUnusable();
    }
  }

  /**
   * Warns of what was left out, or refuses it if there is nothing else.
   *
   * @param time a satellite that was renamed has the name of its set nearest to this
   */
  Catalogue build(Instant time) {
    if (bySatellite.isEmpty()) {
      refuseUnusable();
    }
    unusable.stream()
        .limit(Limits.SHOWN_ERRORS)
        .forEach(set -> LOG.warn("left out {}: {}", describe(set), set.cause()));
    if (unusable.size() > Limits.SHOWN_ERRORS) {
      LOG.warn("left out {} more element sets", unusable.size() - Limits.SHOWN_ERRORS);
    }
    List<Satellite> satellites =
        bySatellite.values().stream().map(sets -> satellite(sets, time)).toList();
    // A satellite that has a usable set as well can be flown.
    unusable.removeIf(set -> bySatellite.containsKey(key(set.name(), set.number())));
    return new Catalogue(satellites, List.copyOf(unusable));
  }

  /** A satellite is known by its catalogue number or, if it has none, by its name. */
  private static Object key(String name, int number) {
    return number == 0 ? name : number;
  }

  private void refuseUnusable() {
    Errors errors = new Errors();
    unusable.forEach(set -> errors.add(new BadInputException(set.cause())));
    errors.throwIfAny();
  }

  private static Satellite satellite(List<NamedSet> sets, Instant time) {
    NamedSet nearest =
        Collections.min(
            sets, Comparator.comparing(one -> Duration.between(one.set().epoch(), time).abs()));
    return new Satellite(nearest.name(), sets.stream().map(NamedSet::set).toList());
  }

  private static String describe(UnusableSet set) {
    if (!set.name().isEmpty()) {
      return "an element set of " + Text.quote(set.name());
    }
    return set.number() > 0 ? "an element set of " + set.number() : "an element set";
  }
}
