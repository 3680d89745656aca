package evenpass.simulator.result;

import evenpass.common.radiolink.PacketKind;
import evenpass.common.radiolink.TerminalIdentity;
import evenpass.controller.scenario.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The packets that the satellites have sent on the radio link. */
public final class DownlinkLog {
  /**
   * One packet.
   *
   * @param startMs from the run's first slot
   * @param terminal null for a beacon
   */
  public record Packet(int controller, long startMs, int bytes, @Nullable String terminal) {}

  private final Map<Integer, String> byAddress = new HashMap<>();
  private final List<Packet> packets = new ArrayList<>();

  public DownlinkLog(Scenario scenario) {
    if (scenario.usesRadioLink()) {
      scenario
          .terminals()
          .forEach(
              terminal ->
                  byAddress.putIfAbsent(TerminalIdentity.addressOf(terminal.id()), terminal.id()));
    }
  }

  public synchronized void add(int controller, long startMs, byte[] bytes) {
    String terminal =
        PacketKind.of(bytes) == PacketKind.BEACON
            ? null
            : byAddress.get(TerminalIdentity.addressIn(bytes).orElseThrow());
    packets.add(new Packet(controller, startMs, bytes.length, terminal));
  }

  /** Returns them in the order of their starts. */
  public synchronized List<Packet> packets() {
    return packets.stream().sorted(Comparator.comparingLong(Packet::startMs)).toList();
  }

  public synchronized long beaconBytes() {
    return packets.stream()
        .filter(packet -> packet.terminal() == null)
        .mapToLong(Packet::bytes)
        .sum();
  }
}
