package evenpass.simulator.audit;

import static evenpass.controller.dispatch.MissedLimit.ENERGY_KEY;
import static evenpass.controller.dispatch.MissedLimit.WAIT_KEY;
import static evenpass.controller.dispatch.MissedLimit.plain;

import evenpass.controller.dispatch.MissedLimit;
import evenpass.simulator.result.BurstRecord;
import evenpass.simulator.result.Cause;
import evenpass.simulator.result.Result;
import evenpass.simulator.result.SimulationDetails;
import evenpass.simulator.result.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Holds a run to the limits of its scenario, by the bursts of all satellites. What the controllers
 * say of a limit decides nothing here, and only adds a cause and a suggestion.
 */
record LimitAudit(
    Result result, PendingData pending, CauseFinder causes, List<MissedLimit> reported) {
  private static final String ERROR_RATE_KEY = "adapt.target_error_rate";

  /** Allows for rounding in a sum. */
  private static final double TOLERANCE = 1 + 1e-9;

  /** Failures this many standard deviations above the target are not bad luck. */
  private static final double DEVIATIONS = 4;

  /** Returns the limits that were not kept, with one entry at most for each key. */
  List<MissedLimit> missedLimits() {
    OptionalDouble limitS = result.scenario().maxWaitS();
    BitSet late =
        terminals(t -> limitS.isPresent() && longestWaitS(t) > limitS.getAsDouble() * TOLERANCE);
    Optional<MissedLimit> energy = exceededEnergy();
    if (energy.isEmpty()) {
      energy = reportOf(ENERGY_KEY).flatMap(report -> tooLittleEnergy(report, late));
      energy.ifPresent(limit -> late.andNot(limit.terminals()));
    }
    List<MissedLimit> missed = new ArrayList<>();
    if (!late.isEmpty()) {
      missed.add(exceededWait(late));
    }
    energy.ifPresent(missed::add);
    exceededDutyCycle().ifPresent(missed::add);
    exceededErrorRate().ifPresent(missed::add);
    return missed;
  }

  private MissedLimit exceededWait(BitSet late) {
    Map<Cause, Integer> counts = new EnumMap<>(Cause.class);
    for (int t : late.stream().toArray()) {
      counts.merge(causes.find(t, List.of(pending.longestWait(t))), 1, Integer::sum);
    }
    Optional<MissedLimit> report = reportOf(WAIT_KEY);
    List<String> sentences = new ArrayList<>();
    if (report.isPresent() && counts.keySet().equals(Set.of(Cause.WAITING))) {
      sentences.add(report.get().cause());
    } else {
      counts.forEach(
          (cause, count) -> {
            String who = counts.size() == 1 ? "They" : count + " of them";
            sentences.add(who + " waited because " + cause.clause() + ".");
          });
    }
    if (result.contacts().isConstellation()
        && counts.keySet().stream().anyMatch(Cause::isOrdinary)) {
      sentences.add("Each satellite counts only its own part of a wait, so the parts add up.");
    }
    double longestS = longestWaitS(late);
    double suggested =
        wouldALongerLimitHelp(late, counts.keySet())
            ? Math.max(
                MissedLimit.suggestionFor(longestS),
                report.map(MissedLimit::suggested).filter(Double::isFinite).orElse(0.0))
            : Double.NaN;
    String finding =
        "%s waited longer than %s, for up to %s s."
            .formatted(subject(late), WAIT_KEY, plain(longestS));
    return new MissedLimit(WAIT_KEY, late, suggested, finding, String.join(" ", sentences));
  }

  /** A longer limit would only hide a lasting fault, and a constellation's waits grow with it. */
  private boolean wouldALongerLimitHelp(BitSet late, Set<Cause> found) {
    return !result.contacts().isConstellation()
        && found.stream().allMatch(Cause::passesByItself)
        && late.stream()
            .mapToObj(result.terminals()::get)
            .noneMatch(own -> own.grants() > 0 && own.decoded() == 0);
  }

  /** Suggests no other value, since a limit on energy can always be kept by granting less. */
  private Optional<MissedLimit> exceededEnergy() {
    BitSet over =
        terminals(
            t -> {
              double limitJ = result.scenario().terminals().get(t).energyJPerDay();
              return Double.isFinite(limitJ) && pending.mostJoulesInADay(t) > limitJ * TOLERANCE;
            });
    if (over.isEmpty()) {
      return Optional.empty();
    }
    List<String> sentences = new ArrayList<>();
    SimulationDetails simulation = result.simulation();
    BitSet loud = simulation == null ? new BitSet() : simulation.devices().ignoreCap().terminals();
    if (over.intersects(loud)) {
      sentences.add("A terminal that ignores its cap radiates more than it is charged.");
    }
    if (result.contacts().isConstellation() && over.stream().anyMatch(t -> !loud.get(t))) {
      sentences.add(
          "A satellite learns what the others have granted only when they merge ledgers.");
    }
    double mostJ = over.stream().mapToDouble(pending::mostJoulesInADay).max().orElseThrow();
    String finding =
        "%s radiated more than %s in 24 hours, up to %s J."
            .formatted(subject(over), ENERGY_KEY, Words.digits(mostJ));
    return Optional.of(
        new MissedLimit(ENERGY_KEY, over, Double.NaN, finding, String.join(" ", sentences)));
  }

  /**
   * Of the terminals that a controller reports as out of energy, it keeps those that waited too
   * long or got no grant.
   */
  private Optional<MissedLimit> tooLittleEnergy(MissedLimit report, BitSet late) {
    BitSet starved = terminals(t -> report.terminals().get(t) && late.get(t));
    BitSet silent =
        terminals(t -> report.terminals().get(t) && result.terminals().get(t).grants() == 0);
    if (starved.isEmpty() && silent.isEmpty()) {
      return Optional.empty();
    }
    String finding =
        starved.isEmpty()
            ? subject(silent)
                + " could send nothing, since one burst takes more than a day's energy."
            : "%s ran out of energy and so waited longer than %s, for up to %s s."
                .formatted(subject(starved), WAIT_KEY, plain(longestWaitS(starved)));
    BitSet affected = starved.isEmpty() ? silent : starved;
    return Optional.of(
        new MissedLimit(ENERGY_KEY, affected, report.suggested(), finding, report.cause()));
  }

  private Optional<MissedLimit> exceededDutyCycle() {
    BitSet over =
        terminals(
            t -> {
              double share = result.scenario().terminals().get(t).licence().dutyCycle();
              return share < 1 && pending.mostAirtimeInAnHourS(t) > 3600 * share * TOLERANCE;
            });
    if (over.isEmpty()) {
      return Optional.empty();
    }
    double mostS = over.stream().mapToDouble(pending::mostAirtimeInAnHourS).max().orElseThrow();
    String finding =
        "%s sent for longer than %s allows, up to %s s in an hour."
            .formatted(subject(over), MissedLimit.DUTY_CYCLE_KEY, Words.digits(mostS));
    return Optional.of(new MissedLimit(MissedLimit.DUTY_CYCLE_KEY, over, Double.NaN, finding, ""));
  }

  private Optional<MissedLimit> exceededErrorRate() {
    double target = result.scenario().targetErrorRate().orElse(1);
    // The target is that of the grants' margins. Bursts in open slots may also collide.
    List<BurstRecord> granted = sentOnGrants(result.bursts());
    double sent = granted.size();
    double failed = failures(granted);
    // The added 1 keeps a single failure among a few bursts from counting.
    if (failed <= target * sent + DEVIATIONS * Math.sqrt(target * (1 - target) * sent) + 1) {
      return Optional.empty();
    }
    BitSet failing =
        terminals(
            t -> {
              List<BurstRecord> own = sentOnGrants(pending.bursts(t));
              return failures(own) > target * own.size();
            });
    String bursts =
        Words.count(granted.size(), result.openBursts() > 0 ? "granted burst" : "burst");
    String finding =
        "%s of the %s sent failed, and %s allows %s."
            .formatted(Words.percent(failed, sent), bursts, ERROR_RATE_KEY, Words.share(target));
    return Optional.of(new MissedLimit(ERROR_RATE_KEY, failing, Double.NaN, finding, ""));
  }

  private static List<BurstRecord> sentOnGrants(List<BurstRecord> bursts) {
    return bursts.stream().filter(burst -> !burst.isOpen() && burst.sent() != null).toList();
  }

  private static double failures(List<BurstRecord> sent) {
    return (double) sent.stream().filter(burst -> !burst.decoded()).count();
  }

  private double longestWaitS(BitSet terminals) {
    return terminals.stream().mapToDouble(this::longestWaitS).max().orElseThrow();
  }

  private double longestWaitS(int terminal) {
    long slots = result.visibility().slotsInView(terminal, pending.longestWait(terminal));
    return (double) (slots * result.scenario().timing().slotMs()) / 1000;
  }

  private Optional<MissedLimit> reportOf(String key) {
    return reported.stream().filter(limit -> limit.key().equals(key)).findAny();
  }

  private BitSet terminals(IntPredicate test) {
    return IntStream.range(0, result.terminals().size())
        .filter(test)
        .collect(BitSet::new, BitSet::set, BitSet::or);
  }

  private String subject(BitSet terminals) {
    return MissedLimit.subject(terminals, t -> result.scenario().terminals().get(t).id());
  }
}
