package evenpass.controller.link.radio;

import evenpass.common.radiolink.TerminalIdentity;
import evenpass.controller.link.keys.FleetKeys;
import evenpass.controller.link.keys.KeyRing;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Terminal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the terminals of one roster by their addresses, and their keys. */
final class Roster {
  private final Scenario scenario;
  private final @Nullable KeyRing ring;
  private final Map<Integer, List<String>> byAddress;
  private final Map<String, Peer> peers = new HashMap<>();

  /** What an earlier roster knew of a terminal is kept. */
  Roster(Scenario scenario, @Nullable KeyRing ring, @Nullable Roster before) {
    this.scenario = scenario;
    this.ring = ring;
    List<String> ids = scenario.terminals().stream().map(Terminal::id).toList();
    byAddress = ids.stream().collect(Collectors.groupingBy(TerminalIdentity::addressOf));
    if (before != null) {
      peers.putAll(before.peers);
      peers.keySet().retainAll(Set.copyOf(ids));
    }
  }

  boolean isOf(Scenario other) {
    return scenario.terminals().equals(other.terminals());
  }

  /** Returns the ids that have the address in a burst. There is rarely more than one. */
  List<String> senders(byte[] burst) {
    OptionalInt address = TerminalIdentity.addressIn(burst);
    return address.isEmpty() ? List.of() : byAddress.getOrDefault(address.getAsInt(), List.of());
  }

  Peer peer(String id) {
    return peers.computeIfAbsent(id, any -> new Peer(id, scenario.timing().slotMs()));
  }

  /** Returns nothing for a terminal that needs a key, and has none in force. */
  Optional<TerminalIdentity> identity(String id) {
    if (ring == null) {
      return Optional.of(new TerminalIdentity(scenario.beam(), id, null));
    }
    FleetKeys keys = ring.keys();
    return Optional.of(id)
        .filter(keys::admits)
        .map(any -> new TerminalIdentity(scenario.beam(), id, keys.credential(id)));
  }
}
