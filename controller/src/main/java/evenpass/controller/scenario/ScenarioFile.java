package evenpass.controller.scenario;

import evenpass.common.budget.AntennaPattern;
import evenpass.common.budget.LinkBudget;
import evenpass.common.error.Text;
import evenpass.common.geometry.Place;
import evenpass.common.message.GrantMessage;
import evenpass.common.net.Ids;
import evenpass.controller.scenario.input.Limits;
import evenpass.controller.scenario.input.Section;
import evenpass.controller.scenario.input.Value;
import evenpass.controller.visibility.RepeatingForecast;
import evenpass.controller.visibility.Strip;
import evenpass.controller.visibility.Terminal;
import evenpass.controller.visibility.VisibilityForecast;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads a scenario. docs/scenario.md describes the keys. */
public final class ScenarioFile {
  private static final Logger LOG = LoggerFactory.getLogger(ScenarioFile.class);
  private static final int VERSION = 1;

  private static final String NO_DEFAULT = "with an orbit it has no default";

  private final Section root;
  private final Instant now;
  private final boolean orbit;

  private ScenarioFile(Section root, Instant now) {
    this.now = now;
    this.root = root;
    if (root.whole("version", 1, Integer.MAX_VALUE, VERSION) > VERSION) {
      throw root.error("version", "is newer than this release, which reads version " + VERSION);
    }
    root.allow(
        "version",
        "slot_ms",
        "guard_ms",
        "frame_slots",
        "lead_ms",
        "scheduler",
        "n_sic",
        "passes",
        "seed",
        "steps",
        "link",
        "beam",
        "strip",
        "orbit",
        "terminals",
        "receiver",
        "adapt",
        "max_wait_s",
        "control",
        "field");
    orbit = root.has("orbit");
    if (!orbit && root.section("link").has("carriers_hz")) {
      root.section("link").refuse("carriers_hz", "needs an orbit, whose satellites it names");
    }
    if (orbit && root.has("strip")) {
      root.refuse("strip", "stands beside orbit; a scenario has one or the other");
    }
  }

  public static Scenario read(Path file) {
    return read(file, Instant.now().truncatedTo(ChronoUnit.SECONDS));
  }

  /** Reads a scenario whose orbit starts at {@code now} unless it says otherwise. */
  public static Scenario read(Path file, Instant now) {
    return read(file, now, (root, terminals) -> {});
  }

  /**
   * Does the same, and reports the errors that a further check notes in the sections together with
   * the others. That check gets no terminals if they couldn't be read.
   */
  public static Scenario read(Path file, Instant now, BiConsumer<Section, List<Terminal>> further) {
    Section root = Section.read(file);
    if (root.keys().isEmpty()) {
      LOG.warn("{} states nothing, so this is the paper's scenario", file);
    }
    return new ScenarioFile(root, now).scenario(String.valueOf(file.getFileName()), further);
  }

  /** Returns a scenario file and the files of its roster and orbit, whether or not they exist. */
  static List<Path> sources(Path file) {
    Section root = Section.read(file);
    List<Path> sources = new ArrayList<>(List.of(file));
    for (String key : List.of("terminals", "orbit")) {
      root.section(key).find("file").ifPresent(name -> sources.add(name.namedPath()));
    }
    return sources;
  }

  /** Returns the run that a file states, without reading the files that it names. */
  static Run statedRun(Path file) {
    return new ScenarioFile(Section.read(file), Instant.EPOCH).run();
  }

  /** Returns the paper's scenario, which is what every key's default adds up to. */
  public static Scenario paper() {
    String name = "the paper's scenario";
    return new ScenarioFile(Section.empty(name), Instant.EPOCH)
        .scenario(name, (root, terminals) -> {});
  }

  private Scenario scenario(String name, BiConsumer<Section, List<Terminal>> further) {
    Timing timing = timing();
    LinkBudget link = link();
    Section beam = root.section("beam");
    beam.allow(
        "id", "gain_dbi", "beamwidth_deg", "side_lobe_db", "axis_ratio", "pattern_file", "aim");
    Optional<AntennaPattern> pattern = BeamSection.read(beam, orbit);
    Place aim = beam.has("aim") ? aim(beam.section("aim")) : null;
    Section fleet = root.section("terminals");
    fleet.allow(
        "grid",
        "file",
        "max_power_dbm",
        "min_power_dbm",
        "power_step_db",
        "gain_dbi",
        "demand_bps",
        "energy_j_per_day",
        "duty_cycle",
        "max_eirp_dbm",
        "sleep",
        "draw",
        "battery_j");
    Strip strip = strip();
    double stepDb =
        Math.rint(1000 * fleet.number("power_step_db", 0.001, 30, Hardware.IDEAL.powerStepDb()))
            / 1000;
    List<Terminal> terminals =
        orbit
            ? TerminalsSection.onOrbit(fleet, stepDb)
            : TerminalsSection.onStrip(fleet, strip, stepDb);
    OrbitSection orbitSection = orbit ? new OrbitSection(root, timing, link, now) : null;
    String beamId = beam.read("id", Value::id).orElse(Ids.DEFAULT_BEAM);
    Run run = run();
    Hardware hardware = hardware(fleet, terminals, stepDb);
    OptionalDouble targetErrorRate = targetErrorRate();
    OptionalDouble maxWaitS = root.optionalNumber("max_wait_s", timing.slotS(), 86_400);
    Consumption consumption = Consumption.read(fleet, root.section("control"));
    Section field = root.section("field");
    further.accept(root, terminals);
    root.throwIfAnyErrors();
    BeamSection.warnIfImpossible(name, pattern.orElseThrow());
    VisibilityForecast forecast =
        orbitSection != null
            ? orbitSection.forecast(terminals, pattern.orElseThrow(), aim)
            : new RepeatingForecast(strip.pass(terminals, link, pattern.orElseThrow(), aim));
    Scenario scenario =
        new Scenario(
            name,
            beamId,
            run,
            timing,
            link.bandwidthHz(),
            hardware,
            targetErrorRate,
            terminals,
            forecast,
            maxWaitS,
            consumption,
            field);
    scenario
        .radioSchedule()
        .ifPresentOrElse(
            schedule -> ControlSection.checkRadio(root.section("control"), scenario, schedule),
            () ->
                ControlSection.tooSlow(consumption.controlRates(), timing, terminals)
                    .ifPresent(
                        why ->
                            LOG.warn(
                                "{}: the control link can't carry its messages: {}", name, why)));
    return scenario;
  }

  private Run run() {
    Run run = Run.DEFAULT;
    Section orbitKeys = root.section("orbit");
    if (orbitKeys.has("hours") && root.has("passes")) {
      root.refuse("passes", "stands beside orbit.hours; keep one");
    }
    return new Run(
        root.read("scheduler", Value::id).orElse(run.scheduler()),
        root.whole("n_sic", 1, Limits.N_SIC, run.nSic()),
        root.whole("passes", 1, Limits.PASSES, run.passes()),
        orbitKeys.optionalNumber("hours", 1e-6, Limits.HOURS),
        root.read("seed", v -> v.whole(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(run.seed()),
        root.read("steps", v -> OptionalLong.of(v.whole(1, Limits.STEPS))).orElse(run.steps()));
  }

  private Timing timing() {
    int slotMs = root.whole("slot_ms", 1, 60_000, 50);
    int reachMs = GrantMessage.HORIZON_MS - Timing.CLOCK_SLACK_MS;
    Timing usual = Timing.usual(slotMs);
    int guardUs = (int) Math.round(1000 * root.number("guard_ms", 0, 0.9 * slotMs, 0));
    int frameSlots = root.whole("frame_slots", 1, GrantMessage.MAX_GRANTS, usual.frameSlots());
    int leadMs = root.whole("lead_ms", 1, reachMs, usual.leadMs());
    long lastSlotMs = leadMs + (frameSlots - 1L) * slotMs;
    if (lastSlotMs > reachMs) {
      root.refuse(
          root.has("frame_slots") ? "frame_slots" : "lead_ms",
          "puts a frame's last slot %s ms ahead, but agents take grants up to %s ms ahead; lower lead_ms or frame_slots"
              .formatted(lastSlotMs, reachMs));
    }
    return new Timing(slotMs, guardUs, frameSlots, leadMs);
  }

  private LinkBudget link() {
    Section link = root.section("link");
    link.allow("carrier_hz", "carriers_hz", "bandwidth_hz", "noise_temperature_k", "losses_db");
    return new LinkBudget(
        stated(link, orbit, "carrier_hz", 1e6, 1e12, 14e9),
        stated(link, orbit, "bandwidth_hz", 100, 1e10, 10e6),
        link.number("noise_temperature_k", 1, 1e6, 290),
        link.number("losses_db", 0, 100, 0));
  }

  private static Place aim(Section aim) {
    aim.allow("lat", "lon");
    String why = "write aim: {lat: 50, lon: 10}";
    return new Place(
        aim.requireNumber("lat", why, -90, 90), aim.requireNumber("lon", why, -180, 360), 0);
  }

  private Strip strip() {
    Section strip =
        root.section("strip").allow("altitude_km", "half_lat_deg", "half_lon_deg", "slots");
    return new Strip(
        strip.number("altitude_km", 10, 100_000, Strip.PAPER.altitudeKm()),
        strip.number("half_lat_deg", 0, 90, Strip.PAPER.halfLatDeg()),
        strip.number("half_lon_deg", 0, 180, Strip.PAPER.halfLonDeg()),
        strip.whole("slots", 1, Limits.SLOTS_IN_A_PASS, Strip.PAPER.slots()));
  }

  private Hardware hardware(Section fleet, List<Terminal> terminals, double stepDb) {
    Section receiver = root.section("receiver").allow("residual", "rates");
    double minPowerDbm =
        fleet.read("min_power_dbm", Value::powerDbm).orElse(Hardware.IDEAL.minPowerDbm());
    for (Terminal terminal : terminals) {
      if (terminal.maxPowerDbm() < minPowerDbm) {
        fleet.refuse(
            "min_power_dbm",
            "is above the %s dBm that %s has at most%s"
                .formatted(
                    terminal.maxPowerDbm(),
                    Text.quote(terminal.id()),
                    terminal.maxPowerDbm() < terminal.ratedPowerDbm()
                        ? " within its max_eirp_dbm"
                        : ""));
        break;
      }
    }

    return new Hardware(
        receiver.number("residual", 0, 1, 0),
        receiver.read("rates", RateFile::named).flatMap(table -> table).orElse(null),
        stepDb,
        minPowerDbm);
  }

  private OptionalDouble targetErrorRate() {
    double usual = 0.02;
    if (root.isSection("adapt")) {
      Section adapt = root.section("adapt").allow("target_error_rate");
      return OptionalDouble.of(adapt.number("target_error_rate", 1e-6, 0.4, usual));
    }
    boolean on = root.read("adapt", v -> v.text().isEmpty() || v.yesOrNo()).orElse(false);
    return on ? OptionalDouble.of(usual) : OptionalDouble.empty();
  }

  /** Reads a number whose default is the paper's, and so is wrong for any real orbit. */
  static double stated(
      Section section, boolean onOrbit, String key, double least, double most, double paper) {
    return onOrbit
        ? section.require(key, NO_DEFAULT, value -> value.number(least, most)).orElse(paper)
        : section.number(key, least, most, paper);
  }
}
