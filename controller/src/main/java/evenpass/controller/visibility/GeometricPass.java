package evenpass.controller.visibility;

import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.controller.orbit.Viewpoint;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A pass worked out from where the satellite is. It keeps one viewpoint a slot and no SNRs, so its
 * memory hardly grows with the fleet.
 */
public final class GeometricPass implements Pass {
  private final TerminalPositions sites;
  private final IntFunction<Optional<Viewpoint>> track;
  private final AtomicReferenceArray<@Nullable Optional<Viewpoint>> viewpoints;
  private volatile @Nullable RiseAndSetSearch search;

  /** The track is asked once for each slot's viewpoint. Where it has none, nobody is in view. */
  public GeometricPass(TerminalPositions sites, int slots, IntFunction<Optional<Viewpoint>> track) {
    this.sites = sites;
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
    return satellite.isPresent() ? sites.snr(satellite.get(), terminal) : 0;
  }

  @Override
  public boolean inView(int slot, int terminal) {
    RiseAndSetSearch made = search;
    return made == null ? isAboveMask(slot, terminal) : made.inView(slot, terminal);
  }

  boolean isAboveMask(int slot, int terminal) {
    Optional<Viewpoint> satellite = viewpoint(slot);
    return satellite.isPresent() && sites.inView(satellite.get(), terminal);
  }

  @Override
  public ViewIntervals viewIntervals(int terminal) {
    // It needs every slot's viewpoint, so it is not made for a pass that is only glanced at.
    RiseAndSetSearch made = search;
    if (made == null) {
      made = new RiseAndSetSearch(this);
      search = made;
    }
    return made.intervals(terminal);
  }

  @Override
  public SignalPath signalPath(int slot, int terminal) {
    return viewpoint(slot)
        .filter(satellite -> !satellite.velocity().equals(Vec.ZERO))
        .map(satellite -> sites.signalPath(satellite, terminal))
        .orElse(SignalPath.NONE);
  }

  @Override
  public Optional<Place> nadir(int slot) {
    return viewpoint(slot).map(Viewpoint::nadir);
  }

  public TerminalPositions sites() {
    return sites;
  }

  /** Returns where the satellite is in a slot. */
  public Optional<Viewpoint> viewpoint(int slot) {
    var known = viewpoints.get(slot);
    if (known != null) {
      return known;
    }
    Optional<Viewpoint> found = track.apply(slot);
    viewpoints.set(slot, found);
    return found;
  }
}
