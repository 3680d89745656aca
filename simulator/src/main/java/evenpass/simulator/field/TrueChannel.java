package evenpass.simulator.field;

import evenpass.common.budget.Decibels;
import evenpass.controller.scenario.Scenario;
import evenpass.controller.visibility.Contacts;
import evenpass.controller.visibility.Pass;
import evenpass.controller.visibility.Timeline;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The uplink as it really is. */
public final class TrueChannel {
  private final Scenario scenario;
  private final Timeline timeline;
  private final Field.Propagation errors;
  private final double[] gainErrorsDb;

  public TrueChannel(Scenario scenario, Timeline timeline, Field.Propagation errors) {
    this.scenario = scenario;
    this.timeline = timeline;
    this.errors = errors;
    gainErrorsDb = new double[scenario.terminals().size()];
    Arrays.setAll(gainErrorsDb, t -> errors.gainErrorDb() * draw(RandomStream.GAIN_ERROR, t, 0));
  }

  /** Returns each terminal's fixed error against the forecast. */
  public double[] gainErrorsDb() {
    return gainErrorsDb.clone();
  }

  /** Returns the SNR at which a burst arrives, which is minus infinity from out of view. */
  public double snrDb(long slot, int terminal, double powerDbm) {
    return snrDb(slot, terminal, powerDbm, Decibels.fromRatio(timeline.snr(slot, terminal)));
  }

  /** Returns the same for a burst that this satellite hears although another serves its sender. */
  public double unassignedSnrDb(long slot, int terminal, double powerDbm) {
    return snrDb(slot, terminal, powerDbm, forecastDb(slot, terminal));
  }

  /** Returns the forecast at full power, whichever satellite serves the terminal. */
  public double forecastDb(long slot, int terminal) {
    Contacts.Segment segment = timeline.at(slot);
    return Decibels.fromRatio(segment.pass().unshared().snr(segment.local(slot), terminal));
  }

  public boolean isInReach(long slot, int terminal) {
    return forecastDb(slot, terminal) > Double.NEGATIVE_INFINITY;
  }

  /** Returns the same for a caller that has worked out the forecast at full power already. */
  public double snrDb(long slot, int terminal, double powerDbm, double forecastDb) {
    return forecastDb
        + (powerDbm - scenario.terminals().get(terminal).maxPowerDbm())
        + gainErrorsDb[terminal]
        + (errors.fadingDb() == 0
            ? 0
            : errors.fadingDb() * draw(RandomStream.FADING, terminal, slot))
        + ricianDb(terminal, slot)
        - fadeDb(terminal, (double) slot * scenario.timing().slotS());
  }

  public Pass.SignalPath signalPath(long slot, int terminal) {
    Contacts.Segment segment = timeline.at(slot);
    return segment.pass().signalPath(segment.local(slot), terminal);
  }

  private double ricianDb(int terminal, long slot) {
    return Double.isInfinite(errors.ricianKDb())
        ? 0
        : ricianDb(
            errors.ricianKDb(),
            RandomStream.RICIAN.generator(scenario.run().seed(), terminal, slot));
  }

  /** Draws a direct ray with K times the power of the scattered ones, whose mean sum is 0 dB. */
  public static double ricianDb(double kDb, RandomGenerator random) {
    double k = Decibels.toRatio(kDb);
    double deviation = Math.sqrt(0.5 / (k + 1));
    double inPhase = Math.sqrt(k / (k + 1)) + deviation * random.nextGaussian();
    double quadrature = deviation * random.nextGaussian();
    return Decibels.fromRatio(inPhase * inPhase + quadrature * quadrature);
  }

  private double fadeDb(int terminal, double timeS) {
    if (!errors.fade().covers(terminal, timeS)) {
      return 0;
    }
    double sinceS = timeS - errors.fade().fromS();
    return errors.fadeDepthDb() * (sinceS >= errors.fadeRampS() ? 1 : sinceS / errors.fadeRampS());
  }

  private double draw(RandomStream random, int terminal, long occasion) {
    return random.generator(scenario.run().seed(), terminal, occasion).nextGaussian();
  }
}
