package evenpass.controller.scenario;

import evenpass.common.error.BadInputException;
import evenpass.controller.scenario.input.Limits;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/**
 * The settings that options can override.
 *
 * @param hours how much real time is flown in place of the passes, if that is stated
 */
public record Run(
    String scheduler, int nSic, int passes, OptionalDouble hours, long seed, OptionalLong steps) {
  public static final Run DEFAULT =
      new Run("lookahead", 4, 1, OptionalDouble.empty(), 1, OptionalLong.empty());

  public Run {
    check("N_SIC", nSic, Limits.N_SIC);
    check("the number of passes", passes, Limits.PASSES);
    check("the number of steps", steps.orElse(1), Limits.STEPS);
    if (!(hours.orElse(1) > 0 && hours.orElse(1) <= Limits.HOURS)) {
      throw new BadInputException(
          "the hours must be above 0 and at most %s, but are %s"
              .formatted(Limits.HOURS, hours.getAsDouble()));
    }
  }

  public Run withScheduler(String id) {
    return new Run(id, nSic, passes, hours, seed, steps);
  }

  public Run withNSic(int count) {
    return new Run(scheduler, count, passes, hours, seed, steps);
  }

  /** Returns a run of so many passes, whether or not this one is by the hour. */
  public Run withPasses(int count) {
    return new Run(scheduler, nSic, count, OptionalDouble.empty(), seed, steps);
  }

  public Run withHours(double value) {
    return new Run(scheduler, nSic, 1, OptionalDouble.of(value), seed, steps);
  }

  public Run withSeed(long value) {
    return new Run(scheduler, nSic, passes, hours, value, steps);
  }

  public Run withSteps(long count) {
    return new Run(scheduler, nSic, passes, hours, seed, OptionalLong.of(count));
  }

  private static void check(String what, long value, long most) {
    if (value < 1 || value > most) {
      throw new BadInputException(what + " must be from 1 to " + most + ", but is " + value);
    }
  }
}
