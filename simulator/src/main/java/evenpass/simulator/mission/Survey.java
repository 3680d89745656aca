package evenpass.simulator.mission;

import static java.util.Objects.requireNonNull;

import evenpass.controller.orbit.Viewpoint;
import evenpass.controller.scenario.RadioSchedule;
import evenpass.controller.scenario.RateModel;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.TerminalPositions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the terminals see of the satellites, and roughly what the uplink can carry. No schedule is
 * made.
 */
public final class Survey {
  /** One terminal's sight of a satellite. */
  record Sighting(int terminal, Viewpoint satellite, double sinElevation, double snr) {}

  private final Scenario scenario;
  private final OrbitSamples samples;
  private final RateModel modem;
  private final int burstsASlot;
  private final int[] passes;
  private final int[] lastSamplesInView;
  private final int[] longestGapSamples;
  private final int[] lastSamplesServed;
  private final BitSet heard = new BitSet();
  private @Nullable Sighting highest;
  private @Nullable Sighting lowest;
  private @Nullable Sighting strongest;
  private double bits;

  /** Surveys the scenario's orbit from its start, or its strip. */
  public Survey(Scenario scenario) {
    this.scenario = scenario;
    samples = OrbitSamples.of(scenario);
    modem = scenario.openLoop().rateModel();
    burstsASlot =
        Math.min(
            scenario.run().nSic(),
            scenario.radioSchedule().map(RadioSchedule::mostGrants).orElse(Integer.MAX_VALUE));
    int terminals = scenario.terminals().size();
    passes = new int[terminals];
    longestGapSamples = new int[terminals];
    lastSamplesInView = new int[terminals];
    lastSamplesServed = new int[terminals];
    Arrays.fill(lastSamplesInView, -1);
    Arrays.fill(lastSamplesServed, -1);
    for (int sample = 0; sample < samples.count(); sample++) {
      for (Viewpoint satellite : samples.positions().apply(sample)) {
        look(sample, satellite);
      }
    }
    for (int terminal = 0; terminal < terminals; terminal++) {
      endGap(terminal, samples.count());
    }
  }

  public boolean seesAnyone() {
    return highest != null;
  }

  /** Tells whether any terminal is ever strong enough for the modem. */
  public boolean hearsAnyone() {
    return !heard.isEmpty();
  }

  Scenario scenario() {
    return scenario;
  }

  OrbitSamples samples() {
    return samples;
  }

  /** There is no highest, lowest or strongest sighting unless the survey {@link #seesAnyone}. */
  Sighting highest() {
    return requireNonNull(highest);
  }

  Sighting lowest() {
    return requireNonNull(lowest);
  }

  Sighting strongest() {
    return requireNonNull(strongest);
  }

  boolean isSeen(int terminal) {
    return passes[terminal] > 0;
  }

  boolean isHeard(int terminal) {
    return heard.get(terminal);
  }

  /** Passes of several satellites that overlap count as one. */
  double passesADay(int terminal) {
    return passes[terminal] * 86_400.0 / samples.spanS();
  }

  double longestGapS(int terminal) {
    return longestGapSamples[terminal] * samples.stepS();
  }

  /**
   * Returns the rate of the whole uplink, gaps included, if those in view take turns at full power.
   * The statuses of the radio link are left out of it.
   */
  double capacityBps() {
    return bits / samples.count() / scenario.timing().slotS();
  }

  private void look(int sample, Viewpoint satellite) {
    TerminalPositions sites = samples.sites();
    List<Integer> candidates = new ArrayList<>();
    for (int terminal = 0; terminal < passes.length; terminal++) {
      if (sites.inView(satellite, terminal)) {
        double snr = sites.snr(satellite, terminal);
        double sinElevation = sites.sinElevation(satellite, terminal);
        noteSighting(sample, new Sighting(terminal, satellite, sinElevation, snr));
        if (snr >= modem.leastSnr()) {
          heard.set(terminal);
          candidates.add(terminal);
        }
      }
    }
    int[] longestWaiting =
        candidates.stream()
            .filter(t -> lastSamplesServed[t] < sample)
            .sorted(Comparator.comparingInt(t -> lastSamplesServed[t]))
            .limit(burstsASlot)
            .mapToInt(t -> t)
            .toArray();
    serve(sample, satellite, longestWaiting);
  }

  private void noteSighting(int sample, Sighting sighting) {
    int terminal = sighting.terminal();
    if (passes[terminal] == 0 || lastSamplesInView[terminal] < sample - 1) {
      passes[terminal]++;
      endGap(terminal, sample);
    }
    lastSamplesInView[terminal] = sample;
    highest =
        highest == null || sighting.sinElevation() > highest.sinElevation() ? sighting : highest;
    lowest = lowest == null || sighting.sinElevation() < lowest.sinElevation() ? sighting : lowest;
    strongest = strongest == null || sighting.snr() > strongest.snr() ? sighting : strongest;
  }

  private void endGap(int terminal, int sample) {
    longestGapSamples[terminal] =
        Math.max(longestGapSamples[terminal], sample - lastSamplesInView[terminal] - 1);
  }

  /**
   * The strongest is decoded first. A slot takes only as many of the terminals as raise its sum.
   */
  private void serve(int sample, Viewpoint satellite, int[] terminals) {
    double[] snrs =
        Arrays.stream(terminals)
            .mapToDouble(t -> -samples.sites().snr(satellite, t))
            .sorted()
            .map(snr -> -snr)
            .toArray();
    long mostBits = 0;
    for (int count = snrs.length; count > 0; count /= 2) {
      RateModel.BurstSize[] sizes = modem.payloads(Arrays.copyOf(snrs, count), new double[count]);
      mostBits =
          Math.max(
              mostBits,
              Arrays.stream(sizes)
                  .mapToLong(size -> Math.max(0, size.bits() - scenario.statusBits()))
                  .sum());
    }
    bits += (double) mostBits;
    Arrays.stream(terminals).forEach(terminal -> lastSamplesServed[terminal] = sample);
  }
}
