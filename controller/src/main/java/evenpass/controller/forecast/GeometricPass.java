package evenpass.controller.forecast;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A pass worked out from where the satellite is. It keeps one viewpoint a slot and no SNRs, so its
 * memory doesn't grow with the fleet.
 */
public final class GeometricPass implements Pass {
  private final Ground ground;
  private final IntFunction<Optional<Viewpoint>> track;
  private final AtomicReferenceArray<@Nullable Optional<Viewpoint>> viewpoints;

  /** The track is asked once for each slot's viewpoint. Where it has none, nobody is in view. */
  public GeometricPass(Ground ground, int slots, IntFunction<Optional<Viewpoint>> track) {
    this.ground = ground;
    this.track = track;
    viewpoints = new AtomicReferenceArray<>(slots);
  }

  @Override
  public int slots() {
    return viewpoints.length();
  }

  @Override
  public double snr(int slot, int terminal) {
    Optional<Viewpoint> satellite = viewpoint(slot);
    return satellite.isPresent() ? ground.snr(satellite.get(), terminal) : 0;
  }

  @Override
  public boolean inView(int slot, int terminal) {
    Optional<Viewpoint> satellite = viewpoint(slot);
    return satellite.isPresent() && ground.inView(satellite.get(), terminal);
  }

  @Override
  public Flight flight(int slot, int terminal) {
    return viewpoint(slot)
        .filter(satellite -> !satellite.velocity().equals(Vec.ZERO))
        .map(satellite -> ground.flight(satellite, terminal))
        .orElse(Flight.NONE);
  }

  @Override
  public Optional<Place> nadir(int slot) {
    return viewpoint(slot).map(Viewpoint::nadir);
  }

  private Optional<Viewpoint> viewpoint(int slot) {
    var known = viewpoints.get(slot);
    if (known != null) {
      return known;
    }
    Optional<Viewpoint> found = track.apply(slot);
    viewpoints.set(slot, found);
    return found;
  }
}
