package evenpass.simulator.endtoend.chaos;

import evenpass.common.time.Loop;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * The ground's broker, as Mosquitto behaves under MQTT 3.1.1. It acknowledges what it then drops,
 * because a queue is full, a session is lost or a message is too long.
 */
final class FaultyBroker {
  /** A satellite's link carries one packet to the broker in this time. */
  private static final int PACKET_MS = 3;

  private record Published(String topic, byte[] payload) {}

  private final Loop time;
  private final int mostQueued;
  private final List<Client> clients = new ArrayList<>();
  private final Map<String, byte[]> retained = new HashMap<>();

  /** The collector's lasting session: its filters, and what it has not acknowledged. */
  private final Set<String> sessionFilters = new LinkedHashSet<>();

  private final Deque<Published> sessionQueue = new ArrayDeque<>();
  private long downUntilMs;
  private long limitedUntilMs;
  private int mostBytes;
  private boolean disconnectsAtLimit;
  private int dropped;

  FaultyBroker(Loop time, int mostQueued) {
    this.time = time;
    this.mostQueued = mostQueued;
  }

  /** Returns how many messages it has acknowledged, and not given to the collector. */
  int dropped() {
    return dropped;
  }

  void restart(int downMs, boolean losesItsStore) {
    downUntilMs = Math.max(downUntilMs, time.wallMs() + downMs);
    List.copyOf(clients).forEach(Client::disconnect);
    if (losesItsStore) {
      dropped += sessionQueue.size();
      sessionQueue.clear();
      sessionFilters.clear();
      retained.clear();
    }
  }

  void limitSize(int bytes, boolean disconnects, int durationMs) {
    mostBytes = bytes;
    disconnectsAtLimit = disconnects;
    limitedUntilMs = time.wallMs() + durationMs;
  }

  private void route(Published message, boolean isReliable) {
    for (Client client : clients) {
      if (!client.isLasting && matches(client.filters, message.topic())) {
        client.deliver(message, () -> {});
      }
    }
    boolean isWanted = matches(sessionFilters, message.topic());
    if (isWanted && !isReliable) {
      clients.stream().filter(c -> c.isLasting).forEach(c -> c.deliver(message, () -> {}));
    } else if (isWanted && sessionQueue.size() < mostQueued) {
      sessionQueue.add(message);
      clients.stream().filter(c -> c.isLasting).forEach(c -> c.deliverQueued(message));
    } else if (isReliable) {
      dropped++;
    }
  }

  private static boolean matches(Set<String> filters, String topic) {
    return filters.contains(topic)
        || filters.contains(topic.substring(0, topic.lastIndexOf('/')) + "/+");
  }

  /** One connection. Packets take the same time each way, and are lost with the connection. */
  final class Client {
    private final boolean isLasting;
    private final int delayMs;
    private final Set<String> filters;
    private final BiConsumer<String, byte[]> onMessage;
    private final Runnable onLost;
    private boolean isOpen;
    private long busyUntilMs;

    Client(boolean isLasting, int delayMs, BiConsumer<String, byte[]> onMessage, Runnable onLost) {
      this.isLasting = isLasting;
      this.delayMs = delayMs;
      this.onMessage = onMessage;
      this.onLost = onLost;
      filters = isLasting ? sessionFilters : new LinkedHashSet<>();
    }

    /** Returns false while the broker is down. */
    boolean connect(List<String> topics) {
      isOpen = time.wallMs() >= downUntilMs;
      if (isOpen) {
        clients.add(this);
        if (isLasting) {
          sessionQueue.forEach(this::deliverQueued);
        }
        topics.forEach(this::add);
      }
      return isOpen;
    }

    void disconnect() {
      if (isOpen) {
        isOpen = false;
        clients.remove(this);
        onLost.run();
      }
    }

    void publish(String topic, byte[] payload, Runnable onAcknowledged) {
      send(
          () -> {
            boolean isTooLong = time.wallMs() < limitedUntilMs && payload.length > mostBytes;
            if (isTooLong && disconnectsAtLimit) {
              disconnect();
              return;
            }
            carry(onAcknowledged);
            if (isTooLong) {
              dropped++;
            } else {
              route(new Published(topic, payload), true);
            }
          });
    }

    void publishAtMostOnce(String topic, byte[] payload, boolean isRetained) {
      carry(
          () -> {
            if (isRetained) {
              retained.put(topic, payload);
            }
            route(new Published(topic, payload), false);
          });
    }

    void subscribe(String topic, Runnable onAnswered) {
      send(
          () -> {
            add(topic);
            carry(onAnswered);
          });
    }

    void unsubscribe(String topic) {
      send(() -> filters.remove(topic));
    }

    private void add(String filter) {
      filters.add(filter);
      if (retained.containsKey(filter)) {
        deliver(new Published(filter, retained.get(filter)), () -> {});
      }
    }

    private void deliverQueued(Published message) {
      deliver(message, () -> sessionQueue.removeFirstOccurrence(message));
    }

    private void deliver(Published message, Runnable onAcknowledged) {
      carry(
          () -> {
            onMessage.accept(message.topic(), message.payload());
            carry(onAcknowledged);
          });
    }

    private void send(Runnable arrival) {
      busyUntilMs = Math.max(busyUntilMs, time.wallMs()) + PACKET_MS;
      time.after(busyUntilMs - time.wallMs(), () -> carry(arrival));
    }

    private void carry(Runnable arrival) {
      time.after(
          delayMs,
          () -> {
            if (isOpen) {
              arrival.run();
            }
          });
    }
  }
}
