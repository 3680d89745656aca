package evenpass.simulator.result;

import evenpass.controller.runtime.Schedulers;
import evenpass.controller.scenario.Run;
import evenpass.controller.visibility.OrbitForecast;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Terminals that got less than they should have, in one way and for one cause.
 *
 * @param terminals by their place in the roster
 */
public record Shortfall(Effect effect, Cause cause, BitSet terminals) {
  /** What they suffered. Where several apply, the first counts. */
  public enum Effect {
    /** No burst was decoded, or no message arrived whole. */
    NOTHING("got nothing"),
    LATE("had messages that were late or never arrived"),
    LESS("got less than they wanted");

    private final String predicate;

    Effect(String predicate) {
      this.predicate = predicate;
    }

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Tells whether anything went wrong. Nothing did for a terminal with nothing to send. */
  public boolean isTrouble() {
    return cause != Cause.IDLE;
  }

  public List<String> ids(Result result) {
    return terminals.stream().mapToObj(t -> result.scenario().terminals().get(t).id()).toList();
  }

  /** Returns what happened and why, in words that follow the terminals' names. */
  public String describe() {
    return effect.predicate + ", because " + cause.clause();
  }

  /** Returns what a reader should be told of a run's shortfalls, a sentence or two for each. */
  public static List<String> warnings(Result result) {
    List<String> warnings = new ArrayList<>();
    explain(result).ifPresent(warnings::add);
    for (Shortfall shortfall : result.shortfalls()) {
      if (shortfall.effect != Effect.NOTHING) {
        int count = shortfall.terminals.cardinality();
        String all = Words.count(result.terminals().size(), "terminal");
        String some = Words.some(shortfall.ids(result));
        warnings.add("%s of %s %s (%s).".formatted(count, all, shortfall.describe(), some));
      }
    }
    return warnings;
  }

  /** Says why terminals got nothing, unless everyone who had something to send was served. */
  public static Optional<String> explain(Result result) {
    if (result.inView().isEmpty()) {
      return Optional.of(
          result.scenario().forecast() instanceof OrbitForecast
              ? "No terminal is in view at this time. 'evenpass passes' lists when one is."
              : "No terminal is in view in any slot.");
    }
    List<Shortfall> unserved =
        result.shortfalls().stream().filter(own -> own.effect == Effect.NOTHING).toList();
    if (unserved.stream().noneMatch(Shortfall::isTrouble)) {
      return Optional.empty();
    }
    int all = result.terminals().size();
    int count = unserved.stream().mapToInt(own -> own.terminals.cardinality()).sum();
    String causes =
        unserved.stream()
            .map(own -> own.cause.clause() + " (" + Words.some(own.ids(result)) + ")")
            .collect(Collectors.joining("; "));
    String advice = unserved.stream().map(own -> own.advice(result)).collect(Collectors.joining());
    return Optional.of(
        "%s of %s terminals were served, and %s got nothing: %s.%s"
            .formatted(all - count, all, count, causes, advice));
  }

  /** Returns sentences that each begin with a space, or nothing. */
  private String advice(Result result) {
    return switch (cause) {
      case WAITING -> adviceOnRoom(result);
      case LATE -> " Raise lead_ms.";
      default -> "";
    };
  }

  private static String adviceOnRoom(Result result) {
    Run run = result.scenario().run();
    boolean takesTurns = run.scheduler().equals(Schedulers.ROUND_ROBIN);
    int perSlot = takesTurns ? 1 : run.nSic();
    long slots = result.contacts().contactSlots();
    String more = run.hours().isPresent() ? "Run more hours" : "Run more passes";
    if (slots * perSlot
        < result.inView().stream().filter(s -> s.terminal().demandBps() > 0).count()) {
      return " %s slots of %s hold only %s bursts. %s%s."
          .formatted(slots, perSlot, slots * perSlot, more, takesTurns ? "" : " or raise N_SIC");
    }
    return run.scheduler().equals(Run.DEFAULT.scheduler())
        ? " " + more + " or raise N_SIC."
        : " The " + Run.DEFAULT.scheduler() + " scheduler may do better.";
  }
}
