package evenpass.controller.ground;

import evenpass.common.time.Loop;
import evenpass.controller.ground.Transfer.State;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Publishes in order, with many packets in flight, and finds out which of them the broker won't
 * pass.
 *
 * <p>MQTT 3.1.1 has no way to refuse a message. A broker either ends the connection, or
 * acknowledges the message and drops it. So the first packet of a connection that is longer than
 * all before it is a probe, and goes alone. Where no collector would notice the loss, the satellite
 * also subscribes to that one message, to see that the broker passes it on.
 */
final class SendQueue {
  /** Every broker is taken to allow a payload of this size. */
  static final int ALWAYS_ALLOWED_BYTES = 512;

  private static final int MAX_IN_FLIGHT = 100;
  private static final int MAX_BYTES_IN_FLIGHT = 256 << 10;
  private static final int ECHO_WAIT_MS = 1500;

  /** A connection can end by chance, so a probe fails only when it has ended this many. */
  private static final int MAX_DISCONNECTS = 2;

  private record Packet(String topic, byte[] payload, boolean isSkippable, Consumer<State> onEnd) {}

  private final GroundLink link;
  private final Loop loop;
  private final BrokerLimit limit;
  private final BooleanSupplier hasCollector;
  private final Deque<Packet> waiting = new ArrayDeque<>();
  private final Deque<Packet> inFlight = new ArrayDeque<>();
  private boolean isConnected;
  private boolean isStopped;
  private long bytesInFlight;
  private @Nullable SizeProbe probe;
  private int disconnects;

  // The longest payloads that the broker has acknowledged, and sent back, on this connection.
  private int acknowledgedBytes;
  private int echoedBytes;

  SendQueue(GroundLink link, Loop loop, BrokerLimit limit, BooleanSupplier hasCollector) {
    this.link = link;
    this.loop = loop;
    this.limit = limit;
    this.hasCollector = hasCollector;
  }

  /** Queues a packet, which is sent again on each new connection until it has an outcome. */
  void add(String topic, byte[] payload, Consumer<State> onEnd) {
    waiting.add(new Packet(topic, payload, /* isSkippable= */ false, onEnd));
    sendNext();
  }

  /** Queues a packet that is skipped if, when its turn comes, it is known to be too long. */
  void addUnlessTooLong(String topic, byte[] payload, Consumer<State> onEnd) {
    waiting.add(new Packet(topic, payload, /* isSkippable= */ true, onEnd));
    sendNext();
  }

  /** Tells whether the broker may have a packet whose outcome is not known yet. */
  boolean isBusy() {
    return !inFlight.isEmpty();
  }

  /** Sends nothing more. What is in flight may still end. */
  void stop() {
    isStopped = true;
  }

  void onConnected() {
    isConnected = true;
    acknowledgedBytes = ALWAYS_ALLOWED_BYTES;
    echoedBytes = 0;
    if (disconnects >= MAX_DISCONNECTS) {
      disconnects = 0;
      waiting.remove().onEnd().accept(State.DISCONNECTED);
    }
    sendNext();
  }

  void onDisconnected() {
    disconnects += probe != null && probe.mayEndTheConnection ? 1 : 0;
    isConnected = false;
    probe = null;
    bytesInFlight = 0;
    while (!inFlight.isEmpty()) {
      waiting.addFirst(inFlight.removeLast());
    }
  }

  void onUnreachable() {
    disconnects = 0;
  }

  /** Takes a message that the broker has sent back, however late. */
  void onEcho(byte[] payload) {
    echoedBytes = Math.max(echoedBytes, Math.max(payload.length, ALWAYS_ALLOWED_BYTES));
    if (probe != null && Arrays.equals(probe.packet.payload(), payload)) {
      probe.end(State.PASSED);
    }
  }

  private void sendNext() {
    while (isConnected && !isStopped && probe == null && !waiting.isEmpty()) {
      Packet next = waiting.element();
      if (next.isSkippable() && limit.isExceededBy(next.payload().length)) {
        disconnects = 0;
        waiting.remove().onEnd().accept(State.SKIPPED);
        continue;
      }
      boolean needsEcho = !hasCollector.getAsBoolean();
      boolean isProbe = next.payload().length > (needsEcho ? echoedBytes : acknowledgedBytes);
      if (!inFlight.isEmpty()
          && (isProbe
              || inFlight.size() >= MAX_IN_FLIGHT
              || bytesInFlight + next.payload().length > MAX_BYTES_IN_FLIGHT)) {
        return;
      }
      inFlight.add(waiting.remove());
      bytesInFlight += next.payload().length;
      if (isProbe) {
        probe = new SizeProbe(next, needsEcho);
        probe.begin();
      } else {
        link.publish(next.topic(), next.payload(), () -> end(next, State.PASSED));
      }
    }
  }

  private void end(Packet packet, State outcome) {
    inFlight.remove(packet);
    bytesInFlight -= packet.payload().length;
    disconnects = 0;
    packet.onEnd().accept(outcome);
    sendNext();
  }

  /** The one packet in flight, while it is not known whether the broker passes one so long. */
  private final class SizeProbe {
    private final Packet packet;
    private final boolean needsEcho;
    private boolean mayEndTheConnection;

    SizeProbe(Packet packet, boolean needsEcho) {
      this.needsEcho = needsEcho;
      this.packet = packet;
    }

    void begin() {
      if (needsEcho) {
        link.subscribe(packet.topic(), ifCurrent(this::publish));
      } else {
        publish();
      }
    }

    void end(State outcome) {
      probe = null;
      if (needsEcho) {
        link.unsubscribe(packet.topic());
      }
      SendQueue.this.end(packet, outcome);
    }

    private void publish() {
      mayEndTheConnection = packet.payload().length > acknowledgedBytes;
      link.publish(packet.topic(), packet.payload(), ifCurrent(this::onAcknowledged));
    }

    /**
     * On a slow link the echo takes much longer than the acknowledgement. The answer to a second
     * subscription waits behind it, so the time that it is given follows from the link.
     */
    private void onAcknowledged() {
      mayEndTheConnection = false;
      acknowledgedBytes = Math.max(acknowledgedBytes, packet.payload().length);
      if (needsEcho) {
        afterWait(() -> link.subscribe(packet.topic(), () -> afterWait(() -> end(State.DROPPED))));
      } else {
        end(State.PASSED);
      }
    }

    private void afterWait(Runnable task) {
      loop.after(ECHO_WAIT_MS, ifCurrent(task));
    }

    private Runnable ifCurrent(Runnable task) {
      return () -> {
        if (equals(probe)) {
          task.run();
        }
      };
    }
  }
}
