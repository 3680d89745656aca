package evenpass.simulator.aloha;

import evenpass.controller.scenario.Scenario;
import evenpass.simulator.contact.Span;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageArrivals;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/** Decides what one ALOHA terminal sends, and in which slots. It never hears of the outcome. */
final class AlohaSender {
  /** The framing that a burst may take, and each message in it. They are Evenpass's limits. */
  private static final int BURST_HEADER_BYTES = 8;

  private static final int MESSAGE_HEADER_BYTES = 4;

  /** Consecutive whole messages, or one of the equal parts of a message that is too long. */
  static final class AlohaPacket {
    final int terminal;
    final int firstMessage;
    final int messages;
    final int bytes;

    /** When the first copy of it was decoded. */
    long arrivedMs = MessageArrivals.NEVER;

    private AlohaPacket(int terminal, int firstMessage, int messages, int bytes) {
      this.terminal = terminal;
      this.firstMessage = firstMessage;
      this.messages = messages;
      this.bytes = bytes;
    }
  }

  /** One sending of a packet. */
  record PacketCopy(long slot, AlohaPacket packet) {}

  private final MessageSchedule schedule;
  private final AlohaSettings settings;
  private final int terminal;
  private final int slotMs;
  private final RandomGenerator random;
  private final int parts;
  private final int messagesPerPacket;
  private final List<AlohaPacket> packets = new ArrayList<>();
  private final List<PacketCopy> copies = new ArrayList<>();
  private int nextMessage;
  private int nextPart;

  AlohaSender(Scenario scenario, MessageSchedule schedule, AlohaSettings settings, int terminal) {
    this.schedule = schedule;
    this.settings = settings;
    this.terminal = terminal;
    slotMs = scenario.timing().slotMs();
    random = RandomStream.ALOHA.generator(scenario.run().seed(), terminal, 0);
    int bytes = schedule.traffic().bytes();
    int room = settings.packetBytes() - BURST_HEADER_BYTES;
    messagesPerPacket = Math.max(1, room / (bytes + MESSAGE_HEADER_BYTES));
    parts = divideUp(bytes, room - MESSAGE_HEADER_BYTES);
  }

  /** Returns the size of the fullest packet in a burst of this size. It holds at least a byte. */
  static int fullestPacketBytes(int messageBytes, int burstBytes) {
    int room = Math.max(MESSAGE_HEADER_BYTES + 1, burstBytes - BURST_HEADER_BYTES);
    return packetBytes(
        messageBytes,
        Math.max(1, room / (messageBytes + MESSAGE_HEADER_BYTES)),
        divideUp(messageBytes, room - MESSAGE_HEADER_BYTES));
  }

  private static int packetBytes(int messageBytes, int messages, int parts) {
    return BURST_HEADER_BYTES + messages * (MESSAGE_HEADER_BYTES + divideUp(messageBytes, parts));
  }

  /** Sends through one time in view, window by window. */
  void sendIn(Span view) {
    long slot = view.fromSlot();
    while (nextMessage < schedule.count(terminal)) {
      long createdMs = schedule.createdMs(terminal, nextMessage);
      slot = Math.max(slot, (createdMs + slotMs - 1) / slotMs);
      if (slot >= view.untilSlot()) {
        return;
      }
      if (schedule.traffic().expiryMs(createdMs) <= slot * slotMs) {
        nextMessage++;
        nextPart = 0;
      } else {
        int window = (int) Math.min(settings.windowSlots(), view.untilSlot() - slot);
        sendWindow(slot, window);
        slot += window;
      }
    }
  }

  List<PacketCopy> copies() {
    return copies;
  }

  /** Records the messages whose every part has arrived, unless they had expired by then. */
  void recordArrivals(MessageArrivals arrivals) {
    int partsSeen = 0;
    int current = -1;
    long wholeMs = 0;
    for (AlohaPacket packet : packets) {
      boolean goesOn = packet.firstMessage == current;
      partsSeen = goesOn ? partsSeen + 1 : 1;
      wholeMs = goesOn ? Math.max(wholeMs, packet.arrivedMs) : packet.arrivedMs;
      current = packet.firstMessage;
      for (int i = current; partsSeen == parts && i < current + packet.messages; i++) {
        if (wholeMs - slotMs < schedule.traffic().expiryMs(schedule.createdMs(terminal, i))) {
          arrivals.record(terminal, i, wholeMs);
        }
      }
    }
  }

  /** Each copy has an equal stretch of the window to itself, and takes a random slot in it. */
  private void sendWindow(long firstSlot, int window) {
    int repeats = Math.min(settings.repeats(), window);
    // Rounding at random keeps the spacing in windows that are shorter than it.
    int room = (int) ((double) window / settings.spacing() / repeats + random.nextDouble());
    room = Math.min(room, window / repeats);
    int first = packets.size();
    while (packets.size() - first < room && isWaiting(nextMessage, firstSlot)) {
      packets.add(nextPacket(firstSlot));
    }
    int count = packets.size() - first;
    long stretches = (long) count * repeats;
    for (int i = 0; i < stretches; i++) {
      long slot = random.nextLong((long) i * window / stretches, (i + 1L) * window / stretches);
      copies.add(new PacketCopy(firstSlot + slot, packets.get(first + i % count)));
    }
  }

  private AlohaPacket nextPacket(long slot) {
    int first = nextMessage;
    int messages = 1;
    while (messages < messagesPerPacket && isWaiting(first + messages, slot)) {
      messages++;
    }
    nextPart = (nextPart + 1) % parts;
    nextMessage += nextPart == 0 ? messages : 0;
    return new AlohaPacket(
        terminal, first, messages, packetBytes(schedule.traffic().bytes(), messages, parts));
  }

  private boolean isWaiting(int message, long slot) {
    return message < schedule.count(terminal)
        && schedule.createdMs(terminal, message) <= slot * slotMs;
  }

  private static int divideUp(int dividend, int divisor) {
    return (dividend + divisor - 1) / divisor;
  }
}
