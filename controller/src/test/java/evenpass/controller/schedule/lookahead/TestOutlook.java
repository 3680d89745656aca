package evenpass.controller.schedule.lookahead;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.RateTable;
import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.Pick;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** An outlook whose values a test sets directly. */
final class TestOutlook implements Outlook {
  static final double SYMBOLS = 500_000;

  /** Eight modes from 1/16 to 8 bit/s/Hz, each 1 dB short of Shannon. */
  static final RateTable TABLE =
      new RateTable(
          DoubleStream.iterate(1.0 / 16, rate -> rate <= 8, rate -> 2 * rate)
              .mapToObj(r -> new RateTable.Mode(r, Decibels.fromRatio(Math.pow(2, r) - 1) + 1))
              .toList());

  interface Channel {
    double snr(int slot, int terminal);
  }

  final double[] creditBits;
  final double[] weights;
  final double[] wantedBits;
  final double[] uncertaintiesDb;
  RateModel rates = new RateModel(SYMBOLS, 0, 0.001, null, null);
  double maxBackoffDb = 40;
  List<List<Pick>> planned = List.of();
  long seed = 1;
  OptionalLong steps = OptionalLong.of(300_000);

  private final int slots;
  private final int nSic;
  private final Channel channel;

  TestOutlook(int slots, int terminals, int nSic, Channel channel) {
    this.slots = slots;
    this.nSic = nSic;
    this.channel = channel;
    creditBits = new double[terminals];
    weights = new double[terminals];
    wantedBits = new double[terminals];
    uncertaintiesDb = new double[terminals];
    Arrays.fill(weights, 1);
    Arrays.fill(wantedBits, Double.POSITIVE_INFINITY);
  }

  /** Returns the paper's pass over a flat Earth, which is within 0.01 dB of the round one. */
  static TestOutlook paperPass(int nSic) {
    double[][] snrs = new double[100][256];
    for (int slot = 0; slot < 100; slot++) {
      double nadir = (slot + 0.5) / 50 - 1;
      for (int terminal = 0; terminal < 256; terminal++) {
        int row = terminal / 16;
        double northKm = 11.1195 * (row / 7.5 - 1 - nadir);
        double eastKm = 14.7561 * (terminal % 16 / 7.5 - 1 - nadir);
        double offAxis = Math.atan(Math.hypot(northKm, eastKm) / 550);
        double lossDb = 3 * Math.pow(Math.toDegrees(offAxis) / 1.75, 1.5);
        snrs[slot][terminal] = Decibels.toRatio(12.799 - lossDb) * Math.pow(Math.cos(offAxis), 2);
      }
    }
    return new TestOutlook(100, 256, nSic, (slot, terminal) -> snrs[slot][terminal]);
  }

  SearchInput input() {
    return new SearchInput(
        this, new WindowSnrs(this, Integer.MAX_VALUE), new FastRateModel(rates, this));
  }

  List<List<Pick>> plan() {
    return new Lookahead(rates).schedule(this);
  }

  /** Returns each terminal's bits under a schedule. */
  double[] bits(List<List<Pick>> schedule) {
    double[] bits = new double[terminals()];
    for (int slot = 0; slot < slots; slot++) {
      long[] payloads = payloadBits(slot, schedule.get(slot));
      for (int i = 0; i < payloads.length; i++) {
        bits[schedule.get(slot).get(i).terminal()] += (double) payloads[i];
      }
    }
    return bits;
  }

  /** Returns the least level among the terminals that are ever in view and want more. */
  double leastLevel(List<List<Pick>> schedule) {
    double[] bits = bits(schedule);
    return IntStream.range(0, terminals())
        .filter(t -> bits[t] < wantedBits[t])
        .filter(t -> IntStream.range(0, slots).anyMatch(slot -> snr(slot, t) > 0))
        .mapToDouble(t -> (creditBits[t] + bits[t]) / weights[t])
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public int slots() {
    return slots;
  }

  @Override
  public int terminals() {
    return weights.length;
  }

  @Override
  public int nSic() {
    return nSic;
  }

  @Override
  public String id(int terminal) {
    return "t" + terminal;
  }

  @Override
  public double snr(int slot, int terminal) {
    return channel.snr(slot, terminal);
  }

  @Override
  public double uncertaintyDb(int terminal) {
    return uncertaintiesDb[terminal];
  }

  @Override
  public double maxBackoffDb(int terminal) {
    return maxBackoffDb;
  }

  @Override
  public double creditBits(int terminal) {
    return creditBits[terminal];
  }

  @Override
  public double weight(int terminal) {
    return weights[terminal];
  }

  @Override
  public double wantedBits(int terminal) {
    return wantedBits[terminal];
  }

  @Override
  public long[] payloadBits(int slot, List<Pick> picks) {
    double[] snrs = picks.stream().mapToDouble(pick -> arrivingSnr(slot, pick)).toArray();
    double[] deviationsDb = picks.stream().mapToDouble(p -> uncertaintyDb(p.terminal())).toArray();
    return Arrays.stream(rates.payloads(snrs, deviationsDb))
        .mapToLong(RateModel.BurstSize::bits)
        .toArray();
  }

  @Override
  public List<Pick> planned(int slot) {
    return slot < planned.size() ? planned.get(slot) : List.of();
  }

  @Override
  public boolean endsRun() {
    return false;
  }

  @Override
  public long seed() {
    return seed;
  }

  @Override
  public OptionalLong steps() {
    return steps;
  }

  private double arrivingSnr(int slot, Pick pick) {
    double backoffDb = rates.roundBackoffDb(pick.backoffDb(), maxBackoffDb);
    return snr(slot, pick.terminal()) / Decibels.toRatio(backoffDb);
  }
}
