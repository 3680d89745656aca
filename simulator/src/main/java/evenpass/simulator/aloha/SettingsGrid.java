package evenpass.simulator.aloha;

import evenpass.controller.scenario.RateTable;
import evenpass.controller.scenario.Scenario;
import evenpass.simulator.result.AlohaSettings;
import evenpass.simulator.result.AlohaVariant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The settings that the search may try. A point of the grid has an index for each setting. */
final class SettingsGrid {
  private static final int[] REPEATS = {1, 2, 3, 4, 6, 8};
  private static final int[] WINDOW_SLOTS = {1, 4, 16, 64, 256, 1024, 4096, 65_536};
  private static final int[] SPACINGS = {1, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 4096};
  private static final double[] MARGINS_DB = {1, 3, 5, 7, 9, 12, 15, 18, Double.POSITIVE_INFINITY};
  private static final double[] LEAST_SPARES_DB = {Double.NEGATIVE_INFINITY, 0, 2, 4, 6, 9};
  private static final double[] REDUNDANCIES = {0, 0.125, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 5};

  /** The rates that are tried, in bit/s/Hz, where there is no rate table. */
  private static final double[] SHANNON_RATES = {
    0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.45, 0.7, 1, 1.5, 2, 3, 4.5, 7
  };

  private final int messageBytes;
  private final int[] burstBytes;
  final int[] sizes;

  SettingsGrid(Scenario scenario, int messageBytes) {
    this.messageBytes = messageBytes;
    burstBytes = burstBytes(scenario);
    sizes =
        new int[] {
          REPEATS.length,
          WINDOW_SLOTS.length,
          SPACINGS.length,
          burstBytes.length,
          MARGINS_DB.length,
          LEAST_SPARES_DB.length,
          REDUNDANCIES.length
        };
  }

  /** Points that would behave alike have equal settings, so that only one of them is flown. */
  AlohaSettings settings(AlohaVariant variant, List<Integer> point) {
    int repeats = REPEATS[point.get(0)];
    int pointers = variant == AlohaVariant.CRDSA ? repeats - 1 : 0;
    PacketFormat format = PacketFormat.of(messageBytes, burstBytes[point.get(3)], pointers);
    return new AlohaSettings(
        repeats,
        WINDOW_SLOTS[point.get(1)],
        SPACINGS[point.get(2)],
        format.fullestPacketBytes(),
        MARGINS_DB[point.get(4)],
        LEAST_SPARES_DB[point.get(5)],
        format.parts() == 1 ? 0 : REDUNDANCIES[point.get(6)],
        pointers > 0);
  }

  /**
   * Returns a point for each size of packet, with an erasure code and without.
   *
   * @param holdsBack whether a terminal leaves most slots unused, as a crowded channel needs
   */
  Stream<List<Integer>> starts(boolean holdsBack) {
    return IntStream.range(0, burstBytes.length)
        .boxed()
        .flatMap(
            size ->
                Stream.of(0, 5).map(code -> List.of(0, 5, holdsBack ? 5 : 0, size, 4, 0, code)));
  }

  /** Returns the point with two copies of each packet and with three, with and without its code. */
  Stream<List<Integer>> withCopies(List<Integer> point) {
    return Stream.of(1, 2)
        .map(repeats -> with(point, 0, repeats))
        .flatMap(copied -> Stream.of(copied, with(copied, 6, 0)));
  }

  /** Returns the points that differ by one step in one setting. */
  Stream<List<Integer>> neighbours(List<Integer> point) {
    Stream.Builder<List<Integer>> found = Stream.builder();
    for (int setting = 0; setting < sizes.length; setting++) {
      for (int index : new int[] {point.get(setting) - 1, point.get(setting) + 1}) {
        if (index >= 0 && index < sizes[setting]) {
          found.add(with(point, setting, index));
        }
      }
    }
    return found.build();
  }

  private static List<Integer> with(List<Integer> point, int setting, int index) {
    List<Integer> moved = new ArrayList<>(point);
    moved.set(setting, index);
    return moved;
  }

  /** Returns what the modem's rates hold, where the fullest packet is a third above the last. */
  private int[] burstBytes(Scenario scenario) {
    RateTable table = scenario.hardware().rates();
    double[] rates =
        table == null
            ? SHANNON_RATES
            : IntStream.rangeClosed(1, table.modes()).mapToDouble(table::rateBpsHz).toArray();
    IntStream.Builder kept = IntStream.builder();
    int lastPacketBytes = 0;
    for (double rate : rates) {
      int bytes = (int) Math.min(1e9, scenario.rateModel().symbols() * rate / 8);
      int packetBytes = PacketFormat.of(messageBytes, bytes, 0).fullestPacketBytes();
      if (packetBytes >= lastPacketBytes * 4.0 / 3) {
        kept.add(bytes);
        lastPacketBytes = packetBytes;
      }
    }
    return kept.build().toArray();
  }
}
