package evenpass.simulator.air;

import evenpass.controller.receiver.OpenSlot;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.field.TrueChannel;
import evenpass.simulator.result.BurstRecord;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/**
 * Decodes an open slot with the decoder of the granted ones. It tries the N_SIC strongest bursts,
 * strongest first, and the rest only disturb them.
 */
final class OpenSlotReceiver {
  private final Scenario scenario;
  private final int controller;
  private final SimulatedReceiver receiver;
  private final Decoder decoder;

  /** The other receiver has the channel, and notes the violations. */
  OpenSlotReceiver(Scenario scenario, int controller, SimulatedReceiver receiver) {
    this.scenario = scenario;
    this.controller = controller;
    this.receiver = receiver;
    decoder = new Decoder(scenario);
  }

  /** Returns what became of each burst, in the order in which they were tried. */
  List<BurstRecord> receive(long slot, OpenSlot open, List<Transmission> air) {
    TrueChannel channel = receiver.channel();
    ToDoubleFunction<Transmission> snrDb =
        sent -> channel.unassignedSnrDb(slot, sent.terminal(), sent.powerDbm());
    List<Transmission> strongestFirst =
        air.stream().sorted(Comparator.comparingDouble(snrDb).reversed()).toList();
    List<Decoder.Signal> signals =
        strongestFirst.stream()
            .map(
                sent ->
                    new Decoder.Signal(snrDb.applyAsDouble(sent), sent.payloadBits(), sent.mode()))
            .toList();
    int tried = Math.min(signals.size(), scenario.run().nSic());
    double straySnr =
        signals.stream().skip(tried).mapToDouble(s -> Math.pow(10, s.snrDb() / 10)).sum();
    boolean[] decoded = decoder.decode(signals.subList(0, tried), straySnr);
    Set<Integer> senders = new HashSet<>();
    List<BurstRecord> records = new ArrayList<>();
    for (int i = 0; i < signals.size(); i++) {
      Transmission sent = strongestFirst.get(i);
      boolean isKnown =
          open.formats().contains(new OpenSlot.Format(sent.mode(), sent.payloadBits()));
      if (!isKnown) {
        receiver.note(Violation.WRONG_PAYLOAD, slot, sent.terminal());
      }
      if (!senders.add(sent.terminal())) {
        receiver.note(Violation.OUT_OF_TURN, slot, sent.terminal());
      }
      double backoffDb = scenario.terminals().get(sent.terminal()).maxPowerDbm() - sent.powerDbm();
      if (backoffDb < -SimulatedReceiver.TOLERANCE_DB) {
        receiver.note(Violation.TOO_LOUD, slot, sent.terminal());
      }
      records.add(
          new BurstRecord(
              slot,
              controller,
              sent.terminal(),
              i + 1,
              channel.forecastDb(slot, sent.terminal()),
              backoffDb,
              sent.powerDbm(),
              sent.payloadBits(),
              new BurstRecord.Emitted(sent.powerDbm(), signals.get(i).snrDb()),
              isKnown && i < tried && decoded[i],
              /* isOpen= */ true,
              0));
    }
    return records;
  }
}
