package evenpass.controller.visibility;

import static java.util.Objects.requireNonNull;

import evenpass.common.error.BadInputException;
import evenpass.common.error.WarningLog;
import evenpass.controller.orbit.Catalogue;
import evenpass.controller.orbit.Satellite;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The passes of one satellite, or of several in turn, over the terminals. */
public final class OrbitForecast implements VisibilityForecast {
  private static final Logger LOG = LoggerFactory.getLogger(OrbitForecast.class);

  /** By then a low orbit's elements are off by tens of kilometres. */
  private static final Duration STALE = Duration.ofDays(14);

  /** No controller was built before this, so a clock that says so has not been set. */
  private static final Instant EARLIEST_CLOCK = Instant.parse("2020-01-01T00:00:00Z");

  /**
   * When to look.
   *
   * @param duration the most that a pass may last, or null for whole passes
   */
  public record Period(Instant start, @Nullable Duration duration, int slotMs) {}

  private final Catalogue catalogue;
  private final List<Satellite> satellites;
  private final boolean named;
  private final TerminalPositions sites;
  private final Period period;
  private final boolean ages;
  private final Carriers carriers;
  private final MainLobeCheck mainLobe;
  private final @Nullable ConstellationMember member;
  private final Function<String, BadInputException> error;

  private final WarningLog warnings = new WarningLog(LOG::warn);

  /**
   * Makes a forecast.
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
    this.catalogue = catalogue;
    satellites = catalogue.satellites();
    named = false;
    member = null;
    this.ages = ages;
    this.sites = sites;
    this.period = period;
    this.carriers = carriers;
    mainLobe = new MainLobeCheck(sites);
    this.error = error;
  }

  private OrbitForecast(
      OrbitForecast whole, @Nullable Satellite only, @Nullable ConstellationMember member) {
    catalogue = whole.catalogue;
    satellites = only == null ? catalogue.satellites() : List.of(only);
    named = only != null;
    this.member = member;
    ages = whole.ages;
    sites = whole.sites;
    period = whole.period;
    carriers = whole.carriers;
    mainLobe = whole.mainLobe;
    error = whole.error;
  }

  /** Returns the same forecast with only the satellite of this name or catalogue number. */
  public OrbitForecast only(Value name) {
    return new OrbitForecast(this, catalogue.find(name), null);
  }

  /** Returns the same forecast with every satellite of its file or shell. */
  public OrbitForecast all() {
    return new OrbitForecast(this, null, null);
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
      throw error.apply("satellites that fly at once need catalogue numbers of their own, above 0");
    }
    Constellation constellation = new Constellation(satellites, sites);
    Map<Integer, Long> carriersHz = carriers.of(satellites);
    return satellites.stream()
        .map(
            own ->
                new OrbitForecast(
                    this,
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
    Satellite own = catalogue.find(name);
    return satellites.size() == 1 ? only(name) : eachSatellite().get(satellites.indexOf(own));
  }

  /** Returns the satellite of its file or shell that has this name or catalogue number. */
  public Satellite satellite(Value name) {
    return catalogue.find(name);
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
    return sites;
  }

  public Instant start() {
    return period.start();
  }

  /** Lists whole passes, overlapping or not. There are fewer if the satellites stop coming. */
  public List<Overpass> coming(Instant from, int count) {
    PassSearch search = passSearch(from, PassSearch.LONGEST_PASS);
    List<Overpass> passes =
        Stream.generate(search::next)
            .limit(count)
            .takeWhile(Optional::isPresent)
            .flatMap(Optional::stream)
            .toList();
    if (passes.isEmpty()) {
      throw neverRises(from);
    }
    passes.forEach(pass -> warnIfStale(pass.satellite(), pass.start()));
    return passes;
  }

  @Override
  public Timeline passes(int count, ContactListener listener) {
    List<Overpass> run =
        run(period.start(), period.duration() != null && satellites.size() == 1, count, listener);
    for (Overpass overpass : run) {
      for (Instant time : List.of(overpass.start(), overpass.end())) {
        if (overpass.satellite().at(time).isEmpty()) {
          throw decayed(overpass.satellite(), time);
        }
      }
    }
    return new Timeline(run.stream().map(this::pass).toList(), run, null);
  }

  @Override
  public Supplier<Timeline> search(long slots, ContactListener listener) {
    requireOneSatellite("a run by the hour flies one satellite", "orbit.satellite");
    return new ContactSearch(this, period.start()).search(slots, listener);
  }

  /** Returns when each terminal will be in view, counted from the origin. */
  public ViewForecast views(Instant origin) {
    return member != null
        ? member.constellation().views(origin.toEpochMilli())
        : new OrbitViews(new Ephemeris(onlySatellite()), sites, origin.toEpochMilli());
  }

  /** Returns the contacts of a flight with no end, whose slot 0 begins at the origin. */
  public Contacts live(Instant origin, Executor background) {
    return new LiveContacts(new ContactSearch(this, origin), background);
  }

  /**
   * Returns the passes of a flight with an end, with the gaps before them. If the scenario's own
   * start belongs to the coming pass, they are the very passes that were simulated.
   */
  public Timeline live(Instant origin, int count) {
    Overpass next = coming(origin, 1).get(0);
    Duration stated = Objects.requireNonNullElse(period.duration(), Duration.ZERO);
    boolean asSimulated =
        period.start().isBefore(next.end()) && period.start().plus(stated).isAfter(next.start());
    return new ContactSearch(this, origin)
        .withGaps(
            run(
                asSimulated ? period.start() : origin,
                asSimulated && !stated.isZero(),
                count,
                ContactListener.NONE));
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

  Period period() {
    return period;
  }

  Satellite onlySatellite() {
    requireOneSatellite("a controller flies on one satellite", "--satellite or orbit.satellite");
    return satellites.get(0);
  }

  Pass pass(Overpass overpass) {
    Satellite satellite = overpass.satellite();
    warnIfStale(satellite, overpass.start());
    mainLobe.checkIfFirst(overpass);
    Duration slot = Duration.ofMillis(period.slotMs());
    Instant firstMiddle = overpass.start().plus(slot.dividedBy(2));
    Pass whole =
        new GeometricPass(
            sites,
            slots(overpass.duration()),
            index -> satellite.at(firstMiddle.plus(slot.multipliedBy(index))));
    return member == null
        ? whole
        : new AssignedPass(whole, member, sites, overpass.start().toEpochMilli(), period.slotMs());
  }

  /** Returns passes one after another. A stated first one is exactly the scenario's duration. */
  private List<Overpass> run(
      Instant from, boolean firstIsStated, int count, ContactListener listener) {
    PassChain chain =
        new PassChain(
            passSearch(from, PassSearch.LONGEST_PASS),
            sites,
            new Period(from, period.duration(), period.slotMs()));
    List<Overpass> run = new ArrayList<>();
    for (long slot = 0; run.size() < count; ) {
      Overpass next =
          firstIsStated && run.isEmpty()
              ? chain.stated(satellites.get(0))
              : chain.next().orElseThrow(() -> neverRises(chain.free()));
      run.add(next);
      listener.found(slot, slots(next.duration()));
      slot += slots(next.duration());
    }
    return run;
  }

  private void requireOneSatellite(String reason, String setting) {
    // A satellite that was left out may be the one that was meant, so it counts here.
    if (!named && catalogue.size() > 1) {
      throw error.apply(
          reason + ", but the orbit has " + catalogue.size() + "; name one in " + setting);
    }
  }

  private int slots(Duration duration) {
    long slots = Math.max(1, duration.toMillis() / period.slotMs());
    if (slots > Limits.SLOTS_IN_A_PASS) {
      throw error.apply(
          "a pass has "
              + slots
              + " slots, and the limit is "
              + Limits.SLOTS_IN_A_PASS
              + "; shorten orbit.duration_s or lengthen slot_ms");
    }
    return (int) slots;
  }

  PassSearch passSearch(Instant from, Duration longestPass) {
    return new PassSearch(
        satellites,
        sites,
        from,
        longestPass,
        (satellite, time) -> {
          if (satellites.size() == 1) {
            throw decayed(satellite, time);
          }
          LOG.warn("{} has decayed by then, and is left out", satellite.name());
        });
  }

  private boolean isStale(Satellite satellite, Instant time) {
    return ages && satellite.elementsAge(time).compareTo(STALE) > 0;
  }

  private void warnIfStale(Satellite satellite, Instant time) {
    if (isStale(satellite, time)) {
      warnings.warn(
          "stale elements",
          "those of "
              + satellite.name()
              + " are "
              + satellite.elementsAge(time).toDays()
              + " days from their epoch, so the forecast may be far off; get newer ones");
    }
  }

  private BadInputException decayed(Satellite satellite, Instant time) {
    return error.apply(
        satellite.name()
            + " has decayed by that time, going by its elements of "
            + satellite.elementsAt(time).epoch().truncatedTo(ChronoUnit.SECONDS)
            + "; use newer elements or a time nearer to them");
  }

  private BadInputException neverRises(Instant from) {
    return error.apply(
        (satellites.size() == 1 ? satellites.get(0).name() + " never rises" : "no satellite rises")
            + " above "
            + (sites.hasOwnMasks() ? "the mask" : sites.minElevationDeg() + " degrees")
            + " for any terminal in the "
            + PassSearch.LONGEST_WAIT.toDays()
            + " days from "
            + from
            + "; check the terminals' positions and "
            + (sites.hasOwnMasks() ? "masks" : "orbit.min_elevation_deg"));
  }
}
