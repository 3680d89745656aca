package evenpass.controller.dispatch;

import evenpass.common.error.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.BitSet;
import java.util.function.IntFunction;

/**
 * A limit of the scenario that was not kept.
 *
 * @param key the scenario's key
 * @param terminals those that were affected, by their place in the roster
 * @param suggested a value for that key which can be kept, or NaN if none is known
 * @param finding a sentence that says what happened, and to whom
 * @param cause sentences that say why, unless the finding does
 */
public record MissedLimit(
    String key, BitSet terminals, double suggested, String finding, String cause) {
  public static final String WAIT_KEY = "max_wait_s";
  public static final String ENERGY_KEY = "terminals.energy_j_per_day";
  public static final String DUTY_CYCLE_KEY = "terminals.duty_cycle";

  /** A suggestion has this much to spare, since a run with another limit goes another way. */
  public static final double HEADROOM = 1.25;

  /** Returns all of it in a few sentences. */
  public String explanation() {
    String advice =
        Double.isNaN(suggested)
            ? ""
            : " With %s: %s there is %s."
                .formatted(key, plain(suggested), key.equals(WAIT_KEY) ? "time for all" : "enough");
    return finding + (cause.isEmpty() ? "" : " " + cause) + advice;
  }

  public MissedLimit withSuggested(double value) {
    return new MissedLimit(key, terminals, value, finding, cause);
  }

  /** Returns the value to suggest where this much is needed. */
  public static double suggestionFor(double needed) {
    return BigDecimal.valueOf(HEADROOM * needed)
        .round(new MathContext(2, RoundingMode.UP))
        .doubleValue();
  }

  /** Returns the subject of a finding about some terminals. */
  public static String subject(BitSet terminals, IntFunction<String> ids) {
    String first = Text.quote(ids.apply(terminals.nextSetBit(0)));
    return terminals.cardinality() == 1
        ? "Terminal " + first
        : terminals.cardinality() + " terminals, among them " + first + ",";
  }

  /** Returns a figure as it would be written in a scenario. */
  public static String plain(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
