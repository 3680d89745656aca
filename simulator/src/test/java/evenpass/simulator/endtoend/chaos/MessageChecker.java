package evenpass.simulator.endtoend.chaos;

import evenpass.controller.inbox.WholeMessage;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Holds a run to its promise that every message arrives once, whole and from its own terminal. */
final class MessageChecker {
  private record Sent(String terminal, String data) {}

  /** How many of each have been queued and have not arrived. Short ones can be alike. */
  private final Map<Sent, Integer> underway = new HashMap<>();

  /** How many of each went with a disk that was overwritten. Those alone may be missing. */
  private final Map<Sent, Integer> destroyed = new HashMap<>();

  private int arrived;

  void queued(String terminal, byte[] data) {
    underway.merge(sent(terminal, data), 1, Integer::sum);
  }

  void destroyed(String terminal, byte[] data) {
    destroyed.merge(sent(terminal, data), 1, Integer::sum);
  }

  void arrived(WholeMessage message) {
    Sent sent = sent(message.queue().terminal(), message.data());
    if (!underway.containsKey(sent)) {
      throw new Breach(
          Breach.Rule.EXACTLY_ONCE,
          "%s of %s arrived again, or was never sent".formatted(message.id(), sent.terminal()));
    }
    underway.computeIfPresent(sent, (same, count) -> count == 1 ? null : count - 1);
    arrived++;
  }

  int arrived() {
    return arrived;
  }

  void requireAllArrived() {
    List<String> missing =
        underway.keySet().stream()
            .filter(sent -> underway.get(sent) > destroyed.getOrDefault(sent, 0))
            .map(Sent::terminal)
            .sorted()
            .toList();
    if (!missing.isEmpty()) {
      throw new Breach(Breach.Rule.EXACTLY_ONCE, "never arrived: " + missing);
    }
  }

  private static Sent sent(String terminal, byte[] data) {
    return new Sent(terminal, Base64.getEncoder().encodeToString(data));
  }
}
