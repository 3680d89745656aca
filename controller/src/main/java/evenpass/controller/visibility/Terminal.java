package evenpass.controller.visibility;

import evenpass.common.budget.Licence;
import evenpass.common.geometry.Place;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the roster.
 *
 * @param place null where the forecast comes from a table of SNRs
 * @param maxPowerDbm the most that it may send, which is within its licence's EIRP limit
 * @param demandBps the most that it needs, which is infinite unless stated
 * @param minElevationDeg its own elevation mask, which replaces the scenario's
 * @param energyJPerDay the most that it may radiate in any 24 hours, which is infinite unless
 *     stated
 * @param sleeps whether its agent sleeps between its appointments
 * @param ratedPowerDbm the most that its radio can send, whatever its licence allows
 */
public record Terminal(
    String id,
    @Nullable Place place,
    double maxPowerDbm,
    double gainDbi,
    double weight,
    double demandBps,
    OptionalDouble minElevationDeg,
    double energyJPerDay,
    boolean sleeps,
    Licence licence,
    double ratedPowerDbm) {
  /** Makes a terminal whose licence sets no limits. */
  public Terminal(
      String id,
      @Nullable Place place,
      double maxPowerDbm,
      double gainDbi,
      double weight,
      double demandBps,
      OptionalDouble minElevationDeg,
      double energyJPerDay,
      boolean sleeps) {
    this(
        id,
        place,
        maxPowerDbm,
        gainDbi,
        weight,
        demandBps,
        minElevationDeg,
        energyJPerDay,
        sleeps,
        Licence.UNLIMITED,
        maxPowerDbm);
  }

  /** Makes a terminal that never sleeps, with no energy limit and no elevation mask of its own. */
  public Terminal(
      String id,
      @Nullable Place place,
      double maxPowerDbm,
      double gainDbi,
      double weight,
      double demandBps) {
    this(
        id,
        place,
        maxPowerDbm,
        gainDbi,
        weight,
        demandBps,
        OptionalDouble.empty(),
        Double.POSITIVE_INFINITY,
        false);
  }

  public Terminal withId(String other) {
    return new Terminal(
        other,
        place,
        maxPowerDbm,
        gainDbi,
        weight,
        demandBps,
        minElevationDeg,
        energyJPerDay,
        sleeps,
        licence,
        ratedPowerDbm);
  }

  /** Returns it under a licence, with its power lowered by whole steps to keep the EIRP limit. */
  public Terminal under(Licence stated, double powerStepDb) {
    double excessDb = ratedPowerDbm - stated.maxPowerDbm(gainDbi);
    double powerDbm = ratedPowerDbm;
    if (excessDb > 0) {
      double steps = Math.ceil(excessDb / powerStepDb - 1e-6);
      powerDbm = Math.floor((ratedPowerDbm - steps * powerStepDb) * 1000 + 1e-6) / 1000;
    }
    return new Terminal(
        id,
        place,
        powerDbm,
        gainDbi,
        weight,
        demandBps,
        minElevationDeg,
        energyJPerDay,
        sleeps,
        stated,
        ratedPowerDbm);
  }

  /**
   * Shards of different releases compare a checksum of this text, so a value that is not stated
   * leaves no trace in it.
   */
  @Override
  public String toString() {
    String mask =
        minElevationDeg.isPresent() ? ", minElevationDeg=" + minElevationDeg.getAsDouble() : "";
    String energy = Double.isFinite(energyJPerDay) ? ", energyJPerDay=" + energyJPerDay : "";
    String limits = licence.equals(Licence.UNLIMITED) ? "" : ", " + licence;
    String stated = mask + energy + (sleeps ? ", sleeps" : "") + limits;
    return "Terminal[id=%s, place=%s, maxPowerDbm=%s, gainDbi=%s, weight=%s, demandBps=%s%s]"
        .formatted(id, place, maxPowerDbm, gainDbi, weight, demandBps, stated);
  }
}
