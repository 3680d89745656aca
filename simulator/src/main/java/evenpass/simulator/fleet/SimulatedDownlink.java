package evenpass.simulator.fleet;

import evenpass.common.radiolink.PacketKind;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import evenpass.simulator.air.SentPacket;
import evenpass.simulator.contact.SatelliteContacts;
import evenpass.simulator.field.RunSetup;
import evenpass.simulator.time.RunClock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Carries the satellites' packets to the radios of this process, and counts each terminal's. It
 * runs on the fleet's loop.
 */
final class SimulatedDownlink {
  private final RunSetup setup;
  private final RunClock clock;
  private final int firstByNumber;
  private final Map<Integer, List<SimulatedTerminal>> byAddress = new HashMap<>();
  private final Map<Integer, Reception> listening = new LinkedHashMap<>();

  SimulatedDownlink(RunSetup setup, RunClock clock) {
    this.setup = setup;
    this.clock = clock;
    List<SatelliteContacts> all = setup.contacts().controllers();
    firstByNumber =
        setup.contacts().isConstellation()
            ? all.indexOf(
                Collections.min(
                    all, Comparator.comparingInt(own -> own.member().satellite().number())))
            : 0;
  }

  void add(SimulatedTerminal terminal) {
    byAddress
        .computeIfAbsent(
            TerminalIdentity.addressOf(terminal.entry().id()), any -> new ArrayList<>())
        .add(terminal);
  }

  boolean hasListeners() {
    return !listening.isEmpty();
  }

  void startListening(int terminal, Reception reception) {
    listening.put(terminal, reception);
  }

  void stopListening(int terminal) {
    listening.remove(terminal);
  }

  /**
   * Takes a packet that is about to start. An answer is not handed to radios that would drop it.
   */
  void carry(SentPacket packet) {
    if (PacketKind.of(packet.bytes()) == PacketKind.BEACON) {
      listening.forEach((terminal, reception) -> carry(packet, terminal, reception));
      return;
    }
    List<SimulatedTerminal> addressed =
        byAddress.getOrDefault(TerminalIdentity.addressIn(packet.bytes()).orElse(0), List.of());
    addressed.stream()
        .limit(1)
        .forEach(terminal -> terminal.meter().received(packet.bytes().length));
    for (SimulatedTerminal terminal : addressed) {
      Reception reception = listening.get(terminal.index());
      if (reception != null) {
        carry(packet, terminal.index(), reception);
      }
    }
  }

  private void carry(SentPacket packet, int terminal, Reception reception) {
    Timeline timeline = setup.contacts().controllers().get(packet.controller()).timeline();
    long slot = clock.runSlot(packet.startMs() / setup.slotMs());
    if (slot < 0 || !isTunedTo(packet.controller(), reception.carrierHz())) {
      return;
    }
    Contacts.Segment segment = timeline.at(slot);
    Pass pass = segment.pass();
    if (pass.unshared().inView(segment.local(slot), terminal)) {
      long startUs =
          1000 * packet.startMs() + pass.signalPath(segment.local(slot), terminal).delayUs();
      long durationUs =
          packet.durationUs(setup.scenario().consumption().controlRates().downlinkBps());
      reception.arrive(packet.bytes(), startUs, startUs + durationUs);
    }
  }

  /** A radio that has been given no carrier is set up for that of the first satellite by number. */
  private boolean isTunedTo(int controller, long carrierHz) {
    return carrierHz == 0
        ? controller == firstByNumber
        : carrierHz == setup.contacts().controllers().get(controller).member().carrierHz();
  }
}
