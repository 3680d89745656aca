package evenpass.controller.link.keys;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The keys that are in force. Any thread may read them, and one at a time may replace them. */
public final class KeyRing {
  private final List<Consumer<Set<String>>> listeners = new CopyOnWriteArrayList<>();
  private volatile FleetKeys keys;
  private volatile boolean isOutdated;

  public KeyRing(FleetKeys keys) {
    this.keys = keys;
  }

  public FleetKeys keys() {
    return keys;
  }

  /** Has a listener told whose keys were revoked or reissued, once those no longer hold. */
  public void onWithdrawal(Consumer<Set<String>> listener) {
    listeners.add(listener);
  }

  /** Returns what to tell the operator while the file has changed and can't be read. */
  public Optional<String> problem() {
    return isOutdated
        ? Optional.of(
            "The key file can't be read, so the old keys stay in force. The log says why.")
        : Optional.empty();
  }

  void noteUnreadableFile() {
    isOutdated = true;
  }

  /** Puts other keys in force, and returns whose keys that withdraws. */
  public Set<String> replace(FleetKeys next) {
    FleetKeys before = keys;
    keys = next;
    isOutdated = false;
    Set<String> withdrawn =
        before.holders().stream()
            .filter(id -> !Objects.equals(before.psks().get(id), next.psks().get(id)))
            .collect(Collectors.toUnmodifiableSet());
    if (!withdrawn.isEmpty()) {
      listeners.forEach(listener -> listener.accept(withdrawn));
    }
    return withdrawn;
  }
}
