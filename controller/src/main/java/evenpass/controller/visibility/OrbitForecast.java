package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.error.WarningLog;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.input.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The passes of one satellite, or of several in turn, over the terminals. */
public final class OrbitForecast implements VisibilityForecast {

  private static final Logger LOG = LoggerFactory.getLogger(OrbitForecast.class);

  /** No controller was built before this, so a clock that says so has not been set. */
  private static final Instant EARLIEST_CLOCK = Instant.parse("2020-01-01T00:00:00Z");

  /** By then a low orbit's elements are off by tens of kilometres. */
  private static final Duration STALE = Duration.ofDays(14);

  /**
   * What the forecasts for any choice of the scenario's satellites have in common.
   *
   * @param ages whether these are real elements, which get worse with time
   * @param duration the most that a pass may last, or null for whole passes
   * @param error turns a cause into an error that names the scenario's file and line
   */
  public record Parameters(
      Catalogue catalogue,
      boolean ages,
      TerminalPositions sites,
      Instant start,
      @Nullable Duration duration,
      int slotMs,
      Carriers carriers,
      Function<String, BadInputException> error) {
    BadInputException refusal(String cause) {
      return error.apply(cause);
    }
  }

  private final Parameters orbit;
  private final MainLobeCheck mainLobe;
  private final List<Satellite> satellites;
  private final boolean isNamed;
  private final @Nullable ConstellationMember member;
  private final OverpassFinder overpasses;
  private final WarningLog warnings = new WarningLog(LOG::warn);

  /** Makes the forecast for every satellite of a catalogue. */
  public OrbitForecast(Parameters orbit) {
    this(orbit, new MainLobeCheck(orbit.sites()), null, null);
  }

  private OrbitForecast(
      Parameters orbit,
      MainLobeCheck mainLobe,
      @Nullable Satellite only,
      @Nullable ConstellationMember member) {
    this.orbit = orbit;
    this.mainLobe = mainLobe;
    this.member = member;
    satellites = only == null ? orbit.catalogue().satellites() : List.of(only);
    isNamed = only != null;
    overpasses = new OverpassFinder(satellites, orbit);
  }

  /** Returns the same forecast with only the satellite of this name or catalogue number. */
  public OrbitForecast only(Value name) {
    return new OrbitForecast(orbit, mainLobe, satellite(name), null);
  }

  /** Returns the forecast of the same satellites over other terminals. */
  public OrbitForecast over(TerminalPositions sites) {
    Parameters other =
        new Parameters(
            orbit.catalogue(),
            orbit.ages(),
            sites,
            orbit.start(),
            orbit.duration(),
            orbit.slotMs(),
            orbit.carriers(),
            orbit.error());
    return new OrbitForecast(other, mainLobe, isNamed ? satellites.get(0) : null, null);
  }

  /** Returns the same forecast with every satellite of its file or shell. */
  public OrbitForecast all() {
    return new OrbitForecast(orbit, mainLobe, null, null);
  }

  /**
   * Returns the forecast as each of its satellites has it when they all fly at once. Where there is
   * only one, that is this forecast.
   */
  public List<OrbitForecast> eachSatellite() {
    if (satellites.size() == 1) {
      return List.of(this);
    }
    if (satellites.stream().map(Satellite::number).filter(number -> number > 0).distinct().count()
        < satellites.size()) {
      throw orbit.refusal(
          "satellites that fly at once need catalogue numbers of their own, above 0");
    }

    Map<Integer, Long> carriersHz = orbit.carriers().of(satellites);
    Constellation constellation = new Constellation(satellites, carriersHz, sites());
    return satellites.stream()
        .map(
            own ->
                new ConstellationMember(
                    constellation, own, requireNonNull(carriersHz.get(own.number()))))
        .map(each -> new OrbitForecast(orbit, mainLobe, each.satellite(), each))
        .toList();
  }

  /**
   * Returns the forecast as one satellite has it. It flies with the others, unless the scenario
   * names one.
   */
  public OrbitForecast flownBy(Value name) {
    Satellite own = satellite(name);
    return satellites.size() == 1 ? only(name) : eachSatellite().get(satellites.indexOf(own));
  }

  /** Returns the satellite of its file or shell that has this name or catalogue number. */
  public Satellite satellite(Value name) {
    return orbit.catalogue().find(name);
  }

  /** Returns the satellite whose forecast this is, if it flies in a constellation. */
  public Optional<ConstellationMember> member() {
    return Optional.ofNullable(member);
  }

  /** Returns the satellites that fly. */
  public List<Satellite> satellites() {
    return satellites;
  }

  public TerminalPositions sites() {
    return orbit.sites();
  }

  public Instant start() {
    return orbit.start();
  }

  /** Lists whole passes, overlapping or not. There are fewer if the satellites stop coming. */
  public List<Overpass> coming(Instant from, int count) {
    List<Overpass> passes = overpasses.coming(from, count);
    passes.forEach(this::warnIfStale);
    return passes;
  }

  @Override
  public Timeline passes(int count, ContactListener listener) {
    List<Overpass> run = overpasses.simulated(count, listener);
    return new Timeline(run.stream().map(this::pass).toList(), run, null);
  }

  @Override
  public Supplier<Timeline> search(long slots, ContactListener listener) {
    requireOneSatellite("a run by the hour flies one satellite", "orbit.satellite");
    return new ContactSearch(this, overpasses, start()).search(slots, listener);
  }

  /** Returns when each terminal will be in view, counted from the origin. */
  public ViewForecast views(Instant origin) {
    return member != null
        ? member.constellation().views(origin.toEpochMilli())
        : new OrbitViews(new Ephemeris(onlySatellite()), sites(), origin.toEpochMilli());
  }

  /** Returns the contacts of a flight with no end, whose slot 0 begins at the origin. */
  public Contacts live(Instant origin, Executor background) {
    return new LiveContacts(new ContactSearch(this, overpasses, origin), background);
  }

  /** Returns the passes of a flight with an end, with the gaps before them. */
  public Timeline live(Instant origin, int count) {
    return new ContactSearch(this, overpasses, origin).withGaps(overpasses.flown(origin, count));
  }

  /**
   * Tells whether a clock that shows this time may have been set. A satellite can't have decayed
   * before its elements were measured, so in that case it is the clock that is wrong.
   */
  public boolean isPlausible(Instant time) {
    Satellite satellite = onlySatellite();
    return time.isAfter(EARLIEST_CLOCK)
        && (time.isAfter(satellite.elementsAt(time).epoch()) || satellite.at(time).isPresent());
  }

  /** Tells whether the elements of its one satellite are too old to trust at this time. */
  public boolean isStale(Instant time) {
    return isStale(onlySatellite(), time);
  }

  Satellite onlySatellite() {
    requireOneSatellite("a controller flies on one satellite", "--satellite or orbit.satellite");
    return satellites.get(0);
  }

  Pass pass(Overpass overpass) {
    Satellite satellite = overpass.satellite();
    warnIfStale(overpass);
    mainLobe.checkIfFirst(overpass);
    Duration slot = Duration.ofMillis(orbit.slotMs());
    Instant firstMiddle = overpass.start().plus(slot.dividedBy(2));
    int slots = overpasses.slots(overpass.duration());
    Pass whole =
        new GeometricPass(
            sites(), slots, i -> satellite.at(firstMiddle.plus(slot.multipliedBy(i))));
    return member == null
        ? whole
        : new AssignedPass(whole, member, sites(), overpass.start().toEpochMilli(), orbit.slotMs());
  }

  private boolean isStale(Satellite satellite, Instant time) {
    return orbit.ages() && satellite.elementsAge(time).compareTo(STALE) > 0;
  }

  private void warnIfStale(Overpass pass) {
    if (isStale(pass.satellite(), pass.start())) {
      warnings.warn(
          "stale elements",
          "those of %s are %s days from their epoch, so the forecast may be far off; get newer ones"
              .formatted(
                  pass.satellite().name(), pass.satellite().elementsAge(pass.start()).toDays()));
    }
  }

  private void requireOneSatellite(String reason, String setting) {
    // A satellite that was left out may be the one that was meant, so it counts here.
    if (!isNamed && orbit.catalogue().size() > 1) {
      throw orbit.refusal(
          "%s, but the orbit has %s; name one in %s"
              .formatted(reason, orbit.catalogue().size(), setting));
    }
  }
}
