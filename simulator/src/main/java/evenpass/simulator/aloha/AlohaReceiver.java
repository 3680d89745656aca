package evenpass.simulator.aloha;

import static java.util.Objects.requireNonNullElse;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.air.Decoder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/**
 * One satellite's receiver for random access. It gets at most N_SIC packets out of a slot, and
 * tries the strongest bursts. For CRDSA it also keeps the slots that it has heard, cancels a
 * decoded packet from the slots of its other copies, and tries those slots again.
 */
final class AlohaReceiver {
  /** One copy of a packet, as it arrives. */
  static final class HeardCopy {
    private final AlohaPacket packet;
    private final Decoder.Signal signal;
    private final double snr;
    private boolean isCancelled;

    HeardCopy(AlohaPacket packet, Decoder.Signal signal) {
      this.packet = packet;
      this.signal = signal;
      snr = Decibels.toRatio(signal.snrDb());
    }
  }

  /** The bursts of a slot, strongest first, and how many of them were decoded in it. */
  private static final class HeardSlot {
    final List<HeardCopy> copies;
    int decoded;

    HeardSlot(List<HeardCopy> copies) {
      this.copies = copies;
    }
  }

  private static final Comparator<HeardCopy> STRONGEST_FIRST =
      (one, other) -> Double.compare(other.snr, one.snr);

  private final Decoder decoder;
  private final int nSic;
  private final double residual;
  private final boolean cancelsCopies;
  private final Set<AlohaPacket> decodedPackets = new HashSet<>();
  private final Map<AlohaPacket, List<HeardSlot>> slotsOfUndecoded = new HashMap<>();
  private final Queue<HeardSlot> slotsToTry = new ArrayDeque<>();

  AlohaReceiver(Scenario scenario, boolean cancelsCopies) {
    this.cancelsCopies = cancelsCopies;
    decoder = new Decoder(scenario);
    nSic = scenario.run().nSic();
    residual = scenario.hardware().residual();
  }

  /** Takes the next slot. Whatever can be decoded with it arrives at this slot's end. */
  void receive(List<HeardCopy> copies, long endMs) {
    HeardSlot slot = new HeardSlot(new ArrayList<>(copies));
    slot.copies.sort(STRONGEST_FIRST);
    if (cancelsCopies) {
      copies.forEach(copy -> copy.isCancelled = decodedPackets.contains(copy.packet));
    }
    decode(slot, endMs);
    if (cancelsCopies) {
      for (HeardCopy copy : copies) {
        if (!copy.isCancelled) {
          slotsOfUndecoded.computeIfAbsent(copy.packet, any -> new ArrayList<>(2)).add(slot);
        }
      }
      while (!slotsToTry.isEmpty()) {
        decode(slotsToTry.remove(), endMs);
      }
    }
  }

  /** The bursts that are not tried are interference, and so is the residual of a cancelled one. */
  private void decode(HeardSlot slot, long nowMs) {
    List<HeardCopy> tried = new ArrayList<>();
    List<Decoder.Signal> signals = new ArrayList<>();
    double straySnr = 0;
    for (HeardCopy copy : slot.copies) {
      if (!copy.isCancelled && slot.decoded + tried.size() < nSic) {
        tried.add(copy);
        signals.add(copy.signal);
      } else {
        straySnr += copy.isCancelled ? residual * copy.snr : copy.snr;
      }
    }
    if (tried.isEmpty()) {
      return;
    }
    boolean[] decoded = decoder.decode(signals, straySnr);
    for (int i = 0; i < decoded.length; i++) {
      if (decoded[i]) {
        HeardCopy copy = tried.get(i);
        slot.decoded++;
        copy.isCancelled = true;
        copy.packet.arrivedMs = Math.min(copy.packet.arrivedMs, nowMs);
        if (cancelsCopies) {
          cancelOtherCopies(copy.packet);
        }
      }
    }
  }

  private void cancelOtherCopies(AlohaPacket packet) {
    decodedPackets.add(packet);
    for (HeardSlot slot :
        requireNonNullElse(slotsOfUndecoded.remove(packet), List.<HeardSlot>of())) {
      for (HeardCopy copy : slot.copies) {
        if (copy.packet.equals(packet) && !copy.isCancelled) {
          copy.isCancelled = true;
          slotsToTry.add(slot);
        }
      }
    }
  }
}
