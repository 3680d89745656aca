package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Evens out the levels by refilling one slot after another. A terminal's price is its level to the
 * power of minus the sharpness. That is much quicker than annealing, but knows no powers and no
 * limit on waiting. A group of many slots is divided into equal parts, each of which is filled as
 * one slot would be.
 */
final class Refiller {
  private static final LookaheadSettings.Refilling SETTINGS = LookaheadSettings.DEFAULT.refilling();

  /** Leaves room for sums of prices times bits within the range of a double. */
  private static final double MAX_LOG_PRICE = 600;

  private final List<SlotGroup> groups;
  private final FastRateModel rates;
  private final SplitMix64 random;
  private final SlotFiller filler;
  private final int burstsPerSlot;

  /** By group and candidate, what a burst carries with a slot to itself. */
  private final float[][] loneBits;

  /** By group and part. */
  private final SlotBursts[][] parts;

  private final Levels levels;
  private final double[] owedBits;
  private final double[] wantedBits;
  private final double[] burstsLeft;
  private final double[] bits;
  private final double[] prices;

  /** What a typical burst carries over a whole group. */
  private final double groupBits;

  /** The parts of the groups that are divided most finely. */
  private int partsPerGroup = 1;

  private double sharpness;
  private double meanLogLevel;

  /** Starts with every group empty and undivided. The outlook gives the receiver and the seed. */
  Refiller(Outlook outlook, FastRateModel rates, RefillDemands demands, List<SlotGroup> groups) {
    this.groups = groups;
    this.rates = rates;
    random = new SplitMix64(outlook.seed());
    int terminals = outlook.terminals();
    burstsPerSlot = Math.min(outlook.nSic(), terminals);
    levels = demands.levels();
    owedBits = IntStream.range(0, terminals).mapToDouble(demands.owedBits()).toArray();
    wantedBits = IntStream.range(0, terminals).mapToDouble(demands.wantedBits()).toArray();
    burstsLeft = IntStream.range(0, terminals).mapToDouble(demands.affordableBursts()).toArray();
    bits = new double[terminals];
    prices = new double[terminals];
    filler = new SlotFiller(rates, prices, burstsPerSlot);
    loneBits = groups.stream().map(this::loneBits).toArray(float[][]::new);
    parts = new SlotBursts[groups.size()][];
    Arrays.setAll(parts, group -> new SlotBursts[] {new SlotBursts(burstsPerSlot)});
    OptionalDouble meanBits =
        IntStream.range(0, groups.size())
            .filter(group -> loneBits[group].length > 0)
            .mapToDouble(group -> loneBits[group][0] * groups.get(group).slots() / burstsPerSlot)
            .average();
    groupBits = Math.max(1, meanBits.orElse(0));
  }

  /** Refills every part in each sweep, while the sharpness rises from first to last. */
  void run(int sweeps, double firstSharpness, double lastSharpness) {
    for (int sweep = 1; sweep <= sweeps; sweep++) {
      sharpen(FastMath.interpolate(firstSharpness, lastSharpness, (double) sweep / sweeps));
      for (int round = 0; round < partsPerGroup; round++) {
        for (int group : shuffledGroups()) {
          Interruption.check();
          int roundsPerPart = partsPerGroup / parts[group].length;
          if ((round + group) % roundsPerPart == 0) {
            refill(group, parts[group][round / roundsPerPart]);
          }
        }
      }
    }
  }

  /** Doubles the parts of each group that has enough terminals. Nobody's bits change. */
  void divide() {
    partsPerGroup *= 2;
    for (int group = 0; group < parts.length; group++) {
      if (groups.get(group).size() * SETTINGS.mostBurstsPerTerminal()
          < partsPerGroup * burstsPerSlot) {
        continue;
      }
      parts[group] = Arrays.copyOf(parts[group], partsPerGroup);
      for (int part = partsPerGroup / 2; part < partsPerGroup; part++) {
        SlotBursts twin = new SlotBursts(burstsPerSlot);
        twin.copy(parts[group][part - partsPerGroup / 2]);
        rates.computePayloads(twin);
        parts[group][part] = twin;
      }
    }
  }

  /** Returns the bursts of each part of a group, for reading only. */
  List<SlotBursts> parts(int group) {
    return List.of(parts[group]);
  }

  private void sharpen(double value) {
    sharpness = value;
    meanLogLevel =
        IntStream.range(0, bits.length)
            .filter(t -> bits[t] > 0)
            .mapToDouble(this::logLevel)
            .average()
            .orElse(0);
    Arrays.setAll(prices, this::price);
  }

  private void refill(int index, SlotBursts bursts) {
    SlotGroup group = groups.get(index);
    double slots = group.slots() / parts[index].length;
    addBits(bursts, -slots);
    float[] lone = loneBits[index];
    Shortlist promising = new Shortlist(burstsPerSlot + SETTINGS.spareCandidates());
    for (int i = 0; i < lone.length; i++) {
      double key = -prices[group.terminal(i)] * lone[i];
      if (promising.admits(key) && key < 0 && burstsLeft[group.terminal(i)] >= slots) {
        promising.offer(i, key);
      }
    }
    filler.fill(bursts, group, promising.terminals(), lone);
    addBits(bursts, slots);
  }

  private void addBits(SlotBursts bursts, double slots) {
    for (int position = 0; position < bursts.size(); position++) {
      int terminal = bursts.terminal(position);
      bits[terminal] = Math.max(0, bits[terminal] + slots * bursts.bits(position));
      burstsLeft[terminal] -= slots;
      prices[terminal] = price(terminal);
    }
  }

  private double price(int terminal) {
    double logPrice =
        bits[terminal] < owedBits[terminal]
            ? MAX_LOG_PRICE
            : sharpness * (meanLogLevel - logLevel(terminal));
    return bits[terminal] < wantedBits[terminal]
        ? FastMath.exp(Math.max(-MAX_LOG_PRICE, Math.min(MAX_LOG_PRICE, logPrice)))
        : 0;
  }

  /** The level is taken halfway through one more burst, so it is never 0. */
  private double logLevel(int terminal) {
    return FastMath.log(levels.after(terminal, bits[terminal] + groupBits / partsPerGroup / 2));
  }

  private float[] loneBits(SlotGroup group) {
    float[] lone = new float[group.size()];
    for (int i = 0; i < lone.length; i++) {
      lone[i] = (float) rates.loneBits(group.terminal(i), group.snr(i));
    }
    return lone;
  }

  private int[] shuffledGroups() {
    int[] order = new int[groups.size()];
    for (int i = 0; i < order.length; i++) {
      int other = random.below(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }
}
