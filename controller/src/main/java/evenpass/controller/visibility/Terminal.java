package evenpass.controller.visibility;

import evenpass.controller.orbit.Place;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One entry of the roster.
 *
 * @param place null where the forecast comes from a table of SNRs
 * @param demandBps the most that it needs, which is infinite unless stated
 * @param minElevationDeg its own elevation mask, which replaces the scenario's
 * @param energyJPerDay the most that it may radiate in any 24 hours, which is infinite unless
 *     stated
 * @param sleeps whether its agent sleeps between its appointments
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
    boolean sleeps) {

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

  /**
   * Shards of different releases compare a checksum of this text, so a value that is not stated
   * leaves no trace in it.
   */
  @Override
  public String toString() {
    String mask =
        minElevationDeg.isPresent() ? ", minElevationDeg=" + minElevationDeg.getAsDouble() : "";
    String energy = Double.isFinite(energyJPerDay) ? ", energyJPerDay=" + energyJPerDay : "";
    String stated = mask + energy + (sleeps ? ", sleeps" : "");
    return "Terminal[id=%s, place=%s, maxPowerDbm=%s, gainDbi=%s, weight=%s, demandBps=%s%s]"
        .formatted(id, place, maxPowerDbm, gainDbi, weight, demandBps, stated);
  }
}
