package evenpass.simulator.aloha;

import evenpass.common.budget.Licence;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.scenario.Timing;
import evenpass.simulator.contact.Span;
import evenpass.simulator.field.MessageSchedule;
import evenpass.simulator.field.RandomStream;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.MessageArrivals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/** Decides what one terminal sends, and in which slots. It never hears of the outcome. */
final class AlohaSender {
  /** One sending of a packet. */
  record PacketCopy(long slot, AlohaPacket packet) {}

  /** Consecutive messages in one packet, or one long message in the packets of its erasure code. */
  private record Block(int firstMessage, int messages, List<AlohaPacket> packets) {}

  private final MessageSchedule schedule;
  private final AlohaSettings settings;
  private final PacketFormat format;
  private final int terminal;
  private final int slotMs;
  private final long mostBurstsAnHour;
  private final int packetsPerBlock;
  private final RandomGenerator random;
  private final List<Block> blocks = new ArrayList<>();
  private final List<PacketCopy> copies = new ArrayList<>();
  private int nextMessage;
  private int nextPart;
  private int firstCopyOfLastHour;

  AlohaSender(Scenario scenario, MessageSchedule schedule, AlohaSettings settings, int terminal) {
    this.schedule = schedule;
    this.settings = settings;
    this.terminal = terminal;
    Timing timing = scenario.timing();
    slotMs = timing.slotMs();
    random = RandomStream.ALOHA.generator(scenario.run().seed(), terminal, 0);
    format =
        PacketFormat.of(schedule.traffic().bytes(), settings.packetBytes(), settings.pointers());
    packetsPerBlock = format.parts() + (int) Math.ceil(format.parts() * settings.redundancy());
    Licence licence = scenario.terminals().get(terminal).licence();
    mostBurstsAnHour =
        licence.limitsAirtime()
            ? licence.airtimeUs() / (1000L * slotMs - timing.guardUs())
            : Long.MAX_VALUE;
  }

  /** Draws so many different slots of a window, in rising order. Each choice is equally likely. */
  static int[] drawSlots(int count, int window, RandomGenerator random) {
    int[] slots = new int[count];
    int different = 0;
    // Where most slots are taken, going through them all is quicker than drawing again and again.
    for (int slot = 0; 4 * count > window && different < count; slot++) {
      if (random.nextInt(window - slot) < count - different) {
        slots[different++] = slot;
      }
    }
    while (different < count) {
      for (int i = different; i < count; i++) {
        slots[i] = random.nextInt(window);
      }
      Arrays.sort(slots);
      different = 1;
      for (int i = 1; i < count; i++) {
        if (slots[i] != slots[different - 1]) {
          slots[different++] = slots[i];
        }
      }
    }
    return slots;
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

  /** Returns the copies in the order of their slots. */
  List<PacketCopy> copies() {
    return copies;
  }

  /**
   * Records the messages that arrived before they expired. The erasure code is ideal, so any of a
   * message's packets will do, if they are as many as it has parts.
   */
  void recordArrivals(MessageArrivals arrivals) {
    for (Block block : blocks) {
      long[] timesMs = new long[block.packets().size()];
      Arrays.setAll(timesMs, i -> block.packets().get(i).arrivedMs);
      Arrays.sort(timesMs);
      long wholeMs =
          timesMs.length < format.parts() ? MessageArrivals.NEVER : timesMs[format.parts() - 1];
      for (int i = block.firstMessage(); i < block.firstMessage() + block.messages(); i++) {
        if (wholeMs - slotMs < schedule.traffic().expiryMs(schedule.createdMs(terminal, i))) {
          arrivals.record(terminal, i, wholeMs);
        }
      }
    }
  }

  private void sendWindow(long firstSlot, int window) {
    int repeats = Math.min(settings.repeats(), window);
    // Rounding at random keeps the spacing in windows that are shorter than it.
    long room = (long) ((double) window / settings.spacing() / repeats + random.nextDouble());
    room = Math.min(room, Math.min(window, burstsAllowed(firstSlot)) / repeats);
    List<AlohaPacket> packets = new ArrayList<>();
    while (packets.size() < room && isWaiting(nextMessage, firstSlot)) {
      packets.add(nextPacket(firstSlot));
    }
    int[] slots = drawSlots(packets.size() * repeats, window, random);
    for (int i = 0; i < slots.length; i++) {
      copies.add(new PacketCopy(firstSlot + slots[i], packets.get(i % packets.size())));
    }
  }

  /** Returns how many bursts the duty cycle leaves, after those of the hour before this slot. */
  private long burstsAllowed(long slot) {
    while (firstCopyOfLastHour < copies.size()
        && (slot - copies.get(firstCopyOfLastHour).slot() - 1) * slotMs >= Licence.WINDOW_MS) {
      firstCopyOfLastHour++;
    }
    return mostBurstsAnHour - (copies.size() - firstCopyOfLastHour);
  }

  private AlohaPacket nextPacket(long slot) {
    if (nextPart == 0) {
      int messages = 1;
      while (messages < format.messagesPerPacket() && isWaiting(nextMessage + messages, slot)) {
        messages++;
      }
      blocks.add(new Block(nextMessage, messages, new ArrayList<>(1)));
    }
    Block block = blocks.get(blocks.size() - 1);
    AlohaPacket packet = new AlohaPacket(terminal, format.packetBytes(block.messages()));
    block.packets().add(packet);
    nextPart = (nextPart + 1) % packetsPerBlock;
    nextMessage += nextPart == 0 ? block.messages() : 0;
    return packet;
  }

  private boolean isWaiting(int message, long slot) {
    return message < schedule.count(terminal)
        && schedule.createdMs(terminal, message) <= slot * slotMs;
  }
}
