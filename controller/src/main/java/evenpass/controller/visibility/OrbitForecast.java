package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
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

/** The passes of one satellite, or of several in turn, over the terminals. */
public final class OrbitForecast implements VisibilityForecast {

  /** No controller was built before this, so a clock that says so has not been set. */
  private static final Instant EARLIEST_CLOCK = Instant.parse("2020-01-01T00:00:00Z");

  /**
   * When to look.
   *
   * @param duration the most that a pass may last, or null for whole passes
   */
  public record Period(Instant start, @Nullable Duration duration, int slotMs) {}

  /** What the forecasts for any choice of the scenario's satellites have in common. */
  private record Shared(
      Catalogue catalogue,
      boolean ages,
      TerminalPositions sites,
      Period period,
      Carriers carriers,
      MainLobeCheck mainLobe,
      Function<String, BadInputException> error) {}

  private final Shared shared;
  private final List<Satellite> satellites;
  private final boolean isNamed;
  private final @Nullable ConstellationMember member;
  private final OverpassFinder overpasses;
  private final StaleElementsCheck staleness;

  /**
   * Makes the forecast for every satellite of a catalogue.
   *
   * @param ages whether these are real elements, which get worse with time
   * @param error turns a cause into an error that names the scenario's file and line
   */
  public OrbitForecast(
      Catalogue catalogue,
      boolean ages,
      TerminalPositions sites,
      Period period,
      Carriers carriers,
      Function<String, BadInputException> error) {
    this(
        new Shared(catalogue, ages, sites, period, carriers, new MainLobeCheck(sites), error),
        null,
        null);
  }

  private OrbitForecast(
      Shared shared, @Nullable Satellite only, @Nullable ConstellationMember member) {
    this.shared = shared;
    this.member = member;
    satellites = only == null ? shared.catalogue().satellites() : List.of(only);
    isNamed = only != null;
    overpasses = new OverpassFinder(satellites, shared.sites(), shared.period(), shared.error());
    staleness = new StaleElementsCheck(shared.ages());
  }

  /** Returns the same forecast with only the satellite of this name or catalogue number. */
  public OrbitForecast only(Value name) {
    return new OrbitForecast(shared, satellite(name), null);
  }

  /** Returns the same forecast with every satellite of its file or shell. */
  public OrbitForecast all() {
    return new OrbitForecast(shared, null, null);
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
      throw refusal("satellites that fly at once need catalogue numbers of their own, above 0");
    }
    Constellation constellation = new Constellation(satellites, sites());
    Map<Integer, Long> carriersHz = shared.carriers().of(satellites);
    return satellites.stream()
        .map(
            own ->
                new OrbitForecast(
                    shared,
                    own,
                    new ConstellationMember(
                        constellation, own, requireNonNull(carriersHz.get(own.number())))))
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
    return shared.catalogue().find(name);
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
    return shared.sites();
  }

  public Instant start() {
    return period().start();
  }

  /** Lists whole passes, overlapping or not. There are fewer if the satellites stop coming. */
  public List<Overpass> coming(Instant from, int count) {
    List<Overpass> passes = overpasses.coming(from, count);
    passes.forEach(pass -> staleness.warnIfStale(pass.satellite(), pass.start()));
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
    return new ContactSearch(this, start()).search(slots, listener);
  }

  /** Returns when each terminal will be in view, counted from the origin. */
  public ViewForecast views(Instant origin) {
    return member != null
        ? member.constellation().views(origin.toEpochMilli())
        : new OrbitViews(new Ephemeris(onlySatellite()), sites(), origin.toEpochMilli());
  }

  /** Returns the contacts of a flight with no end, whose slot 0 begins at the origin. */
  public Contacts live(Instant origin, Executor background) {
    return new LiveContacts(new ContactSearch(this, origin), background);
  }

  /** Returns the passes of a flight with an end, with the gaps before them. */
  public Timeline live(Instant origin, int count) {
    return new ContactSearch(this, origin).withGaps(overpasses.flown(origin, count));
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
    return staleness.isStale(onlySatellite(), time);
  }

  Period period() {
    return shared.period();
  }

  OverpassFinder overpasses() {
    return overpasses;
  }

  Satellite onlySatellite() {
    requireOneSatellite("a controller flies on one satellite", "--satellite or orbit.satellite");
    return satellites.get(0);
  }

  Pass pass(Overpass overpass) {
    Satellite satellite = overpass.satellite();
    staleness.warnIfStale(satellite, overpass.start());
    shared.mainLobe().checkIfFirst(overpass);
    Duration slot = Duration.ofMillis(period().slotMs());
    Instant firstMiddle = overpass.start().plus(slot.dividedBy(2));
    Pass whole =
        new GeometricPass(
            sites(),
            overpasses.slots(overpass.duration()),
            index -> satellite.at(firstMiddle.plus(slot.multipliedBy(index))));
    return member == null
        ? whole
        : new AssignedPass(
            whole, member, sites(), overpass.start().toEpochMilli(), period().slotMs());
  }

  private void requireOneSatellite(String reason, String setting) {
    // A satellite that was left out may be the one that was meant, so it counts here.
    if (!isNamed && shared.catalogue().size() > 1) {
      throw refusal(
          "%s, but the orbit has %s; name one in %s"
              .formatted(reason, shared.catalogue().size(), setting));
    }
  }

  private BadInputException refusal(String cause) {
    return shared.error().apply(cause);
  }
}
