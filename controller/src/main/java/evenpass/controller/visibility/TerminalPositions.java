package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.Decibels;
import evenpass.common.budget.LinkBudget;
import evenpass.common.geometry.Place;
import evenpass.common.geometry.Vec;
import evenpass.controller.orbit.Viewpoint;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The terminals on the ground, and the link from each to a satellite anywhere above. */
public final class TerminalPositions {
  /** How a terminal and the satellite see each other. */
  public record Look(double elevationDeg, double rangeM, double offNadirDeg) {}

  /** The terms of the link budget that don't depend on the terminal's radio. */
  public record LinkTerms(
      double elevationDeg,
      double rangeM,
      double offAxisDeg,
      double pathLossDb,
      double lossesDb,
      double beamGainDbi,
      double noiseDbm) {}

  /** The budget is the SNR that an isotropic satellite antenna would see from one metre. */
  private record Site(Vec position, Vec up, double budget, double sinMinElevation, int idHash) {}

  private final Site[] sites;
  private final LinkBudget link;
  private final AntennaPattern beam;
  private final double minElevationDeg;
  private final boolean hasOwnMasks;

  /** Null where the beam points straight down. */
  private final @Nullable Vec aim;

  /**
   * Places the terminals.
   *
   * @param earth gives a place's position in metres
   * @param aim the place that the beam follows, or null if it points straight down
   * @param minElevationDeg the mask of the terminals that have none of their own
   */
  public TerminalPositions(
      List<Terminal> terminals,
      Function<Place, Vec> earth,
      LinkBudget link,
      AntennaPattern beam,
      @Nullable Place aim,
      double minElevationDeg) {
    this.link = link;
    this.beam = beam;
    this.aim = aim == null ? null : earth.apply(aim);
    this.minElevationDeg =
        terminals.stream()
            .mapToDouble(t -> t.minElevationDeg().orElse(minElevationDeg))
            .min()
            .orElse(minElevationDeg);
    hasOwnMasks = terminals.stream().anyMatch(t -> t.minElevationDeg().isPresent());
    sites = new Site[terminals.size()];
    for (int i = 0; i < sites.length; i++) {
      Terminal terminal = terminals.get(i);
      Place place = requireNonNull(terminal.place());
      double budget = Decibels.toRatio(link.snrDb(terminal.maxPowerDbm(), terminal.gainDbi(), 1));
      double maskDeg = terminal.minElevationDeg().orElse(minElevationDeg);
      double sinMask = StrictMath.sin(Math.toRadians(maskDeg));
      sites[i] =
          new Site(earth.apply(place), Vec.up(place), budget, sinMask, terminal.id().hashCode());
    }
  }

  private TerminalPositions(TerminalPositions other, Site[] sites) {
    this.sites = sites;
    link = other.link;
    beam = other.beam;
    aim = other.aim;
    minElevationDeg = other.minElevationDeg;
    hasOwnMasks = other.hasOwnMasks;
  }

  /** Places terminals that differ only in their ids from those with these indices. */
  public TerminalPositions ofCopies(List<Terminal> copies, int[] originals) {
    Site[] copied = new Site[originals.length];
    for (int i = 0; i < copied.length; i++) {
      Site site = sites[originals[i]];
      int idHash = copies.get(i).id().hashCode();
      copied[i] =
          new Site(site.position(), site.up(), site.budget(), site.sinMinElevation(), idHash);
    }
    return new TerminalPositions(this, copied);
  }

  public int terminals() {
    return sites.length;
  }

  /** Returns the lowest of the terminals' elevation masks. */
  public double minElevationDeg() {
    return minElevationDeg;
  }

  /** Returns a number that depends on a terminal's id alone, and not on its place in the roster. */
  int idHash(int terminal) {
    return sites[terminal].idHash();
  }

  public double carrierHz() {
    return link.carrierHz();
  }

  /**
   * Returns the SNR of a burst with this EIRP from a range, where the beam is 3 dB below its peak.
   */
  public double edgeSnrDb(double eirpDbm, double rangeM) {
    return link.snrDb(eirpDbm, beam.gainDbi(0) - 3, rangeM);
  }

  boolean hasOwnMasks() {
    return hasOwnMasks;
  }

  public boolean inView(Viewpoint satellite, int terminal) {
    return clearanceM(satellite.position(), terminal) >= 0;
  }

  /** Returns a distance that the satellite can move without the terminal rising or setting. */
  static double leewayM(double clearanceM) {
    // Neither term of the clearance changes by more than the satellite moves.
    return Math.abs(clearanceM) / 2;
  }

  /** Returns a length that is 0 or more while a satellite at this position is in view. */
  double clearanceM(Vec position, int terminal) {
    return clearanceM(position.x(), position.y(), position.z(), terminal);
  }

  double clearanceM(double x, double y, double z, int terminal) {
    Site site = sites[terminal];
    double dx = x - site.position().x();
    double dy = y - site.position().y();
    double dz = z - site.position().z();
    return dx * site.up().x()
        + dy * site.up().y()
        + dz * site.up().z()
        - site.sinMinElevation() * Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  public double snr(Viewpoint satellite, int terminal) {
    if (!inView(satellite, terminal)) {
      return 0;
    }
    Vec sight = sight(satellite, terminal);
    double gain = Math.exp(beam.gainDbi(angleDeg(sight, axis(satellite))) * Decibels.LN_PER_DB);
    // Math's last bit differs between processors. Rounding to a float hides that from the planner.
    return (float) (sites[terminal].budget() * gain / sight.dot(sight));
  }

  boolean isInMainLobe(Viewpoint satellite, int terminal) {
    return beam.isInMainLobe(angleDeg(sight(satellite, terminal), axis(satellite)));
  }

  boolean isAimed() {
    return aim != null;
  }

  public Look look(Viewpoint satellite, int terminal) {
    Vec sight = sight(satellite, terminal);
    double elevationDeg = 90 - angleDeg(sight, sites[terminal].up());
    return new Look(elevationDeg, sight.length(), angleDeg(sight, satellite.up()));
  }

  /** Returns the sine of the elevation, which costs much less than {@link #look}. */
  public double sinElevation(Viewpoint satellite, int terminal) {
    Vec sight = sight(satellite, terminal);
    return sight.dot(sites[terminal].up()) / sight.length();
  }

  public LinkTerms linkTerms(Viewpoint satellite, int terminal) {
    Look look = look(satellite, terminal);
    double offAxisDeg = angleDeg(sight(satellite, terminal), axis(satellite));
    return new LinkTerms(
        look.elevationDeg(),
        look.rangeM(),
        offAxisDeg,
        link.pathLossDb(look.rangeM()),
        link.lossesDb(),
        beam.gainDbi(offAxisDeg),
        link.noiseDbm());
  }

  /** Returns the angle at the Earth's centre between the satellite and the nearest terminal. */
  double nearestDeg(Viewpoint satellite) {
    Site nearest = sites[0];
    for (Site site : sites) {
      if (satellite.position().dot(site.up()) > satellite.position().dot(nearest.up())) {
        nearest = site;
      }
    }
    return angleDeg(satellite.position(), nearest.up());
  }

  Pass.SignalPath signalPath(Viewpoint satellite, int terminal) {
    Vec sight = sight(satellite, terminal);
    double recedingMps = sight.dot(satellite.velocity()) / sight.length();
    return new Pass.SignalPath(
        (int) Math.round(sight.length() / LinkBudget.LIGHT_M_PER_S * 1e6),
        (int) Math.round(-recedingMps / LinkBudget.LIGHT_M_PER_S * link.carrierHz()));
  }

  /** Returns the vector from a terminal to the satellite. */
  private Vec sight(Viewpoint satellite, int terminal) {
    return satellite.position().minus(sites[terminal].position());
  }

  /** Returns the unit vector along the beam's axis, from the ground towards the satellite. */
  private Vec axis(Viewpoint satellite) {
    if (aim == null) {
      return satellite.up();
    }
    Vec sight = satellite.position().minus(aim);
    return sight.times(1 / sight.length());
  }

  private static double angleDeg(Vec vector, Vec unit) {
    double cos = Math.max(-1, Math.min(1, vector.dot(unit) / vector.length()));
    // For a narrow angle Java 17's acos takes a square root bit by bit, at many times the cost.
    return Math.toDegrees(cos > 0.5 ? 2 * Math.asin(Math.sqrt((1 - cos) / 2)) : Math.acos(cos));
  }
}
