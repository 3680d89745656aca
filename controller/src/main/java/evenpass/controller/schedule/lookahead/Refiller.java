package evenpass.controller.schedule.lookahead;

import evenpass.controller.schedule.Outlook;
import evenpass.controller.schedule.rules.Shortlist;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Evens out the levels by refilling one slot after another. A terminal's price is its level to the
 * power of minus the sharpness. A step of many slots is divided into equal parts, each of which is
 * filled as one slot would be.
 */
final class Refiller {
  /** Leaves room for sums of prices times bits within the range of a double. */
  private static final double MAX_LOG_PRICE = 600;

  /** A slot is filled from this many more candidates than it has room for. */
  private static final int SPARE_CANDIDATES = 12;

  /** A step is divided only until it has this many bursts for each of its terminals. */
  private static final int MOST_BURSTS_PER_TERMINAL = 4;

  private final List<SlotGroup> steps;
  private final FastRateModel rates;
  private final SplitMix64 random;
  private final SlotFiller filler;
  private final int burstsPerSlot;

  /** By step and candidate, what a burst carries with a slot to itself. */
  private final float[][] loneBits;

  /** By step and part. */
  private final SlotBursts[][] parts;

  private final RefillDemands demands;
  private final double[] owedBits;
  private final double[] wantedBits;
  private final double[] burstsLeft;
  private final double[] bits;
  private final double[] prices;

  /** What a typical burst carries over a whole step. */
  private final double stepBits;

  /** The parts of the steps that are divided most finely. */
  private int partsPerStep = 1;

  private double sharpness;
  private double meanLogLevel;

  /** Starts with every step empty and undivided. The outlook gives the receiver and the seed. */
  Refiller(Outlook outlook, FastRateModel rates, RefillDemands demands, List<SlotGroup> steps) {
    this.steps = steps;
    this.rates = rates;
    random = new SplitMix64(outlook.seed());
    int terminals = outlook.terminals();
    burstsPerSlot = Math.min(outlook.nSic(), terminals);
    this.demands = demands;
    owedBits = IntStream.range(0, terminals).mapToDouble(demands::owedBits).toArray();
    wantedBits = IntStream.range(0, terminals).mapToDouble(demands::wantedBits).toArray();
    burstsLeft = IntStream.range(0, terminals).mapToDouble(demands::affordableBursts).toArray();
    bits = new double[terminals];
    prices = new double[terminals];
    filler = new SlotFiller(rates, prices, burstsPerSlot);
    loneBits = steps.stream().map(this::loneBits).toArray(float[][]::new);
    parts = new SlotBursts[steps.size()][];
    Arrays.setAll(parts, step -> new SlotBursts[] {new SlotBursts(burstsPerSlot)});
    stepBits =
        Math.max(
            1,
            IntStream.range(0, steps.size())
                .filter(step -> loneBits[step].length > 0)
                .mapToDouble(step -> loneBits[step][0] * steps.get(step).slots() / burstsPerSlot)
                .average()
                .orElse(0));
  }

  /**
   * Refills every part so many times, while the sharpness rises from the first value to the last.
   */
  void run(int sweeps, double firstSharpness, double lastSharpness) {
    for (int sweep = 1; sweep <= sweeps; sweep++) {
      sharpen(
          firstSharpness * StrictMath.pow(lastSharpness / firstSharpness, (double) sweep / sweeps));
      for (int round = 0; round < partsPerStep; round++) {
        for (int step : shuffledSteps()) {
          Interruption.check();
          int roundsPerPart = partsPerStep / parts[step].length;
          if ((round + step) % roundsPerPart == 0) {
            refill(step, parts[step][round / roundsPerPart]);
          }
        }
      }
    }
  }

  /**
   * Halves the parts of each step that has enough terminals for twice as many. Nobody's bits
   * change.
   */
  void divide() {
    partsPerStep *= 2;
    for (int step = 0; step < parts.length; step++) {
      if (steps.get(step).size() * MOST_BURSTS_PER_TERMINAL < partsPerStep * burstsPerSlot) {
        continue;
      }
      parts[step] = Arrays.copyOf(parts[step], partsPerStep);
      for (int part = partsPerStep / 2; part < partsPerStep; part++) {
        SlotBursts twin = new SlotBursts(burstsPerSlot);
        twin.copy(parts[step][part - partsPerStep / 2]);
        rates.computePayloads(twin);
        parts[step][part] = twin;
      }
    }
  }

  /** Returns the bursts of each part of a step, for reading only. */
  List<SlotBursts> parts(int step) {
    return List.of(parts[step]);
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
    SlotGroup step = steps.get(index);
    double slots = step.slots() / parts[index].length;
    book(bursts, -slots);
    float[] lone = loneBits[index];
    Shortlist promising = new Shortlist(burstsPerSlot + SPARE_CANDIDATES);
    for (int i = 0; i < lone.length; i++) {
      double key = -prices[step.terminal(i)] * lone[i];
      if (promising.admits(key) && key < 0 && burstsLeft[step.terminal(i)] >= slots) {
        promising.offer(i, key);
      }
    }
    filler.fill(bursts, step, promising.terminals(), lone);
    book(bursts, slots);
  }

  private void book(SlotBursts bursts, double slots) {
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
    return FastMath.log(demands.level(terminal, bits[terminal] + stepBits / partsPerStep / 2));
  }

  private float[] loneBits(SlotGroup step) {
    float[] lone = new float[step.size()];
    for (int i = 0; i < lone.length; i++) {
      lone[i] = (float) rates.loneBits(step.terminal(i), step.snr(i));
    }
    return lone;
  }

  private int[] shuffledSteps() {
    int[] order = new int[steps.size()];
    for (int i = 0; i < order.length; i++) {
      int other = random.below(i + 1);
      order[i] = order[other];
      order[other] = i;
    }
    return order;
  }
}
