package evenpass.simulator.result;

import evenpass.simulator.contact.FlownContacts;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What one satellite of a constellation carried.
 *
 * @param contactS the time in which it saw any terminal
 * @param terminals how many it delivered a burst of
 * @param load the share of its places in those slots, N_SIC in each, that it granted or decoded an
 *     open burst in
 * @param rateBps the bits that it delivered, over the length of the run
 */
public record SatelliteLoad(
    String satellite,
    long carrierHz,
    int passes,
    double contactS,
    int terminals,
    long grants,
    long decoded,
    double load,
    double rateBps) {
  /** Returns a load for each satellite, or none unless the run is a constellation's. */
  public static List<SatelliteLoad> of(Result result) {
    if (!result.contacts().isConstellation()) {
      return List.of();
    }
    Map<Integer, List<BurstRecord>> bursts =
        result.bursts().stream().collect(Collectors.groupingBy(BurstRecord::controller));
    return IntStream.range(0, result.contacts().carriers().size())
        .mapToObj(i -> of(result, i, bursts.getOrDefault(i, List.of())))
        .toList();
  }

  private static SatelliteLoad of(Result result, int controller, List<BurstRecord> bursts) {
    FlownContacts.Carrier carrier = result.contacts().carriers().get(controller);
    LongSummaryStatistics passes =
        result.contacts().passes().stream()
            .filter(pass -> pass.controller() == controller)
            .mapToLong(pass -> pass.segment().pass().slots())
            .summaryStatistics();
    long slots = passes.getSum();
    long grants = bursts.stream().filter(burst -> !burst.isOpen()).count();
    long places = bursts.stream().filter(burst -> !burst.isOpen() || burst.decoded()).count();
    List<BurstRecord> decoded = bursts.stream().filter(BurstRecord::decoded).toList();
    return new SatelliteLoad(
        carrier.satellite(),
        carrier.frequencyHz(),
        (int) passes.getCount(),
        (double) (slots * result.scenario().timing().slotMs()) / 1000,
        (int) decoded.stream().mapToInt(BurstRecord::terminal).distinct().count(),
        grants,
        decoded.size(),
        (double) places / (double) Math.max(1, slots * result.scenario().run().nSic()),
        (double) decoded.stream().mapToLong(burst -> burst.payloadBits() - burst.statusBits()).sum()
            / result.durationS());
  }
}
