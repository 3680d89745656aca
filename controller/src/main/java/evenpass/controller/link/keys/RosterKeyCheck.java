package evenpass.controller.link.keys;

import static java.util.stream.Collectors.joining;

import evenpass.common.error.Text;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Warns once of each terminal that is in the roster and has no key, since it can't be served. */
final class RosterKeyCheck {
  private static final int MAX_NAMED = 10;

  private final Consumer<String> log;
  private @Nullable List<String> checkedRoster;
  private @Nullable FleetKeys checkedKeys;
  private Set<String> warnedOf = Set.of();

  RosterKeyCheck(Consumer<String> log) {
    this.log = log;
  }

  /** Does nothing unless the roster or the keys have been replaced since the last call. */
  @SuppressWarnings("ReferenceEquality") // Both are immutable, and may be long.
  void check(List<String> roster, FleetKeys keys) {
    if (roster == checkedRoster && keys == checkedKeys) {
      return;
    }
    checkedRoster = roster;
    checkedKeys = keys;
    List<String> keyless = roster.stream().filter(id -> !keys.admits(id)).toList();
    List<String> fresh = keyless.stream().filter(id -> !warnedOf.contains(id)).toList();
    warnedOf = Set.copyOf(keyless);
    warn(
        fresh.stream().filter(id -> !keys.revoked().contains(id)).toList(),
        "no key",
        "run 'evenpass keys' with this roster");
    warn(
        fresh.stream().filter(keys.revoked()::contains).toList(),
        "a revoked key",
        "shorten the roster, or use 'evenpass keys --reissue'");
  }

  private void warn(List<String> ids, String lack, String remedy) {
    if (!ids.isEmpty()) {
      String subject =
          ids.size() == 1
              ? "1 terminal in the roster has"
              : ids.size() + " terminals in the roster have";
      String named = ids.stream().limit(MAX_NAMED).map(Text::quote).collect(joining(", "));
      String more = ids.size() > MAX_NAMED ? " and " + (ids.size() - MAX_NAMED) + " more" : "";
      log.accept(
          "%s %s, and can't be served: %s%s; %s".formatted(subject, lack, named, more, remedy));
    }
  }
}
